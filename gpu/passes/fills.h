/* The fills of a drawing on the GPU: the passes that put their coverage in the atlas
 * (fill_atlas.h), and the capture of their outlines. */
#ifndef KNOTWORK_GPU_PASSES_FILLS_H
#define KNOTWORK_GPU_PASSES_FILLS_H

#include "gpu/passes/draw_context.h"
#include "gpu/passes/fill_atlas.h"

/* Starts zeroed. */
typedef struct kwi_fill_pass {
    kwi_fill_atlas atlas;
    kwi_gl_buffer patches, rectangles;
    GLuint vertex_arrays[2]; /* of those */
} kwi_fill_pass;

/* Lays the plan's fills out, and uploads that. It comes before the plan's records are sent. */
kw_status kwi_fill_pass_prepare(kwi_fill_pass *pass, kwi_curve_plan *plan,
                                const kwi_draw_context *context, kw_error *error);

/* Draws one page of coverages, and binds it for the curve program. The caller then binds its own
 * framebuffer and program again. */
kw_status kwi_fill_pass_draw_page(const kwi_fill_pass *pass, const kwi_draw_context *context,
                                  uint32_t page, kw_error *error);

/* Lowers KWI_BUFFER_STROKE_DEPTHS to the depths of the fills. */
kw_status kwi_fill_pass_draw_depths(const kwi_fill_pass *pass, const kwi_draw_context *context,
                                    kw_error *error);

/* The placements have been numbered. */
kw_status kwi_fill_pass_capture(const kwi_fill_pass *pass, const kwi_curve_plan *plan,
                                const kwi_draw_context *context, kwi_captured_chords *chords,
                                kw_error *error);

void kwi_fill_pass_free(kwi_fill_pass *pass);

#endif
