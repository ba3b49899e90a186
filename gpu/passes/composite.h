/* Compositing: the passes that run once for each pixel of the frame's area, and where they land. A
 * frame's last pass goes straight to the host if it has all of the picture; otherwise the offscreen
 * target is blended there at the end. */
#ifndef KNOTWORK_GPU_PASSES_COMPOSITE_H
#define KNOTWORK_GPU_PASSES_COMPOSITE_H

#include "gpu/passes/draw_context.h"

typedef enum kwi_composite_mode {
    KWI_FILL_OFFSCREEN,    /* replaces the offscreen target's colours */
    KWI_OVER_OFFSCREEN,    /* is blended over them */
    KWI_WHOLE_PICTURE,     /* on the host if it takes no depths, and else as KWI_FILL_OFFSCREEN */
    KWI_AMONG_HOSTS_DEPTHS /* on the host, under its depth test */
} kwi_composite_mode;

/* The variants of shaders/present.frag. */
enum {
    KWI_PRESENT_STROKE = 1,
    KWI_PRESENT_DEPTH = 2,
    KWI_PRESENT_PICTURE = 4
};

/* Finds the frame's area, and keeps the clearing of offscreen buffers to it. The offscreen target
 * is bound. */
void kwi_start_frame(kwi_draw_context *context);

/* Makes the present program current. It starts from the offscreen target's colours with
 * KWI_PRESENT_PICTURE, and else from the uniform `background`. */
kw_status kwi_use_present(const kwi_draw_context *context, unsigned variant, GLuint *program,
                          kw_error *error);

/* Runs the current program once for each pixel of the area. A program with shaders/stroke_over.glsl
 * blends the stroke that waits in the coverage buffer. */
void kwi_composite(kwi_draw_context *context, GLuint program, kwi_composite_mode mode);

/* Runs the current program for each pixel of the area, in the framebuffer that is bound. */
void kwi_cover_area(const kwi_draw_context *context, GLuint program);

/* Binds the offscreen target, and fills it with the background if it has nothing yet. */
void kwi_enter_offscreen(kwi_draw_context *context);

/* Brings the picture to the host, unless that is still to take its depths, or leaves it in the
 * offscreen target. */
kw_status kwi_finish_frame(kwi_draw_context *context, kw_error *error);

#endif
