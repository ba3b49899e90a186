/* The boxes and totals that let a frame cull and bound many segments at once. */
#include "cpu/tessellate/curves/update.h"
#include "cpu/tessellate/relative_projection.h"

#include <assert.h>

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
    kwi_leaf_balls *balls = &update->table->balls.items[index / KWI_CULL_FAN_OUT];
    kwi_cull_node member = {.most_unit_steps = segment->unit_steps,
                            .total_unit_steps = segment->unit_steps,
                            .most_radius = ball[3],
                            .widest = slot->width,
                            .most_degree = slot->degree,
                            .colored = slot->colored};
    for (int c = 0; c < 3; c++) {
        member.box.low[c] = (double)ball[c] - ball[3];
        member.box.high[c] = (double)ball[c] + ball[3];
        balls->centers[c][index % KWI_CULL_FAN_OUT] = ball[c];
    }
    balls->radii[index % KWI_CULL_FAN_OUT] = ball[3];
    absorb(leaf, &member);
}

static size_t nodes_for(size_t members) {
    return (members + KWI_CULL_FAN_OUT - 1) / KWI_CULL_FAN_OUT;
}

static kwi_cull_node fit_node(const kwi_curve_update *update, int level, size_t index,
                              size_t member_count) {
    kwi_cull_node node = {.box = KWI_EMPTY_BOX};
    const size_t end = kwi_min_size((index + 1) * KWI_CULL_FAN_OUT, member_count);
    for (size_t i = index * KWI_CULL_FAN_OUT; i < end; i++) {
        if (level == 0) {
            absorb_segment(&node, update, i);
        } else {
            absorb(&node, &update->table->levels[level - 1].items[i]);
        }
    }
    return node;
}

void kwi_cull_tree_refit(kwi_curve_update *update) {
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
        if (!KWI_RESERVE(*nodes, count) || !KWI_RESERVE(table->balls, count)) {
            update->out_of_memory = true;
            return;
        }
        changed = (kwi_index_range){changed.first / KWI_CULL_FAN_OUT, nodes_for(changed.end)};
        const size_t kept = level < table->level_count ? nodes->count : 0;
        for (size_t i = changed.first; i < kwi_min_size(changed.end, kept); i++) {
            nodes->items[i] = fit_node(update, level, i, members);
        }
        for (size_t i = kept; i < count; i++) {
            nodes->items[i] = fit_node(update, level, i, members);
        }
        members = nodes->count = count;
    }
    table->level_count = level;
}

void kwi_cull_tree_touch(kwi_curve_update *update, kwi_index_range segments) {
    kwi_index_range *unfitted = &update->unfitted;
    if (unfitted->first == unfitted->end || segments.first != unfitted->end) {
        kwi_cull_tree_refit(update);
        unfitted->first = segments.first;
    }
    unfitted->end = segments.end;
}

const kwi_cull_node *kwi_cull_tree_root(const kwi_curve_table *table) {
    static const kwi_cull_node empty = {
        .box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}}};
    return table->level_count ? table->levels[table->level_count - 1].items : &empty;
}

static bool find_anchor(const kwi_curve_table *table, const kwi_record_store *store,
                        const kwi_frustum *frustum, int level, size_t index, double anchor[3]) {
    const kwi_box *box = &table->levels[level].items[index].box;
    if (kwi_box_is_empty(box) ||
        kwi_frustum_test_box(frustum, box->low, box->high) == KWI_OUTSIDE) {
        return false;
    }
    const size_t members = level ? table->levels[level - 1].count : table->segments.count;
    const size_t end = kwi_min_size((index + 1) * KWI_CULL_FAN_OUT, members);
    for (size_t i = index * KWI_CULL_FAN_OUT; i < end; i++) {
        if (level > 0) {
            if (find_anchor(table, store, frustum, level - 1, i, anchor)) {
                return true;
            }
            continue;
        }
        const kwi_texel *ball = &store->texels.items[table->segments.items[i].record];
        if (!kwi_slot_of(table, i)->is_dead && kwi_frustum_meets_ball(frustum, ball)) {
            for (int c = 0; c < 3; c++) {
                anchor[c] = ball->v[c];
            }
            return true;
        }
    }
    return false;
}

bool kwi_curve_table_focus(const kwi_curve_table *table, const kwi_record_store *store,
                           const kwi_frustum *frustum, double focus[3]) {
    return table->level_count &&
           find_anchor(table, store, frustum, table->level_count - 1, 0, focus);
}
