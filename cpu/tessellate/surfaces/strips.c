#include "cpu/tessellate/surfaces/strips.h"

#include <string.h>

bool kwi_strips_reset(kwi_strips *strips, const kwi_surface_table *table) {
    if (!KWI_RESERVE(*strips, table->twisted.count + 1)) {
        return false;
    }
    strips->count = table->twisted.count + 1;
    memset(strips->items, 0, strips->count * sizeof *strips->items);
    return true;
}

static bool ask_one_way(kwi_strips *strips, size_t node, bool reversed, kwi_dyadic dyadic,
                        double steps) {
    for (int depth = 0; depth < dyadic.depth; depth++) {
        if (!strips->items[node].halves) {
            if (!KWI_RESERVE(*strips, strips->count + 2)) {
                return false;
            }
            strips->items[node].halves = (uint32_t)strips->count;
            memset(strips->items + strips->count, 0, 2 * sizeof *strips->items);
            strips->count += 2;
        }
        node = strips->items[node].halves + (kwi_dyadic_turn(dyadic, depth) ^ reversed);
    }
    strips->items[node].steps = (float)kwi_max(strips->items[node].steps, steps);
    return true;
}

bool kwi_strips_ask(kwi_strips *strips, const kwi_surface_table *table, const kwi_knot_interval *interval,
                    kwi_dyadic dyadic, double steps) {
    return ask_one_way(strips, interval->strip, interval->reversed, dyadic, steps) &&
           (!table->twisted.items[interval->strip] ||
            ask_one_way(strips, interval->strip, !interval->reversed, dyadic, steps));
}
