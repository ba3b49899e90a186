/* Goes through the instances in view, and numbers their strokes as the flattened scene would. */
#include "cpu/base/error.h"
#include "cpu/tessellate/curves/planner.h"

#include <assert.h>

/* The curve before the one in hand in the flattened scene, as it is drawn there. */
typedef struct stroke_count {
    kwi_curve_item last;
    const kwi_placement *placement; /* its placement, or NULL before the first curve */
    uint32_t stroke;                /* its stroke */
} stroke_count;

void kwi_planner_add_run(kwi_curve_planner *planner, const kwi_curve_slot *slot, kwi_curve_run run,
                         double steps) {
    kwi_curve_plan *plan = planner->plan;
    run.instance = (uint32_t)(planner->instance - planner->tessellation->instances.items);
    run.stroke = planner->stroke + (planner->by_label ? slot->label : 0);
    run.vertices = (uint32_t)kwi_vertex_bound(steps, run.count);
    run.recolored = planner->recolored;
    run.colored &= !run.recolored;
    if (plan->runs.count) {
        kwi_curve_run *last = &plan->runs.items[plan->runs.count - 1];
        assert(last->stroke <= run.stroke);
        if (last->stroke == run.stroke && last->instance == run.instance &&
            last->first + last->count == run.first && !last->of_pieces && !run.of_pieces &&
            last->recolored == run.recolored && last->colored == run.colored &&
            last->most_degree == run.most_degree &&
            last->vertices + run.vertices <= planner->limits.vertices &&
            planner->table->labels.items[slot->label] <= last->first) {
            last->count += run.count;
            last->vertices += run.vertices;
            return;
        }
    }
    planner->out_of_memory |= !KWI_PUSH(plan->runs, run);
}

static kwi_curve_item item_as_drawn(const kwi_placement *placement, size_t curve) {
    kwi_curve_item item = placement->part->curves.items[curve];
    if (kwi_appearance_recolors(placement->appearance) && !kwi_item_is_guide(&item)) {
        kwi_curve_item_recolor(&item, kwi_appearance_color(placement->appearance));
    }
    return item;
}

typedef enum coloring {
    OWN_COLORS,    /* the table's strokes hold */
    ONE_STROKE,    /* the instance's colour is opaque, and every curve takes it */
    CURVE_BY_CURVE /* it is translucent, or guides keep theirs */
} coloring;

static coloring coloring_of(const kwi_placement *placement, const kwi_curve_table *table) {
    if (!kwi_appearance_recolors(placement->appearance) ||
        table->guide_count == placement->part->curves.count) {
        return OWN_COLORS;
    }
    return table->guide_count == 0 && kwi_appearance_color(placement->appearance).a == 255
               ? ONE_STROKE
               : CURVE_BY_CURVE;
}

/* Whether all the curves that a placement draws are part of the stroke of `last`. */
static bool only_continues(const kwi_tessellation *tessellation, const kwi_placement *placement,
                           const kwi_curve_item *last) {
    if (!placement->part || placement->appearance.hidden || placement->part->curves.count == 0) {
        return true;
    }
    const kwi_curve_table *table = &tessellation->parts.items[placement->part->serial]->curves;
    const coloring kind = coloring_of(placement, table);
    bool continues = kind != OWN_COLORS || table->stroke_count == 1;
    for (size_t i = 0;
         continues && i < (kind == CURVE_BY_CURVE ? placement->part->curves.count : 1); i++) {
        const kwi_curve_item item = item_as_drawn(placement, i);
        continues = kwi_items_share_stroke(last, &item);
    }
    return continues;
}

/* Steps to a curve. A placement that is out of view still ends a stroke of another colour, or the
 * picture would change as it came into view. */
static void count_curve(const kwi_tessellation *tessellation, stroke_count *count,
                        const kwi_placement *placement, size_t curve) {
    const kwi_curve_item item = item_as_drawn(placement, curve);
    if (count->placement) {
        bool continues = kwi_items_share_stroke(&count->last, &item);
        for (const kwi_placement *between = count->placement + 1; continues && between < placement;
             between++) {
            continues = only_continues(tessellation, between, &item);
        }
        count->stroke += !continues;
    }
    count->last = item;
    count->placement = placement;
}

