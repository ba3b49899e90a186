/* The boxes and totals that let a frame judge many segments at once. */
#include "cpu/base/vector.h"
#include "cpu/tessellate/curves/table.h"

static const kwi_cull_node empty_group = {.low = {INFINITY, INFINITY, INFINITY},
                                      .high = {-INFINITY, -INFINITY, -INFINITY}};

static void absorb(kwi_cull_node *group, const kwi_cull_node *member) {
    for (int c = 0; c < 3; c++) {
        group->low[c] = kwi_min(group->low[c], member->low[c]);
        group->high[c] = kwi_max(group->high[c], member->high[c]);
    }
    group->most_unit_steps = (float)kwi_max(group->most_unit_steps, member->most_unit_steps);
    group->total_unit_steps += member->total_unit_steps;
    group->most_radius = (float)kwi_max(group->most_radius, member->most_radius);
    group->most_degree = (uint8_t)kwi_max(group->most_degree, member->most_degree);
    group->colored |= member->colored;
}

static kwi_cull_node group_of_one(const kwi_curve_table *table, const kwi_segment *segment) {
    const float *ball = table->store.texels.items[segment->record].v;
    const kwi_curve_slot *slot = &table->slots.items[segment->curve];
    kwi_cull_node group = {.most_unit_steps = segment->unit_steps,
                       .total_unit_steps = segment->unit_steps,
                       .most_radius = ball[3],
                       .most_degree = slot->degree,
                       .colored = slot->colored};
    for (int c = 0; c < 3; c++) {
        group.low[c] = (double)ball[c] - ball[3];
        group.high[c] = (double)ball[c] + ball[3];
    }
    return group;
}

static size_t groups_for(size_t members) {
    return (members + KWI_CULL_FAN_OUT - 1) / KWI_CULL_FAN_OUT;
}

void kwi_cull_tree_refit(kwi_curve_table *table, kwi_index_range segments) {
    const kwi_index_range leaves = {segments.first / KWI_CULL_FAN_OUT, groups_for(segments.end)};
    for (size_t leaf = leaves.first; leaf < leaves.end; leaf++) {
        kwi_cull_node group = empty_group;
        const size_t end = kwi_min_size((leaf + 1) * KWI_CULL_FAN_OUT, table->segments.count);
        for (size_t i = leaf * KWI_CULL_FAN_OUT; i < end; i++) {
            const kwi_cull_node member = group_of_one(table, &table->segments.items[i]);
            absorb(&group, &member);
        }
        table->leaves.items[leaf] = group;
    }
    for (size_t branch = leaves.first / KWI_CULL_FAN_OUT; branch < groups_for(leaves.end); branch++) {
        kwi_cull_node group = empty_group;
        const size_t end = kwi_min_size((branch + 1) * KWI_CULL_FAN_OUT, table->leaves.count);
        for (size_t i = branch * KWI_CULL_FAN_OUT; i < end; i++) {
            absorb(&group, &table->leaves.items[i]);
        }
        table->branches.items[branch] = group;
    }
}

bool kwi_cull_tree_build(kwi_curve_table *table) {
    const size_t leaves = groups_for(table->segments.count), branches = groups_for(leaves);
    if (!KWI_RESERVE(table->leaves, leaves) || !KWI_RESERVE(table->branches, branches)) {
        return false;
    }
    table->leaves.count = leaves;
    table->branches.count = branches;
    kwi_cull_tree_refit(table, (kwi_index_range){0, table->segments.count});
    return true;
}
