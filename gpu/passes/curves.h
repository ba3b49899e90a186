/* The curves of a drawing on the GPU: upload, drawing and capture. */
#ifndef KNOTWORK_GPU_PASSES_CURVES_H
#define KNOTWORK_GPU_PASSES_CURVES_H

#include "cpu/tessellate/capture.h"
#include "gpu/passes/composite.h"

typedef struct kwi_curve_pass {
    kwi_curve_table *table; /* of the scene's own curves */
    kwi_curve_plan plan;
    kwi_records records;
    kwi_gl_buffer entries, indexes;
    GLuint vertex_array;
} kwi_curve_pass;

/* Plans the frame, and uploads and binds what it needs. The table is up to date. */
kw_status kwi_curve_pass_prepare(kwi_curve_pass *pass, const kwi_draw_context *context,
                                 kw_error *error);

/* Makes a curve program current, with this frame's uniforms. */
kw_status kwi_curve_pass_use(const kwi_draw_context *context, kwi_program_kind kind,
                             unsigned variant, kw_error *error);

kw_status kwi_curve_pass_draw(const kwi_curve_pass *pass, kwi_draw_context *context,
                              kw_error *error);

/* Appends the frame's chords, in the order of curve, span and parameter. */
kw_status kwi_curve_pass_capture(const kwi_curve_pass *pass, const kwi_draw_context *context,
                                 kwi_captured_chords *chords, kw_error *error);

void kwi_curve_pass_free(kwi_curve_pass *pass);

#endif
