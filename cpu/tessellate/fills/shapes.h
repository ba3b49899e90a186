/* A shape: a fill that one frame draws, with all that a renderer needs of it.
 *
 * The renderer cuts each segment of its chains into equal steps, and finds each pixel's mean
 * winding number from the chords. Chords may lie outside the rectangle, and count as usual. The
 * coverage is the rule applied to that mean, times the strength, times the share of the pixel that
 * surfaces leave in view. The shapes of one run add their coverages, up to 1. */
#ifndef KNOTWORK_TESSELLATE_FILLS_SHAPES_H
#define KNOTWORK_TESSELLATE_FILLS_SHAPES_H

#include "cpu/tessellate/capture.h"
#include "cpu/tessellate/fills/table.h"

enum {
    KWI_MOST_OUTLINE_STEPS = 256 /* of a segment. One that needs more is cheaper in pieces */
};

typedef struct kwi_fill_shape {
    uint32_t instance, fill; /* among the tessellation's, and in its part */
    /* NULL if it was cut for this view. Its chains and segments are then the plan's. */
    const kwi_outline *outline;
    uint32_t first_chain, chain_count;
    float rows[3][4];    /* take a record's points to X, Y and W, from the image's centre */
    float step_scale;    /* a segment needs this times its unit steps */
    int low[2], high[2]; /* the pixels that it may cover, to before `high`; all in the image */
    float depths[3]; /* its depth is their product with (x, y, 1), from the pixel `low`'s corner */
    float strength;
    kw_color color;
    bool is_mask; /* its colour replaces what is under it, alpha and all */
    bool even_odd, is_tint;
} kwi_fill_shape;

/* Starts zeroed. */
typedef struct kwi_fill_shapes {
    KWI_ARRAY(kwi_fill_shape) list;
    kwi_chains chains; /* their records are among the curve plan's pieces' */
    kwi_outline_segments segments;
} kwi_fill_shapes;

static inline const kwi_chain *kwi_shape_chains(const kwi_fill_shapes *shapes,
                                                const kwi_fill_shape *shape) {
    return (shape->outline ? &shape->outline->chains : &shapes->chains)->items + shape->first_chain;
}

static inline const kwi_outline_segment *kwi_chain_segments(const kwi_fill_shapes *shapes,
                                                            const kwi_fill_shape *shape,
                                                            const kwi_chain *chain) {
    return (shape->outline ? &shape->outline->segments : &shapes->segments)->items + chain->first;
}

static inline int kwi_outline_steps(const kwi_fill_shape *shape, float unit_steps) {
    const double steps = kwi_clamp(unit_steps * shape->step_scale, 1, KWI_MOST_OUTLINE_STEPS);
    return (int)steps + ((int)steps < steps);
}

/* Appends the chord from step `step` of `steps` to the next, unless it is of no curve or of a tint.
 * `first_fill` is the number of the first fill of the shape's placement. False if memory runs out.
 */
static inline bool kwi_capture_outline_chord(kwi_captured_chords *chords, uint32_t first_fill,
                                             const kwi_fill_shape *shape,
                                             const kwi_outline_segment *segment, int step,
                                             int steps, const float from[2], const float to[2]) {
    const double *part = segment->part;
    const bool falls = part[0] > part[1];
    kwi_captured_chord chord = {
        .curve = first_fill + shape->fill, .span = segment->span, .member = segment->curve};
    for (int end = 0; end < 2; end++) {
        const double share = (double)(step + end) / steps;
        chord.u[end != falls] = share < 1 ? part[0] + (part[1] - part[0]) * share : part[1];
        memcpy(chord.ends[end != falls], end ? to : from, sizeof chord.ends[0]);
    }
    return segment->curve == KWI_NO_CURVE || shape->is_tint || KWI_PUSH(*chords, chord);
}

#endif
