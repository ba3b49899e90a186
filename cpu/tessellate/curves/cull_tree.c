/* The boxes and totals that let a frame cull and bound many segments at once. */
#include "cpu/base/vector.h"
#include "cpu/tessellate/curves/table.h"

static const kwi_cull_node empty_node = {.low = {INFINITY, INFINITY, INFINITY},
                                         .high = {-INFINITY, -INFINITY, -INFINITY}};

static void absorb(kwi_cull_node *node, const kwi_cull_node *member) {
    for (int c = 0; c < 3; c++) {
        node->low[c] = kwi_min(node->low[c], member->low[c]);
        node->high[c] = kwi_max(node->high[c], member->high[c]);
    }
    node->most_unit_steps = (float)kwi_max(node->most_unit_steps, member->most_unit_steps);
    node->total_unit_steps += member->total_unit_steps;
    node->most_radius = (float)kwi_max(node->most_radius, member->most_radius);
    node->most_degree = (uint8_t)kwi_max(node->most_degree, member->most_degree);
    node->colored |= member->colored;
}

static kwi_cull_node node_of_segment(const kwi_curve_table *table, const kwi_segment *segment) {
    const float *ball = table->store.texels.items[segment->record].v;
    const kwi_curve_slot *slot = &table->slots.items[segment->curve];
    kwi_cull_node node = {.most_unit_steps = segment->unit_steps,
                          .total_unit_steps = segment->unit_steps,
                          .most_radius = ball[3],
                          .most_degree = slot->degree,
                          .colored = slot->colored};
    for (int c = 0; c < 3; c++) {
        node.low[c] = (double)ball[c] - ball[3];
        node.high[c] = (double)ball[c] + ball[3];
    }
    return node;
}

static size_t nodes_for(size_t members) {
    return (members + KWI_CULL_FAN_OUT - 1) / KWI_CULL_FAN_OUT;
}

void kwi_cull_tree_refit(kwi_curve_table *table, kwi_index_range segments) {
    const kwi_index_range leaves = {segments.first / KWI_CULL_FAN_OUT, nodes_for(segments.end)};
    for (size_t leaf = leaves.first; leaf < leaves.end; leaf++) {
        kwi_cull_node node = empty_node;
        const size_t end = kwi_min_size((leaf + 1) * KWI_CULL_FAN_OUT, table->segments.count);
        for (size_t i = leaf * KWI_CULL_FAN_OUT; i < end; i++) {
            const kwi_cull_node member = node_of_segment(table, &table->segments.items[i]);
            absorb(&node, &member);
        }
        table->leaves.items[leaf] = node;
    }
    for (size_t branch = leaves.first / KWI_CULL_FAN_OUT; branch < nodes_for(leaves.end);
         branch++) {
        kwi_cull_node node = empty_node;
        const size_t end = kwi_min_size((branch + 1) * KWI_CULL_FAN_OUT, table->leaves.count);
        for (size_t i = branch * KWI_CULL_FAN_OUT; i < end; i++) {
            absorb(&node, &table->leaves.items[i]);
        }
        table->branches.items[branch] = node;
    }
}

bool kwi_cull_tree_build(kwi_curve_table *table) {
    const size_t leaves = nodes_for(table->segments.count), branches = nodes_for(leaves);
    if (!KWI_RESERVE(table->leaves, leaves) || !KWI_RESERVE(table->branches, branches)) {
        return false;
    }
    table->leaves.count = leaves;
    table->branches.count = branches;
    kwi_cull_tree_refit(table, (kwi_index_range){0, table->segments.count});
    return true;
}
