/* Walks a table's tree, and decides for each segment whether it is out of view, can be drawn as
 * stored, or must be split. A node that is wholly in view, drawable and of one label is one step.
 */
#include "cpu/tessellate/curves/planner.h"

enum {
    /* A placed part of up to so many segments goes whole if any of it is in view. It then shares a
     * draw with the other instances, and a draw costs about as much as these segments. */
    SMALL_PART = 256
};

static void add_stored(kwi_curve_planner *planner, const kwi_cull_node *node,
                       kwi_index_range segments, double steps) {
    planner->plan->segments_drawn += segments.end - segments.first;
    kwi_planner_add_run(planner, kwi_slot_of(planner->table, segments.first),
                        (kwi_curve_run){.first = (uint32_t)segments.first,
                                        .count = (uint32_t)(segments.end - segments.first),
                                        .most_degree = node->most_degree,
                                        .colored = node->colored},
                        steps);
}

static void cull_segments(kwi_curve_planner *planner, const kwi_cull_node *leaf,
                          kwi_index_range segments, bool inside, double step_scale) {
    for (size_t i = segments.first; i < segments.end; i++) {
        if (!inside && !kwi_frustum_meets_ball(&planner->frustum, kwi_planner_record(planner, i))) {
            continue;
        }
        const double steps = isfinite(step_scale)
                                 ? planner->table->segments.items[i].unit_steps * step_scale
                                 : kwi_planner_steps(planner, i);
        if (steps <= planner->limits.steps) {
            add_stored(planner, leaf, (kwi_index_range){i, i + 1}, steps);
        } else {
            kwi_planner_split(planner, i);
        }
    }
}

static bool is_small_part(const kwi_curve_planner *planner) {
    return planner->instance->placement != planner->tessellation->placements.list.items &&
           planner->table->segments.count <= SMALL_PART;
}

static void cull_node(kwi_curve_planner *planner, int level, size_t index, bool inside) {
    const kwi_curve_table *table = planner->table;
    const kwi_cull_node *node = &table->levels[level].items[index];
    const kwi_visibility visibility =
        inside ? KWI_INSIDE
               : kwi_frustum_test_box(&planner->frustum, node->box.low, node->box.high);
    if (visibility == KWI_OUTSIDE) {
        return;
    }
    inside = visibility == KWI_INSIDE;
    const kwi_index_range all = kwi_cull_node_segments(table, level, index);
    const kwi_index_range wanted = {all.first > planner->segments.first ? all.first
                                                                        : planner->segments.first,
                                    kwi_min_size(all.end, planner->segments.end)};
    const bool may_go_whole =
        (inside || is_small_part(planner)) && wanted.end - wanted.first == all.end - all.first &&
        kwi_slot_of(table, all.first)->label == kwi_slot_of(table, all.end - 1)->label;
    const double step_scale =
        may_go_whole || level == 0 ? kwi_planner_step_scale(planner, node) : INFINITY;
    if (may_go_whole && isfinite(step_scale)) {
        const double steps = node->total_unit_steps * step_scale;
        if (kwi_vertex_bound(steps, all.end - all.first) <= (double)planner->limits.vertices) {
            add_stored(planner, node, all, steps);
            return;
        }
    }
    if (level == 0) {
        cull_segments(planner, node, wanted, inside, step_scale);
        return;
    }
    const int bits = KWI_CULL_FAN_OUT_BITS * level;
    for (size_t child = wanted.first >> bits; child <= (wanted.end - 1) >> bits; child++) {
        cull_node(planner, level - 1, child, inside);
    }
}

void kwi_planner_cull(kwi_curve_planner *planner) {
    if (planner->segments.first < planner->segments.end) {
        cull_node(planner, planner->table->level_count - 1, 0, planner->instance->inside);
    }
}
