/* From the vertices that the GPU made to chords on the original knots. */
#include "gpu/gl/feedback.h"
#include "gpu/passes/curves.h"

/* The segment or piece that a vertex came from, or NULL if the driver names one that was not sent.
 */
static const kwi_segment *segment_of(const kwi_curve_pass *pass,
                                     const kwi_tessellation *tessellation,
                                     const kwi_fed_vertex *vertex) {
    const size_t entry = (uint32_t)vertex->origin[0], instance = (uint32_t)vertex->origin[3];
    if (instance >= tessellation->instances.count ||
        entry >= pass->entries.end + pass->draws.entry_segments.count) {
        return NULL;
    }
    if (entry >= pass->entries.end) {
        return pass->draws.entry_segments.items[entry - pass->entries.end];
    }
    return kwi_entry_segment(&pass->entries, tessellation->instances.items[instance].tables, entry);
}

static kw_status keep_chords(const kwi_curve_pass *pass, const kwi_tessellation *tessellation,
                             const kwi_feedback *feedback, kwi_captured_chords *chords,
                             kw_error *error) {
    for (size_t i = 0; i + 1 < feedback->vertices.count; i += 2) {
        const kwi_fed_vertex *pair = feedback->vertices.items + i;
        const kwi_segment *segment = segment_of(pass, tessellation, pair);
        if (!segment &&
            (size_t)pair->origin[0] - pass->entries.end < pass->draws.entry_segments.count) {
            continue; /* it is of no curve, as a hatch line is */
        }
        if (!segment) {
            return KWI_FAIL(error, KW_ERROR_OPENGL, "the driver drew patch %d, which was not sent",
                            pair->origin[0]);
        }
        const kwi_instance *instance = &tessellation->instances.items[pair->origin[3]];
        const bool backward = pair[0].origin[1] > pair[1].origin[1];
        const kwi_fed_vertex *a = pair + backward, *b = pair + !backward;
        kwi_captured_chord chord =
            kwi_chord_of_segment(instance, segment, a->origin[1], b->origin[1], a->origin[2]);
        memcpy(chord.ends[0], a->position, sizeof chord.ends[0]);
        memcpy(chord.ends[1], b->position, sizeof chord.ends[1]);
        if (!KWI_PUSH(*chords, chord)) {
            return KWI_NO_MEMORY(error);
        }
    }
    return KW_OK;
}

static kw_status capture_draws(const kwi_curve_pass *pass, const kwi_draw_context *context,
                               kwi_feedback *feedback, kwi_captured_chords *chords,
                               kw_error *error) {
    for (size_t i = 0; i < pass->draws.list.count; i++) {
        const kwi_curve_draw *draw = &pass->draws.list.items[i];
        if (i == 0 || draw->variant != draw[-1].variant) {
            KWI_TRY(kwi_curve_pass_use(context, KWI_PROGRAM_CURVE_CAPTURE,
                                       draw->variant & KWI_CURVE_ANY_DEGREE, error));
        }
        kwi_curve_pass_bind(pass, draw);
        KWI_TRY(kwi_feedback_draw(feedback, 2, draw->entries, draw->vertices, error));
        KWI_TRY(keep_chords(pass, context->tessellation, feedback, chords, error));
    }
    return KW_OK;
}

kw_status kwi_curve_pass_capture(const kwi_curve_pass *pass, const kwi_draw_context *context,
                                 kwi_captured_chords *chords, kw_error *error) {
    kwi_feedback feedback = {0};
    kwi_placements_number(&context->tessellation->placements);
    const kw_status status = capture_draws(pass, context, &feedback, chords, error);
    kwi_feedback_free(&feedback);
    return status;
}
