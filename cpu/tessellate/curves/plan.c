/* Goes through the instances in view, and numbers their strokes as the flattened scene would. */
#include "cpu/base/error.h"
#include "cpu/tessellate/fills/planner.h"

/* The curve before the one in hand in the flattened scene, as it is drawn there. */
typedef struct stroke_count {
    kwi_curve_item last;
    const kwi_placement *placement; /* its placement, or NULL before the first curve */
    uint32_t stroke;                /* its stroke */
} stroke_count;

kwi_curve_item kwi_item_as_drawn(const kwi_placement *placement, size_t curve) {
    kwi_curve_item item = placement->part->curves.items[curve];
    if (kwi_appearance_recolors(placement->appearance) && !kwi_item_is_guide(&item)) {
        kwi_curve_item_recolor(&item, kwi_appearance_color(placement->appearance));
    }
    return item;
}

kwi_coloring kwi_coloring_of(const kwi_placement *placement, const kwi_curve_table *table) {
    if (!kwi_appearance_recolors(placement->appearance) ||
        table->guide_count == placement->part->curves.count) {
        return KWI_OWN_COLORS;
    }
    return table->guide_count == 0 && kwi_appearance_color(placement->appearance).a == 255
               ? KWI_ONE_STROKE
               : KWI_CURVE_BY_CURVE;
}

/* Whether all the curves that a placement draws are part of the stroke of `last`. */
static bool only_continues(const kwi_tessellation *tessellation, const kwi_placement *placement,
                           const kwi_curve_item *last) {
    if (!placement->part || placement->appearance.hidden || placement->part->curves.count == 0) {
        return true;
    }
    const kwi_curve_table *table = &tessellation->parts.items[placement->part->serial]->curves;
    const kwi_coloring kind = kwi_coloring_of(placement, table);
    bool continues = kind != KWI_OWN_COLORS || table->stroke_count == 1;
    for (size_t i = 0;
         continues && i < (kind == KWI_CURVE_BY_CURVE ? placement->part->curves.count : 1); i++) {
        const kwi_curve_item item = kwi_item_as_drawn(placement, i);
        continues = kwi_items_share_stroke(last, &item);
    }
    return continues;
}

/* Steps to a curve. A placement that is out of view still ends a stroke of another colour, or the
 * picture would change as it came into view. */
static void count_curve(const kwi_tessellation *tessellation, stroke_count *count,
                        const kwi_placement *placement, size_t curve) {
    const kwi_curve_item item = kwi_item_as_drawn(placement, curve);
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
            planner->stroke = count->stroke;
            planner->recolored = !table->slots.items[block->slot + i].is_guide;
            kwi_planner_add_curves(planner, block->curve + i, block->slot + i, 1);
        }
    }
}

static void plan_block_by_block(kwi_curve_planner *planner, stroke_count *count,
                                kwi_coloring kind) {
    const kwi_curve_table *table = planner->table;
    const kwi_placement *placement = planner->instance->placement;
    count_curve(planner->tessellation, count, placement, 0);
    planner->by_label = kind == KWI_OWN_COLORS;
    planner->recolored = kind == KWI_ONE_STROKE;
    for (size_t b = 0; b < table->blocks.count; b++) {
        const kwi_curve_block *block = &table->blocks.items[b];
        planner->stroke = count->stroke;
        if (planner->by_label) {
            planner->stroke += block->stroke - table->slots.items[block->slot].label;
        }
        kwi_planner_add_curves(planner, block->curve, block->slot, block->count);
    }
    if (kind == KWI_OWN_COLORS && table->stroke_count > 1) {
        count->stroke += (uint32_t)table->stroke_count - 1;
        count->last = kwi_item_as_drawn(placement, placement->part->curves.count - 1);
    }
}

static void take_instance(kwi_curve_planner *planner, const kwi_instance *instance) {
    planner->instance = instance;
    planner->table = &instance->tables->curves;
    planner->label = 0;
    kwi_planner_find_edges(planner);
    if (!instance->inside && planner->table->blocks.count) {
        planner->record_sections = kwi_instance_sections(planner->tessellation, instance);
        planner->frustum = kwi_relative_frustum(
            &instance->relative,
            kwi_curve_margin(kwi_cull_tree_root(planner->table)->widest, planner->frame));
    }
}

static void plan_by_instance(kwi_curve_planner *planner, stroke_count *count) {
    const kwi_tessellation *tessellation = planner->tessellation;
    for (size_t i = 0; i < tessellation->instances.count && !planner->out_of_memory; i++) {
        take_instance(planner, &tessellation->instances.items[i]);
        if (planner->table->blocks.count == 0) {
            continue;
        }
        const kwi_coloring kind = kwi_coloring_of(planner->instance->placement, planner->table);
        if (kind == KWI_CURVE_BY_CURVE) {
            plan_curve_by_curve(planner, count);
        } else {
            plan_block_by_block(planner, count, kind);
        }
    }
}

static void plan_entry(kwi_curve_planner *planner, const kwi_sequence_entry *entry) {
    planner->stroke = entry->stroke;
    planner->by_label = entry->by_label;
    planner->recolored = entry->recolored;
    if (entry->step.kind == KWI_STEP_FILL) {
        kwi_planner_add_fill(planner, entry->step.first);
        return;
    }
    if (entry->step.kind == KWI_STEP_DASHED) {
        planner->segments = kwi_slot_segments(planner->table, entry->slot, 1);
        kwi_planner_dash(planner, entry->step.first);
    } else {
        kwi_planner_add_curves(planner, entry->step.first, entry->slot, entry->step.count);
    }
}

