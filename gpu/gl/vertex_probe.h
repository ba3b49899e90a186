/* Mesa's software tessellator numbers a draw's vertices in 16 bits, and past 65,535 makes its
 * primitives of the wrong ones, with no error. A virtual machine can hide that driver's name. */
#ifndef KNOTWORK_GPU_GL_VERTEX_PROBE_H
#define KNOTWORK_GPU_GL_VERTEX_PROBE_H

#include "gpu/gl/offscreen_target.h"
#include "gpu/gl/programs.h"

enum {
    KWI_PROBE_PATCHES = 17 /* each has 64 x 65 vertices, so the last lies wholly past the limit */
};

typedef enum kwi_probe_result {
    KWI_PROBE_FAILED, /* not even two patches are drawn */
    KWI_PROBE_LOST_VERTICES,
    KWI_PROBE_WHOLE
} kwi_probe_result;

/* Makes one draw of so many patches. The state is neutral, and a vertex array is bound. */
kwi_probe_result kwi_probe_draw(kwi_programs *programs, kwi_offscreen_target *offscreen,
                                int patches);

#endif