static void plan_curve_by_curve(kwi_curve_planner *planner, stroke_count *count) {
    const kwi_curve_table *table = planner->table;
    planner->by_label = false;
    for (size_t b = 0; b < table->blocks.count; b++) {
        const kwi_curve_block *block = &table->blocks.items[b];
        for (uint32_t i = 0; i < block->count; i++) {
            count_curve(planner->tessellation, count, planner->instance->placement,
                        block->curve + i);
            planner->segments = kwi_slot_segments(table, block->slot + i, 1);
            planner->stroke = count->stroke;
            planner->recolored = !table->slots.items[block->slot + i].is_guide;
            kwi_planner_cull(planner);
        }
    }
}

static void plan_block_by_block(kwi_curve_planner *planner, stroke_count *count, coloring kind) {
    const kwi_curve_table *table = planner->table;
    const kwi_placement *placement = planner->instance->placement;
    count_curve(planner->tessellation, count, placement, 0);
    planner->by_label = kind == OWN_COLORS;
    planner->recolored = kind == ONE_STROKE;
    for (size_t b = 0; b < table->blocks.count; b++) {
        const kwi_curve_block *block = &table->blocks.items[b];
        planner->segments = kwi_slot_segments(table, block->slot, block->count);
        planner->stroke = count->stroke;
        if (planner->by_label) {
            planner->stroke += block->stroke - table->slots.items[block->slot].label;
        }
        kwi_planner_cull(planner);
    }
    if (kind == OWN_COLORS && table->stroke_count > 1) {
        count->stroke += (uint32_t)table->stroke_count - 1;
        count->last = item_as_drawn(placement, placement->part->curves.count - 1);
    }
}

kw_status kwi_curve_plan_make(kwi_curve_plan *plan, const kwi_tessellation *tessellation,
                              const kwi_frame *frame, kwi_plan_limits limits, kw_error *error) {
    plan->runs.count = plan->pieces.count = plan->piece_texels.count = 0;
    plan->segments_drawn = plan->segments_split = 0;
    const double margin = kwi_curve_margin(tessellation->widest, frame);
    kwi_curve_planner planner = {.plan = plan,
                                 .tessellation = tessellation,
                                 .texels = &tessellation->stores[KW_CURVE].texels,
                                 .limits = limits,
                                 .pixel_frustum =
                                     kwi_projection_frustum(&tessellation->projection, margin),
                                 .budget = kwi_chord_budget(frame->curve_tolerance),
                                 .rounding = kwi_rounding_budget(frame->curve_tolerance)};
    stroke_count count = {0};
    for (size_t i = 0; i < tessellation->instances.count && !planner.out_of_memory; i++) {
        const kwi_instance *instance = planner.instance = &tessellation->instances.items[i];
        planner.table = &instance->tables->curves;
        if (planner.table->blocks.count == 0) {
            continue;
        }
        if (!instance->inside) {
            planner.frustum = kwi_relative_frustum(
                &instance->relative,
                kwi_curve_margin(kwi_cull_tree_root(planner.table)->widest, frame));
        }
        const coloring kind = coloring_of(instance->placement, planner.table);
        if (kind == CURVE_BY_CURVE) {
            plan_curve_by_curve(&planner, &count);
        } else {
            plan_block_by_block(&planner, &count, kind);
        }
    }
    return planner.out_of_memory ? KWI_NO_MEMORY(error) : KW_OK;
}

bool kwi_run_color(const kwi_curve_plan *plan, const kwi_tessellation *tessellation,
                   const kwi_frame *frame, const kwi_curve_run *run, kw_color *color) {
    if (run->recolored) {
        *color = kwi_appearance_color(
            tessellation->instances.items[run->instance].placement->appearance);
        return true;
    }
    const kwi_curve_slot *slot =
        &kwi_run_table(tessellation, run)
             ->slots.items[kwi_run_segments(plan, tessellation, run)->slot];
    *color = slot->has_color ? slot->color : frame->stroke_color;
    return !slot->colored;
}

void kwi_curve_plan_free(kwi_curve_plan *plan) {
    KWI_RELEASE(plan->runs);
    KWI_RELEASE(plan->pieces);
    KWI_RELEASE(plan->piece_texels);
}
