/* The boxes and totals that let a frame cull and bound many segments at once. */
#include "cpu/tessellate/curves/update.h"
#include "cpu/tessellate/relative_projection.h"

#include <assert.h>

enum {
    FEW_LEAVES = 32 /* which cost less to test one by one than to search for */
};

static void absorb(kwi_cull_node *node, const kwi_cull_node *member) {
    kwi_box_absorb(&node->box, member->box.low, member->box.high);
    node->most_unit_steps = (float)kwi_max(node->most_unit_steps, member->most_unit_steps);
    node->total_unit_steps += member->total_unit_steps;
    node->most_radius = (float)kwi_max(node->most_radius, member->most_radius);
    node->widest = (float)kwi_max(node->widest, member->widest);
    node->most_degree = (uint8_t)kwi_max(node->most_degree, member->most_degree);
    node->colored |= member->colored;
}

static void absorb_segment(kwi_cull_node *leaf, const kwi_curve_update *update, size_t index) {
    const kwi_segment *segment = &update->table->segments.items[index];
    const kwi_curve_slot *slot = kwi_slot_of(update->table, index);
    if (slot->is_dead) {
        return;
    }
    const float *ball = update->store->texels.items[segment->record].v;
    kwi_cull_node member = {.most_unit_steps = segment->unit_steps,
                            .total_unit_steps = segment->unit_steps,
                            .most_radius = ball[3],
                            .widest = slot->width,
                            .most_degree = slot->degree,
                            .colored = slot->colored};
    for (int c = 0; c < 3; c++) {
        member.box.low[c] = (double)ball[c] - ball[3];
        member.box.high[c] = (double)ball[c] + ball[3];
    }
    absorb(leaf, &member);
}

static size_t nodes_for(size_t members) {
    return (members + KWI_CULL_FAN_OUT - 1) / KWI_CULL_FAN_OUT;
}

static kwi_cull_node fit_node(const kwi_curve_update *update, int level, size_t index,
                              size_t member_count) {
    kwi_cull_node node = {.box = KWI_EMPTY_BOX, .unindexed = level == 0 ? UINT32_MAX : 0};
    const size_t end = kwi_min_size((index + 1) * KWI_CULL_FAN_OUT, member_count);
    for (size_t i = index * KWI_CULL_FAN_OUT; i < end; i++) {
        if (level == 0) {
            absorb_segment(&node, update, i);
        } else {
            const kwi_cull_node *member = &update->table->levels[level - 1].items[i];
            absorb(&node, member);
            node.unindexed |= (uint32_t)(member->unindexed != 0) << i % KWI_CULL_FAN_OUT;
        }
    }
    return node;
}

static void refit(kwi_curve_update *update) {
    kwi_curve_table *table = update->table;
    kwi_index_range changed = update->unfitted;
    update->unfitted = (kwi_index_range){0, 0};
    if (changed.first == changed.end || update->out_of_memory) {
        return;
    }
    size_t members = table->segments.count;
    int level = 0;
    for (; level == 0 || members > 1; level++) {
        assert(level < KWI_CULL_LEVELS);
        kwi_cull_nodes *nodes = &table->levels[level];
        const size_t count = nodes_for(members);
        if (!KWI_RESERVE(*nodes, count)) {
            update->out_of_memory = true;
            return;
        }
        changed = (kwi_index_range){changed.first / KWI_CULL_FAN_OUT, nodes_for(changed.end)};
        const size_t kept = level < table->level_count ? nodes->count : 0;
        for (size_t i = changed.first; i < kwi_min_size(changed.end, kept); i++) {
            table->unindexed_leaves += level == 0 && !nodes->items[i].unindexed;
            nodes->items[i] = fit_node(update, level, i, members);
        }
        for (size_t i = kept; i < count; i++) {
            table->unindexed_leaves += level == 0;
            nodes->items[i] = fit_node(update, level, i, members);
        }
        members = nodes->count = count;
    }
    table->level_count = level;
}

void kwi_cull_tree_touch(kwi_curve_update *update, kwi_index_range segments) {
    kwi_index_range *unfitted = &update->unfitted;
    if (unfitted->first == unfitted->end || segments.first != unfitted->end) {
        refit(update);
        unfitted->first = segments.first;
    }
    unfitted->end = segments.end;
}

static bool build_index(kwi_curve_table *table, const kwi_record_store *store) {
    kwi_clusters_free(&table->index);
    for (uint32_t i = 0; i < table->segments.count; i++) {
        if (!kwi_slot_of(table, i)->is_dead &&
            !kwi_clusters_add(&table->index, i,
                              &store->texels.items[table->segments.items[i].record],
                              i % KWI_CULL_FAN_OUT == 0)) {
            return false;
        }
    }
    for (int level = 0; level < table->level_count; level++) {
        for (size_t i = 0; i < table->levels[level].count; i++) {
            table->levels[level].items[i].unindexed = 0;
        }
    }
    table->unindexed_leaves = 0;
    return kwi_clusters_build(&table->index);
}

/* Once a share of the leaves is new, their edits pay for the index at a constant cost each. */
void kwi_cull_tree_finish(kwi_curve_update *update) {
    kwi_curve_table *table = update->table;
    refit(update);
    if (!update->out_of_memory &&
        table->unindexed_leaves > FEW_LEAVES + table->levels[0].count / 32) {
        update->out_of_memory = !build_index(table, update->store);
    }
}

const kwi_cull_node *kwi_cull_tree_root(const kwi_curve_table *table) {
    static const kwi_cull_node empty = {
        .box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}}};
    return table->level_count ? table->levels[table->level_count - 1].items : &empty;
}

typedef struct anchor_search {
    const kwi_curve_table *table;
    const kwi_record_store *store;
    const kwi_frustum *frustum;
    const kwi_texel *found; /* a ball, or NULL */
} anchor_search;

static bool lacks_anchor(void *user, kwi_index_range segments, bool inside) {
    (void)inside;
    anchor_search *search = user;
    const kwi_curve_table *table = search->table;
    for (size_t i = segments.first; i < segments.end && !search->found; i++) {
        const kwi_texel *ball = &search->store->texels.items[table->segments.items[i].record];
        if (kwi_frustum_meets_ball(search->frustum, ball) && !kwi_slot_of(table, i)->is_dead) {
            search->found = ball;
        }
    }
    return !search->found;
}

static void search_unindexed(anchor_search *search, int level, size_t index) {
    const kwi_cull_node *node = &search->table->levels[level].items[index];
    if (kwi_box_is_empty(&node->box) ||
        kwi_frustum_test_box(search->frustum, node->box.low, node->box.high) == KWI_OUTSIDE) {
        return;
    }
    if (level == 0) {
        lacks_anchor(search, kwi_cull_node_segments(search->table, 0, index), false);
        return;
    }
    for (uint32_t rest = node->unindexed; rest && !search->found; rest &= rest - 1) {
        search_unindexed(search, level - 1, index * KWI_CULL_FAN_OUT + (size_t)__builtin_ctz(rest));
    }
}

bool kwi_curve_table_focus(const kwi_curve_table *table, const kwi_record_store *store,
                           const kwi_frustum *frustum, double focus[3]) {
    anchor_search search = {table, store, frustum, NULL};
    if (table->level_count && kwi_clusters_search(&table->index, frustum, lacks_anchor, &search)) {
        search_unindexed(&search, table->level_count - 1, 0);
    }
    for (int c = 0; c < 3 && search.found; c++) {
        focus[c] = search.found->v[c];
    }
    return search.found != NULL;
}
