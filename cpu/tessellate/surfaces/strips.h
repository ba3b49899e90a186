/* How each strip is cut in one frame: a binary tree of its halves, with the steps that each needs.
 */
#ifndef KNOTWORK_TESSELLATE_SURFACES_STRIPS_H
#define KNOTWORK_TESSELLATE_SURFACES_STRIPS_H

#include "cpu/tessellate/surfaces/patch_grid.h"

/* A dyadic interval: number `index` of the 2^depth equal parts of a knot interval. */
typedef struct kwi_dyadic {
    uint64_t index;
    int depth;
} kwi_dyadic;

static inline kwi_dyadic kwi_dyadic_half(kwi_dyadic dyadic, unsigned half) {
    return (kwi_dyadic){2 * dyadic.index + half, dyadic.depth + 1};
}

/* The place in the knot interval, from 0 to 1, of the place t in the dyadic one. */
static inline double kwi_dyadic_place(kwi_dyadic dyadic, double t) {
    return ldexp((double)dyadic.index + t, -dyadic.depth);
}

/* Which half of its ancestor at `depth` has it. */
static inline unsigned kwi_dyadic_turn(kwi_dyadic dyadic, int depth) {
    return (unsigned)(dyadic.index >> (dyadic.depth - depth - 1)) & 1U;
}

typedef struct kwi_strip_node {
    uint32_t halves; /* the first of its two, or 0 */
    float steps;
    float needed; /* while its level is being lowered */
} kwi_strip_node;

typedef struct kwi_strip_root {
    uint64_t round; /* in which `node` was given */
    uint32_t node;
} kwi_strip_root;

/* Starts zeroed. Each round, which is one batch of instances, gives a strip a new tree when it is
 * first asked for, so that strips out of view cost nothing. The trees last for the frame. */
typedef struct kwi_strips {
    KWI_ARRAY(kwi_strip_node) nodes;
    KWI_ARRAY(kwi_strip_root) roots; /* by strip */
    uint64_t round;
} kwi_strips;

/* These are false if memory runs out. */
bool kwi_strips_start_round(kwi_strips *strips, size_t strip_count);
bool kwi_strips_root(kwi_strips *strips, const kwi_knot_interval *interval, uint32_t *root);
bool kwi_strips_ask(kwi_strips *strips, uint32_t root, const kwi_knot_interval *interval,
                    kwi_dyadic dyadic, double steps);

#endif
