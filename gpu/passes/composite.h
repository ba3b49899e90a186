/* Where a pass over the whole image lands. A frame's last pass goes straight to the host, if it has
 * all of the picture; otherwise the offscreen target is blended there at the end. */
#ifndef KNOTWORK_GPU_PASSES_COMPOSITE_H
#define KNOTWORK_GPU_PASSES_COMPOSITE_H

#include "gpu/passes/draw_context.h"

typedef enum kwi_composite_mode {
    KWI_FILL_OFFSCREEN,
    KWI_OVER_OFFSCREEN,
    KWI_WHOLE_PICTURE, /* on the host if it takes no depths, and else as KWI_FILL_OFFSCREEN */
    KWI_AMONG_HOSTS_DEPTHS
} kwi_composite_mode;

enum {
    KWI_PRESENT_COVERAGE = 1,
    KWI_PRESENT_DEPTH = 2
};

/* Makes current the program that copies a texture to a target. */
kw_status kwi_use_present(const kwi_draw_context *context, unsigned variant, GLuint texture,
                          GLuint *program, kw_error *error);

/* Runs the current program once for each pixel. */
void kwi_composite(kwi_draw_context *context, GLuint program, kwi_composite_mode mode);

/* Binds the offscreen target, and fills it with the background if it has nothing yet. */
void kwi_enter_offscreen(kwi_draw_context *context);

/* Brings the picture to the host, unless that is still to take its depths, or leaves it in the
 * offscreen target. */
kw_status kwi_finish_frame(kwi_draw_context *context, kw_error *error);

#endif
