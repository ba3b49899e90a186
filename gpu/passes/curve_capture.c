/* From the vertices that the GPU made to chords on the original knots. */
#include "gpu/gl/feedback.h"
#include "gpu/passes/curves.h"

static double parameter_of(const kwi_segment *segment, const kwi_fed_vertex *vertex) {
    const double step = vertex->origin[1], steps = vertex->origin[2], *part = segment->part;
    return step >= steps ? part[1] : part[0] + (part[1] - part[0]) * (step / steps);
}

static kw_status keep_chords(const kwi_curve_pass *pass, const kwi_feedback *feedback,
                             kwi_captured_chords *chords, kw_error *error) {
    for (size_t i = 0; i + 1 < feedback->vertices.count; i += 2) {
        const kwi_fed_vertex *pair = feedback->vertices.items + i;
        const kwi_segment *segment =
            kwi_plan_entry_segment(&pass->plan, pass->table, (uint32_t)pair->origin[0]);
        if (!segment) {
            return KWI_FAIL(error, KW_ERROR_OPENGL, "the driver drew patch %d, which was not sent",
                            pair->origin[0]);
        }
        const bool backward = pair[0].origin[1] > pair[1].origin[1];
        const kwi_fed_vertex *a = pair + backward, *b = pair + !backward;
        const kwi_captured_chord chord = {
            segment->curve,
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
    for (size_t i = 0; i < pass->plan.draws.count; i++) {
        const kwi_curve_draw *draw = &pass->plan.draws.items[i];
        if (i == 0 || draw->features != draw[-1].features) {
            KWI_TRY(kwi_curve_pass_use(context, KWI_PROGRAM_CURVE_CAPTURE,
                                       draw->features & KWI_CURVE_ANY_DEGREE, error));
        }
        KWI_TRY(kwi_feedback_draw(feedback, 2,
                                  (kwi_patch_run){draw->first, draw->count, draw->listed, 0},
                                  draw->vertices, error));
        KWI_TRY(keep_chords(pass, feedback, chords, error));
    }
    return KW_OK;
}

kw_status kwi_curve_pass_capture(const kwi_curve_pass *pass, const kwi_draw_context *context,
                                 kwi_captured_chords *chords, kw_error *error) {
    kwi_feedback feedback = {0};
    const kw_status status = capture_draws(pass, context, &feedback, chords, error);
    kwi_feedback_free(&feedback);
    sort_chords(chords);
    return status;
}
