/* How each strip is cut in one frame: a tree of halves, with the steps that each part needs. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_STRIPS_H
#define KNOTWORK_TESSELLATE_SURFACES_STRIPS_H

#include "cpu/tessellate/surfaces/table.h"

/* Part `index` of the 2^depth equal parts of a band. */
typedef struct kwi_dyadic {
    uint64_t index;
    int depth;
} kwi_dyadic;

static inline kwi_dyadic kwi_dyadic_half(kwi_dyadic dyadic, unsigned half) {
    return (kwi_dyadic){2 * dyadic.index + half, dyadic.depth + 1};
}

/* The place in the band, from 0 to 1, of the place t in the slice. */
static inline double kwi_dyadic_place(kwi_dyadic dyadic, double t) {
    return ldexp((double)dyadic.index + t, -dyadic.depth);
}

/* Which half of its part at `depth` has the slice. */
static inline unsigned kwi_dyadic_turn(kwi_dyadic dyadic, int depth) {
    return (unsigned)(dyadic.index >> (dyadic.depth - depth - 1)) & 1U;
}

typedef struct kwi_strip_node {
    uint32_t halves; /* the first of its two, or 0 */
    float steps;
} kwi_strip_node;

/* Node i is the root of strip i. */
typedef KWI_ARRAY(kwi_strip_node) kwi_strips;

/* These are false if memory runs out. */
bool kwi_strips_reset(kwi_strips *strips, const kwi_surface_table *table);
bool kwi_strips_ask(kwi_strips *strips, const kwi_surface_table *table, const kwi_knot_interval *interval,
                    kwi_dyadic dyadic, double steps);

#endif
