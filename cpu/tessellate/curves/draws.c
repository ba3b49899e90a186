/* Orders what is visible into as few draws as the two passes and the driver's limit allow. */
#include "cpu/tessellate/curves/planner.h"

enum {
    LONGEST_LISTED_RUN = 256
};

static bool may_share_draw(const kwi_curve_planner *planner, const kwi_curve_draw *last, const kwi_curve_draw *next) {
    return last->features == next->features && last->epoch == next->epoch &&
           last->vertices + next->vertices <= planner->limits.vertices;
}

static bool extend(const kwi_curve_planner *planner, kwi_curve_draw *last, const kwi_curve_draw *next) {
    if (last->listed || last->first + last->count != next->first ||
        last->of_pieces != next->of_pieces || !may_share_draw(planner, last, next)) {
        return false;
    }
    last->count += next->count;
    last->vertices += next->vertices;
    return true;
}

static void list_entries(kwi_curve_planner *planner, const kwi_curve_draw *run) {
    for (uint32_t i = 0; i < run->count; i++) {
        planner->out_of_memory |= !KWI_PUSH(planner->plan->indexes, run->first + i);
    }
}

/* Short runs that lie apart, as in a zoomed view of a scattered file, are cheaper as a list of
 * indexes than as a draw each. */
static bool extend_list(kwi_curve_planner *planner, kwi_curve_draw *last, const kwi_curve_draw *next) {
    if (next->count > LONGEST_LISTED_RUN || (!last->listed && last->count > LONGEST_LISTED_RUN) ||
        !may_share_draw(planner, last, next)) {
        return false;
    }
    if (!last->listed) {
        list_entries(planner, last);
        last->first = (uint32_t)planner->plan->indexes.count - last->count;
        last->listed = true;
    }
    list_entries(planner, next);
    last->count += next->count;
    last->vertices += next->vertices;
    return true;
}

/* From a run of pieces to new entries for them. */
static uint32_t add_piece_entries(kwi_curve_planner *planner, const kwi_curve_draw *run, bool second_pass) {
    kwi_curve_plan *plan = planner->plan;
    const size_t first = 2 * planner->table->segments.count + plan->piece_entries.count;
    const uint32_t flags = KWI_ENTRY_PIECE | (second_pass ? KWI_ENTRY_SECOND_PASS : 0U);
    for (uint32_t piece = run->first; piece < run->first + run->count; piece++) {
        const kwi_curve_entry entry = kwi_entry_of(planner->table, &plan->pieces.items[piece], flags);
        planner->out_of_memory |=
            !KWI_PUSH(plan->piece_entries, entry) || !KWI_PUSH(plan->entry_pieces, piece);
    }
    return (uint32_t)first;
}

static bool suits_coverage(const kwi_curve_planner *planner) {
    const kwi_curve_table *table = planner->table;
    size_t vertices = 0;
    for (size_t i = 0; i < planner->plan->waiting.count; i++) {
        vertices += planner->plan->waiting.items[i].vertices;
    }
    return vertices > planner->coverage_vertices &&
           !table->slots.items[table->segments.items[table->strokes.items[planner->stroke]].curve]
                .colored;
}

static bool extend_last(kwi_curve_planner *planner, const kwi_curve_draw *next) {
    kwi_curve_draw *last = &planner->plan->draws.items[planner->plan->draws.count - 1];
    return extend(planner, last, next) || extend_list(planner, last, next);
}

void kwi_planner_flush(kwi_curve_planner *planner) {
    kwi_curve_plan *plan = planner->plan;
    const bool as_coverage = suits_coverage(planner);
    for (uint32_t pass = as_coverage; pass < 2; pass++) {
        for (size_t i = 0; i < plan->waiting.count; i++) {
            kwi_curve_draw draw = plan->waiting.items[i];
            if (as_coverage) {
                draw.features = (draw.features & KWI_CURVE_ANY_DEGREE) | KWI_CURVE_COVERAGE;
                draw.epoch = planner->stroke;
            }
            draw.first = draw.of_pieces
                             ? add_piece_entries(planner, &draw, pass == 1)
                             : draw.first + planner->table->strokes.items[planner->stroke + pass];
            if (plan->draws.count == 0 || !extend_last(planner, &draw)) {
                planner->out_of_memory |= !KWI_PUSH(plan->draws, draw);
            }
        }
    }
    plan->waiting.count = 0;
}

void kwi_planner_queue(kwi_curve_planner *planner, uint32_t stroke, kwi_curve_draw run) {
    kwi_curve_plan *plan = planner->plan;
    if (stroke != planner->stroke) {
        kwi_planner_flush(planner);
        planner->stroke = stroke;
    }
    run.features = planner->features;
    run.epoch = stroke / KWI_STROKES_AN_EPOCH;
    if (!plan->waiting.count ||
        !extend(planner, &plan->waiting.items[plan->waiting.count - 1], &run)) {
        planner->out_of_memory |= !KWI_PUSH(plan->waiting, run);
    }
}

const kwi_segment *kwi_plan_entry_segment(const kwi_curve_plan *plan, const kwi_curve_table *table,
                                          size_t entry) {
    const size_t stored = 2 * table->segments.count;
    bool second_pass = false;
    if (entry < stored) {
        return kwi_entry_segment(table, entry, &second_pass);
    }
    return entry - stored < plan->entry_pieces.count
               ? &plan->pieces.items[plan->entry_pieces.items[entry - stored]]
               : NULL;
}
