/* The curves of a drawing on the GPU: upload, drawing and capture. */
#ifndef KNOTWORK_GPU_PASSES_CURVES_H
#define KNOTWORK_GPU_PASSES_CURVES_H

#include "cpu/tessellate/capture.h"
#include "gpu/passes/composite.h"
#include "gpu/passes/curve_draws.h"
#include "gpu/passes/fills.h"

/* Starts zeroed. */
typedef struct kwi_curve_pass {
    kwi_curve_plan plan;
    kwi_curve_draws draws;
    kwi_fill_pass fills;
    kwi_records records;
    kwi_curve_entries entries;
    kwi_gl_buffer indexes, instances; /* those of the draws */
    GLuint vertex_array;
} kwi_curve_pass;

/* Plans the frame, and uploads and binds what it needs. */
kw_status kwi_curve_pass_prepare(kwi_curve_pass *pass, kwi_draw_context *context, kw_error *error);

/* Makes a curve program current, with this frame's uniforms. */
kw_status kwi_curve_pass_use(const kwi_draw_context *context, kwi_program_kind kind,
                             unsigned variant, kw_error *error);

/* Binds the vertex array, for one of the pass's draws. */
void kwi_curve_pass_bind(const kwi_curve_pass *pass, const kwi_curve_draw *draw);

/* Whether all that the frame draws is one stroke's coverage. */
bool kwi_curve_pass_is_one_stroke(const kwi_curve_pass *pass);

/* Draws that coverage, and leaves it to wait for the next kwi_composite. */
kw_status kwi_curve_pass_cover(const kwi_curve_pass *pass, kwi_draw_context *context,
                               kw_error *error);

/* Blends the strokes over the offscreen target, or composites them as the whole picture. */
kw_status kwi_curve_pass_draw(const kwi_curve_pass *pass, kwi_draw_context *context,
                              kw_error *error);

/* Appends the frame's chords. */
kw_status kwi_curve_pass_capture(const kwi_curve_pass *pass, const kwi_draw_context *context,
                                 kwi_captured_chords *chords, kw_error *error);

void kwi_curve_pass_free(kwi_curve_pass *pass);

#endif
