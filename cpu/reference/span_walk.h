/* Walks a scene's curve spans in drawing order, in batches that threads can take. */
#ifndef KNOTWORK_REFERENCE_SPAN_WALK_H
#define KNOTWORK_REFERENCE_SPAN_WALK_H

#include "cpu/scene/scene.h"

typedef struct kwi_span_walk {
    const kw_scene *scene;
    size_t next, left; /* the next span of the curve, counted from its first; how many to visit */

    size_t end; /* the curve that it stops before */

    /* Where the walk stands. */
    size_t curve, span;
    uint32_t stroke; /* counted from 1 */
    double part[2];  /* of the span, inside the curve's range */
} kwi_span_walk;

static inline kwi_span_walk kwi_span_walk_start(const kw_scene *scene) {
    return (kwi_span_walk){
        .scene = scene, .left = SIZE_MAX, .end = scene->curves.count, .stroke = 1};
}

/* Steps to the next span that is drawn. False at the end. */
static inline bool kwi_span_walk_next(kwi_span_walk *walk) {
    const kwi_curve_item *items = walk->scene->curves.items;
    const size_t count = walk->end;
    while (walk->left > 0 && walk->curve < count) {
        const kwi_curve_item *item = &items[walk->curve];
        walk->span = (size_t)item->curve.degree + walk->next++;
        if (walk->span >= item->curve.count) {
            walk->next = 0;
            walk->stroke += ++walk->curve < count && !kwi_items_share_stroke(item, item + 1);
        } else if (kwi_span_part(kwi_curve_basis(&item->curve), walk->span, item->range,
                                 walk->part)) {
            walk->left--;
            return true;
        }
    }
    return false;
}

/* Moves the next spans from `walk` to `batch`. False if there are none. */
static inline bool kwi_span_walk_take_batch(kwi_span_walk *walk, kwi_span_walk *batch) {
    enum {
        SPANS_PER_BATCH = 128 /* enough work to outweigh handing it to a thread */
    };
    *batch = *walk;
    batch->left = 0;
    while (batch->left < SPANS_PER_BATCH && kwi_span_walk_next(walk)) {
        batch->left++;
    }
    return batch->left > 0;
}

#endif
