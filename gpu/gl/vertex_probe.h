/* Mesa's software tessellator numbers a draw's vertices in 16 bits, and past 65,535 makes its
 * primitives of the wrong ones, with no error. A virtual machine can hide that driver's name. */
#ifndef KNOTWORK_GPU_GL_VERTEX_PROBE_H
#define KNOTWORK_GPU_GL_VERTEX_PROBE_H

#include "gpu/gl/programs.h"

enum {
    KWI_PROBE_PATCHES = 17 /* each has 64 x 65 vertices, so the last lies wholly past the limit */
};

/* Makes one draw of so many patches, and says whether all came out right. The state is neutral, and
 * a framebuffer and a vertex array are bound. */
kw_status kwi_probe_draw(kwi_programs *programs, uint32_t patches, bool *is_whole, kw_error *error);

#endif