/* A unit step moves a point at x pixels by at most (magnification + x |dW|) / W. */
static double scene_magnification(const kwi_projection *projection, double margin) {
    kwi_relative_projection unit;
    kwi_relative_make(projection, &KWI_IDENTITY, &(kwi_record_space){.scale = 1}, &unit);
    const double furthest = kwi_length2(projection->width, projection->height) / 2 + 2 * margin;
    return unit.magnification + furthest * unit.w_magnification;
}

static void plan_by_sequence(kwi_curve_planner *planner, stroke_count *count) {
    const kwi_tessellation *tessellation = planner->tessellation;
    kwi_curve_plan *plan = planner->plan;
    const size_t placements = tessellation->placements.list.count;
    if (!kwi_sequence_update(&plan->sequence, tessellation) ||
        !KWI_RESERVE(plan->instances, placements)) {
        planner->out_of_memory = true;
        return;
    }
    kwi_arc_lengths_start_frame(&plan->arc_lengths);
    planner->scene_magnification = scene_magnification(
        &tessellation->projection, kwi_curve_margin(tessellation->widest, planner->frame));
    memset(plan->instances.items, 0, placements * sizeof *plan->instances.items);
    for (uint32_t i = 0; i < tessellation->instances.count; i++) {
        plan->instances.items[tessellation->in_view.items[i]] = i + 1;
    }
    for (size_t i = 0; i < plan->sequence.entries.count && !planner->out_of_memory; i++) {
        const kwi_sequence_entry *entry = &plan->sequence.entries.items[i];
        const uint32_t number = plan->instances.items[entry->placement];
        if (number == 0) {
            continue;
        }
        if (planner->instance != &tessellation->instances.items[number - 1]) {
            take_instance(planner, &tessellation->instances.items[number - 1]);
        }
        plan_entry(planner, entry);
    }
    const kwi_placement *last = &tessellation->placements.list.items[placements - 1];
    *count = (stroke_count){plan->sequence.last_curve, plan->sequence.ends_with_curve ? last : NULL,
                            plan->sequence.last_stroke};
}

/* They lie over all curves, the dark ones first, and go on with the last stroke if that has their
 * colour. */
static void plan_contours(kwi_curve_planner *planner, stroke_count *count) {
    const kwi_placements *placements = &planner->tessellation->placements;
    const kw_color colors[] = {KWI_DARK_EDGE, KWI_LIGHT_EDGE};
    for (size_t i = 0; i < KWI_COUNT_OF(colors); i++) {
        const kwi_curve_item item = {.color = colors[i], .has_color = true};
        const size_t before = planner->plan->pieces.count;
        bool continues = count->placement && kwi_items_share_stroke(&count->last, &item);
        for (const kwi_placement *later = count->placement;
             continues && ++later < placements->list.items + placements->list.count;) {
            continues = only_continues(planner->tessellation, later, &item);
        }
        planner->stroke = count->stroke + !continues;
        kwi_planner_add_contours(planner, colors[i]);
        if (planner->plan->pieces.count > before) {
            *count = (stroke_count){.stroke = planner->stroke};
        }
    }
}

kw_status kwi_curve_plan_make(kwi_curve_plan *plan, const kwi_tessellation *tessellation,
                              const kwi_frame *frame, kwi_plan_limits limits, kw_error *error) {
    plan->runs.count = plan->pieces.count = plan->piece_texels.count = 0;
    plan->styles.count = plan->shapes.list.count = plan->shapes.chains.count =
        plan->shapes.segments.count = 0;
    plan->segments_drawn = plan->segments_split = plan->facing.opaque.count = 0;
    plan->facing.out_of_memory = false;
    const double margin = kwi_curve_margin(tessellation->widest, frame);
    kwi_curve_planner planner = {.plan = plan,
                                 .tessellation = tessellation,
                                 .texels = &tessellation->stores[KW_CURVE].texels,
                                 .frame = frame,
                                 .limits = limits,
                                 .pixel_frustum =
                                     kwi_projection_frustum(&tessellation->projection, margin),
                                 .budget = kwi_chord_budget(frame->curve_tolerance),
                                 .rounding = kwi_rounding_budget(frame->curve_tolerance),
                                 .depth_share = kwi_depth_sag_share(tessellation, frame),
                                 .sections = kwi_image_sections(tessellation)};
    stroke_count count = {0};
    if (tessellation->scene->owner->has_drawing_order) {
        plan_by_sequence(&planner, &count);
    } else {
        plan_by_instance(&planner, &count);
    }
    if (tessellation->contours.runs.count) {
        plan_contours(&planner, &count);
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
        kwi_run_slots(plan, tessellation, run) + kwi_run_segments(plan, tessellation, run)->slot;
    *color = slot->has_color ? slot->color : frame->stroke_color;
    return !slot->colored;
}

void kwi_curve_plan_free(kwi_curve_plan *plan) {
    KWI_RELEASE(plan->runs);
    KWI_RELEASE(plan->pieces);
    KWI_RELEASE(plan->piece_texels);
    KWI_RELEASE(plan->styles);
    KWI_RELEASE(plan->shapes.list);
    KWI_RELEASE(plan->shapes.chains);
    KWI_RELEASE(plan->shapes.segments);
    KWI_RELEASE(plan->sequence.entries);
    KWI_RELEASE(plan->instances);
    KWI_RELEASE(plan->stretches);
    kwi_facing_free(&plan->facing);
    kwi_cull_marks_free(&plan->marks);
    kwi_arc_lengths_free(&plan->arc_lengths);
    kwi_view_outline_free(&plan->view_outline);
    plan->sequence.revision = 0;
}
