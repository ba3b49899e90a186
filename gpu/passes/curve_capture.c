/* From the vertices that the GPU made to chords on the original knots. */
#include "gpu/gl/feedback.h"
#include "gpu/passes/curves.h"

static double parameter_of(const kwi_segment *segment, const kwi_fed_vertex *vertex) {
    const double step = vertex->origin[1], steps = vertex->origin[2], *part = segment->part;
    return step >= steps ? part[1] : part[0] + (part[1] - part[0]) * (step / steps);
}

/* The segment or piece that a vertex came from, or NULL if the driver names one that was not sent.
 */
static const kwi_segment *segment_of(const kwi_curve_pass *pass,
                                     const kwi_tessellation *tessellation,
                                     const kwi_fed_vertex *vertex) {
    const size_t entry = (uint32_t)vertex->origin[0], instance = (uint32_t)vertex->origin[3];
    if (instance >= tessellation->instances.count ||
        entry >= pass->entries.end + pass->draws.entry_pieces.count) {
        return NULL;
    }
    if (entry >= pass->entries.end) {
        return &pass->plan.pieces.items[pass->draws.entry_pieces.items[entry - pass->entries.end]];
    }
    return kwi_entry_segment(&pass->entries, tessellation->instances.items[instance].tables, entry);
}

static kw_status keep_chords(const kwi_curve_pass *pass, const kwi_tessellation *tessellation,
                             const kwi_feedback *feedback, kwi_captured_chords *chords,
                             kw_error *error) {
    for (size_t i = 0; i + 1 < feedback->vertices.count; i += 2) {
        const kwi_fed_vertex *pair = feedback->vertices.items + i;
        const kwi_segment *segment = segment_of(pass, tessellation, pair);
        if (!segment) {
            return KWI_FAIL(error, KW_ERROR_OPENGL, "the driver drew patch %d, which was not sent",
                            pair->origin[0]);
        }
        const kwi_instance *instance = &tessellation->instances.items[pair->origin[3]];
        const size_t curve = kwi_curve_of_slot(&instance->tables->curves, segment->slot);
        const bool backward = pair[0].origin[1] > pair[1].origin[1];
        const kwi_fed_vertex *a = pair + backward, *b = pair + !backward;
        const kwi_captured_chord chord = {
            instance->placement->first[KW_CURVE] + (uint32_t)curve,
            segment->span,
            {parameter_of(segment, a), parameter_of(segment, b)},
            {{a->position[0], a->position[1]}, {b->position[0], b->position[1]}}};
        if (!KWI_PUSH(*chords, chord)) {
            return KWI_NO_MEMORY(error);
        }
    }
    return KW_OK;
}

static int compare_chords(const void *one, const void *other) {
    const kwi_captured_chord *a = one, *b = other;
    if (a->curve != b->curve) {
        return a->curve < b->curve ? -1 : 1;
    }
    if (a->span != b->span) {
        return a->span < b->span ? -1 : 1;
    }
    const int end = a->u[0] == b->u[0];
    return (a->u[end] > b->u[end]) - (a->u[end] < b->u[end]);
}

/* The order of a patch's primitives is the driver's choice. Most give them in order. */
static void sort_chords(kwi_captured_chords *chords) {
    for (size_t i = 1; i < chords->count; i++) {
        if (compare_chords(&chords->items[i - 1], &chords->items[i]) > 0) {
            qsort(chords->items, chords->count, sizeof *chords->items, compare_chords);
            return;
        }
    }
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
    sort_chords(chords);
    return status;
}
