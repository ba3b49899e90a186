#include "cpu/tessellate/surfaces/strips.h"

bool kwi_strips_start_round(kwi_strips *strips, size_t strip_count) {
    if (!KWI_RESERVE(strips->roots, strip_count)) {
        return false;
    }
    while (strips->roots.count < strip_count) {
        strips->roots.items[strips->roots.count++] = (kwi_strip_root){0};
    }
    strips->round++;
    return true;
}

bool kwi_strips_root(kwi_strips *strips, const kwi_knot_interval *interval, uint32_t *root) {
    kwi_strip_root *known = &strips->roots.items[interval->strip];
    if (known->round != strips->round) {
        if (!KWI_PUSH(strips->nodes, (kwi_strip_node){0})) {
            return false;
        }
        *known = (kwi_strip_root){strips->round, (uint32_t)strips->nodes.count - 1};
    }
    *root = known->node;
    return true;
}

static bool ask_one_way(kwi_strips *strips, size_t node, bool reversed, kwi_dyadic dyadic,
                        double steps) {
    for (int depth = 0; depth < dyadic.depth; depth++) {
        if (!strips->nodes.items[node].halves) {
            if (!KWI_RESERVE(strips->nodes, strips->nodes.count + 2)) {
                return false;
            }
            strips->nodes.items[node].halves = (uint32_t)strips->nodes.count;
            memset(strips->nodes.items + strips->nodes.count, 0, 2 * sizeof(kwi_strip_node));
            strips->nodes.count += 2;
        }
        node = strips->nodes.items[node].halves + (kwi_dyadic_turn(dyadic, depth) ^ reversed);
    }
    strips->nodes.items[node].steps = (float)kwi_max(strips->nodes.items[node].steps, steps);
    return true;
}

bool kwi_strips_ask(kwi_strips *strips, uint32_t root, const kwi_knot_interval *interval,
                    kwi_dyadic dyadic, double steps) {
    return ask_one_way(strips, root, interval->reversed, dyadic, steps) &&
           (!interval->twisted || ask_one_way(strips, root, !interval->reversed, dyadic, steps));
}
