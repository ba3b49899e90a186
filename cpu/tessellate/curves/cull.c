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

/* The box around a segment's ball, with room for the rounding of its floats. */
static kwi_visibility what_sections_keep(const kwi_curve_planner *planner, size_t segment) {
    const float *ball = kwi_planner_record(planner, segment)->v;
    kwi_box box;
    for (int c = 0; c < 3; c++) {
        const double reach = ball[3] + 4 * KWI_FLOAT_ROUNDING * (ball[3] + fabsf(ball[c]));
        box.low[c] = ball[c] - reach;
        box.high[c] = ball[c] + reach;
    }
    return kwi_sections_test_box(&planner->record_sections, &box);
}

/* For each of some segments of one leaf, how far its ball reaches past the planes that cut the
 * leaf's box. */
static void measure_balls(const kwi_curve_planner *planner, kwi_index_range segments,
                          double reaches[KWI_CULL_FAN_OUT]) {
    const kwi_leaf_balls *balls = &planner->table->balls.items[segments.first / KWI_CULL_FAN_OUT];
    const size_t first = segments.first % KWI_CULL_FAN_OUT, count = segments.end - segments.first;
    const kwi_box *box = &planner->table->levels[0].items[segments.first / KWI_CULL_FAN_OUT].box;
    for (size_t i = 0; i < count; i++) {
        reaches[i] = INFINITY;
    }
    for (int k = 0; k < KWI_PLANE_COUNT; k++) {
        const double *plane = planner->frustum.planes[k];
        const size_t tested = kwi_box_least(box, plane) >= 0 ? 0 : count;
        for (size_t i = 0; i < tested; i++) {
            const double center[4] = {balls->centers[0][first + i], balls->centers[1][first + i],
                                      balls->centers[2][first + i], 1};
            reaches[i] = kwi_min(kwi_dot4(plane, center) + balls->radii[first + i], reaches[i]);
        }
    }
}

/* Segments in a row of one curve are added together. */
static void cull_segments(kwi_curve_planner *planner, const kwi_cull_node *leaf,
                          kwi_index_range segments, bool inside) {
    const kwi_segment *all = planner->table->segments.items;
    double reaches[KWI_CULL_FAN_OUT], step_scale = NAN, row_steps = 0;
    if (!inside) {
        measure_balls(planner, segments, reaches);
    }
    kwi_index_range row = {0, 0};
    for (size_t i = segments.first; i < segments.end; i++) {
        if (!inside && reaches[i - segments.first] < 0) {
            continue;
        }
        const kwi_visibility kept =
            !inside && planner->instance->cut ? what_sections_keep(planner, i) : KWI_INSIDE;
        if (kept == KWI_OUTSIDE) {
            continue;
        }
        step_scale = isnan(step_scale) ? kwi_planner_step_scale(planner, leaf) : step_scale;
        const double steps =
            isfinite(step_scale) ? all[i].unit_steps * step_scale : kwi_planner_steps(planner, i);
        const bool stored = kept == KWI_INSIDE && steps <= planner->limits.steps;
        if (row.first < row.end && !(stored && row.end == i && all[i].slot == all[row.first].slot &&
                                     kwi_vertex_bound(row_steps + steps, i + 1 - row.first) <=
                                         (double)planner->limits.vertices)) {
            add_stored(planner, leaf, row, row_steps);
            row.first = row.end;
        }
        if (!stored) {
            kwi_planner_split(planner, i);
            continue;
        }
        row_steps = row.first < row.end ? row_steps + steps : steps;
        row = (kwi_index_range){row.first < row.end ? row.first : i, i + 1};
    }
    if (row.first < row.end) {
        add_stored(planner, leaf, row, row_steps);
    }
}

static bool is_small_part(const kwi_curve_planner *planner) {
    return planner->instance->placement != planner->tessellation->placements.list.items &&
           !planner->instance->cut && planner->table->segments.count <= SMALL_PART;
}

/* A bit for each child of a node that no plane has wholly outside. In a scattered file few are,
 * and there is no telling which plane decides, so this takes no branch on them. */
static uint32_t children_in_view(const kwi_frustum *frustum, const kwi_cull_node *parent,
                                 const kwi_cull_node *children, size_t count) {
    uint32_t outside = 0;
    for (int k = 0; k < KWI_PLANE_COUNT; k++) {
        const double *plane = frustum->planes[k];
        const size_t tested = kwi_box_least(&parent->box, plane) >= 0 ? 0 : count;
        for (size_t i = 0; i < tested; i++) {
            outside |= (uint32_t)(kwi_box_most(&children[i].box, plane) < 0) << i;
        }
    }
    return ~outside & UINT32_MAX >> (KWI_CULL_FAN_OUT - count);
}

/* Waiting for them one cache line at a time would be most of the plan's time. */
static void prefetch_balls(const kwi_leaf_balls *balls) {
    for (size_t byte = 0; byte < sizeof *balls; byte += 64) {
        __builtin_prefetch((const char *)balls + byte);
    }
}

static void cull_node(kwi_curve_planner *planner, int level, size_t index, bool inside) {
    const kwi_curve_table *table = planner->table;
    const kwi_cull_node *node = &table->levels[level].items[index];
    const kwi_visibility visibility =
        inside ? KWI_INSIDE
               : kwi_frustum_test_box(&planner->frustum, node->box.low, node->box.high);
    const kwi_visibility kept =
        inside ? KWI_INSIDE : kwi_sections_test_box(&planner->record_sections, &node->box);
    if (visibility == KWI_OUTSIDE || kept == KWI_OUTSIDE) {
        return;
    }
    inside = visibility == KWI_INSIDE && kept == KWI_INSIDE;
    const kwi_index_range all = kwi_cull_node_segments(table, level, index);
    const kwi_index_range wanted = {all.first > planner->segments.first ? all.first
                                                                        : planner->segments.first,
                                    kwi_min_size(all.end, planner->segments.end)};
    const bool may_go_whole =
        (inside || is_small_part(planner)) && wanted.end - wanted.first == all.end - all.first &&
        kwi_slot_of(table, all.first)->label == kwi_slot_of(table, all.end - 1)->label;
    const double step_scale = may_go_whole ? kwi_planner_step_scale(planner, node) : INFINITY;
    if (isfinite(step_scale)) {
        const double steps = node->total_unit_steps * step_scale;
        if (kwi_vertex_bound(steps, all.end - all.first) <= (double)planner->limits.vertices) {
            add_stored(planner, node, all, steps);
            return;
        }
    }
    if (level == 0) {
        cull_segments(planner, node, wanted, inside);
        return;
    }
    const int bits = KWI_CULL_FAN_OUT_BITS * level;
    const size_t first = wanted.first >> bits, count = ((wanted.end - 1) >> bits) + 1 - first;
    uint32_t children = inside ? UINT32_MAX >> (KWI_CULL_FAN_OUT - count)
                               : children_in_view(&planner->frustum, node,
                                                  table->levels[level - 1].items + first, count);
    for (uint32_t rest = level == 1 && !inside ? children : 0; rest; rest &= rest - 1) {
        prefetch_balls(&table->balls.items[first + (size_t)__builtin_ctz(rest)]);
    }
    for (; children; children &= children - 1) {
        cull_node(planner, level - 1, first + (size_t)__builtin_ctz(children), inside);
    }
}

void kwi_planner_cull(kwi_curve_planner *planner) {
    if (planner->segments.first < planner->segments.end) {
        cull_node(planner, planner->table->level_count - 1, 0, planner->instance->inside);
    }
}
