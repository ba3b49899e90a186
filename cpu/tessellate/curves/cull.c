/* Walks a table's tree, and decides for each segment whether it is out of view, can be drawn as
 * stored, or must be split. A node that is wholly in view, drawable and of one label is one step.
 */
#include "cpu/tessellate/curves/planner.h"

enum {
    /* A placed part of up to so many segments goes whole if any of it is in view. It then shares a
     * draw with the other instances, and a draw costs about as much as these segments. */
    SMALL_PART = 256
};

/* A segment and its slot are seldom in the cache, and most have the label of the one before. */
static uint32_t label_of(kwi_curve_planner *planner, size_t segment) {
    const uint32_t *range = planner->table->labels.items + planner->label;
    if (segment < range[0] || segment >= range[1]) {
        planner->label = kwi_slot_of(planner->table, segment)->label;
    }
    return planner->label;
}

static inline void add_stored(kwi_curve_planner *planner, const kwi_cull_node *node,
                              kwi_index_range segments, double steps) {
    planner->plan->segments_drawn += segments.end - segments.first;
    kwi_planner_add_run(planner, label_of(planner, segments.first),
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

static bool has_one_label(kwi_curve_planner *planner, kwi_index_range segments) {
    return segments.end <= planner->table->labels.items[label_of(planner, segments.first) + 1];
}

/* For segments of one label. `steps` bounds the sum of theirs. */
static inline bool add_if_fits(kwi_curve_planner *planner, const kwi_cull_node *node,
                               kwi_index_range segments, double steps) {
    const bool fits =
        kwi_vertex_bound(steps, segments.end - segments.first) <= (double)planner->limits.vertices;
    if (fits) {
        add_stored(planner, node, segments, steps);
    }
    return fits;
}

/* False if they must be bounded in smaller sets. `unit_steps` bounds the sum of theirs. */
static bool add_whole(kwi_curve_planner *planner, const kwi_cull_node *node,
                      kwi_index_range segments, double unit_steps) {
    return has_one_label(planner, segments) &&
           add_if_fits(planner, node, segments, unit_steps * kwi_planner_step_scale(planner, node));
}

/* Segments in a row of one curve are added together. */
static void cull_segments(kwi_curve_planner *planner, const kwi_cull_node *leaf,
                          kwi_index_range segments, bool inside) {
    const kwi_segment *all = planner->table->segments.items;
    double step_scale = NAN, row_steps = 0;
    kwi_index_range row = {0, 0};
    for (size_t i = segments.first; i < segments.end && !inside; i++) {
        __builtin_prefetch(kwi_planner_record(planner, i)); /* or each would wait in its turn */
    }
    for (size_t i = segments.first; i < segments.end; i++) {
        if (!inside && !kwi_frustum_meets_ball(&planner->frustum, kwi_planner_record(planner, i))) {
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

/* Whether what the index finds under a node is left to the renderer's test. A leaf's segments must
 * be too short to reach far out of the image. */
static bool goes_untested(const kwi_curve_planner *planner, const kwi_cull_node *node) {
    const kwi_relative_projection *relative = &planner->instance->relative;
    return planner->limits.culls_segments && !planner->instance->cut &&
           !relative->stored.perspective &&
           2 * KWI_CULL_FAN_OUT * node->most_radius * relative->magnification <=
               kwi_min(relative->stored.width, relative->stored.height);
}

/* Adds a leaf's nearby rows for the renderer to test, within the bounds of the leaf's parent, so
 * that the leaf is not read. `steps` bounds each segment's. Returns the rows that are left. */
static uint32_t add_untested(kwi_curve_planner *planner, const kwi_cull_node *parent, size_t index,
                             uint32_t nearby, double steps) {
    while (nearby) {
        const size_t first = (size_t)__builtin_ctz(nearby),
                     count = (size_t)__builtin_ctzll(~((uint64_t)nearby >> first));
        const size_t start = index * KWI_CULL_FAN_OUT + first;
        const kwi_index_range row = {start, start + count};
        if (!has_one_label(planner, row) ||
            !add_if_fits(planner, parent, row, (double)count * steps)) {
            break;
        }
        nearby &= ~kwi_member_bits(first, count);
    }
    return nearby;
}

/* Takes a leaf's nearby segments in rows, each of which is wholly in view or may not be. */
static void cull_leaf(kwi_curve_planner *planner, size_t index, kwi_node_marks marks) {
    const kwi_cull_node *leaf = &planner->table->levels[0].items[index];
    while (marks.nearby) {
        const size_t first = (size_t)__builtin_ctz(marks.nearby);
        const bool inside = marks.inside >> first & 1;
        const uint64_t alike = marks.nearby & (inside ? marks.inside : ~marks.inside);
        const size_t count = (size_t)__builtin_ctzll(~(alike >> first));
        const size_t start = index * KWI_CULL_FAN_OUT + first;
        const kwi_index_range row = {start, start + count};
        const double unit_steps =
            kwi_min((double)count * leaf->most_unit_steps, leaf->total_unit_steps);
        if (!inside || !add_whole(planner, leaf, row, unit_steps)) {
            cull_segments(planner, leaf, row, inside);
        }
        marks.nearby &= ~kwi_member_bits(first, count);
    }
}

static bool is_small_part(const kwi_curve_planner *planner) {
    return planner->instance->placement != planner->tessellation->placements.list.items &&
           !planner->instance->cut && planner->table->segments.count <= SMALL_PART;
}

/* `marks` are the node's own, or none if the index found nothing under it. */
static void cull_node(kwi_curve_planner *planner, int level, size_t index, kwi_node_marks marks,
                      bool inside) {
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
    const bool is_all_wanted = wanted.end - wanted.first == all.end - all.first;
    if ((inside || is_small_part(planner)) && is_all_wanted &&
        add_whole(planner, node, all, node->total_unit_steps)) {
        return;
    }
    const int bits = KWI_CULL_FAN_OUT_BITS * level;
    const size_t first = wanted.first >> bits, count = ((wanted.end - 1) >> bits) + 1 - first;
    uint32_t members =
        kwi_member_bits(first, count) & (inside ? UINT32_MAX : marks.nearby | node->unindexed);
    if (level == 0) {
        const uint32_t known = kept == KWI_INSIDE ? marks.inside & ~node->unindexed : 0;
        cull_leaf(planner, index, (kwi_node_marks){members, inside ? members : known});
        return;
    }
    const bool skips_leaves =
        level == 1 && !inside && is_all_wanted && goes_untested(planner, node);
    const double steps =
        skips_leaves ? node->most_unit_steps * kwi_planner_step_scale(planner, node) : 0;
    for (; members; members &= members - 1) {
        const int member = __builtin_ctz(members);
        const size_t child = index * KWI_CULL_FAN_OUT + (size_t)member;
        kwi_node_marks own = marks.nearby >> member & 1
                                 ? planner->plan->marks.levels[level - 1].items[child]
                                 : (kwi_node_marks){0};
        if (skips_leaves && !(node->unindexed >> member & 1)) {
            own.nearby = add_untested(planner, node, child, own.nearby, steps);
            if (!own.nearby) {
                continue;
            }
        }
        cull_node(planner, level - 1, child, own, inside);
    }
}

/* The marks of the root. They are kept while smaller parts come between a table's curves. */
static kwi_node_marks find_marks(kwi_curve_planner *planner) {
    const kwi_curve_table *table = planner->table;
    kwi_cull_marks *marks = &planner->plan->marks;
    if (planner->instance->inside || table->index.clusters.count == 0) {
        return (kwi_node_marks){0};
    }
    if (planner->marked != planner->instance &&
        !kwi_cull_marks_find(marks, table, &planner->frustum,
                             !goes_untested(planner, kwi_cull_tree_root(table)))) {
        planner->out_of_memory = true;
        return (kwi_node_marks){0};
    }
    planner->marked = planner->instance;
    return marks->levels[table->level_count - 1].items[0];
}

void kwi_planner_cull(kwi_curve_planner *planner) {
    if (planner->segments.first < planner->segments.end) {
        cull_node(planner, planner->table->level_count - 1, 0, find_marks(planner),
                  planner->instance->inside);
    }
}
