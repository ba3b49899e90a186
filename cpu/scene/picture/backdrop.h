/* Backdrops: the painted areas of a scene or a part, on which its strokes and lettering may lie. */
#ifndef KNOTWORK_SCENE_PICTURE_BACKDROP_H
#define KNOTWORK_SCENE_PICTURE_BACKDROP_H

#include "cpu/base/box_tree.h"
#include "cpu/scene/order.h"

typedef struct kwi_backdrop {
    const kwi_fill_item *item;
    size_t step; /* its place in the drawing order */
    /* Its loops, made when first needed: the x and y of each chord's start and end, in its plane.
     */
    KWI_ARRAY(double) chords;
} kwi_backdrop;

/* Starts zeroed. */
typedef struct kwi_backdrops {
    KWI_ARRAY(kwi_backdrop) list;
    KWI_ARRAY(kwi_box) boxes;
    kwi_box_tree tree;
    bool ran_out; /* of memory */
} kwi_backdrops;

static inline bool kwi_fill_is_area(const kw_fill *fill) {
    return !fill->is_ink && fill->hatch_count == 0;
}

void kwi_backdrops_find(kwi_backdrops *backdrops, const kw_scene *part, const kwi_order *order);
void kwi_backdrops_free(kwi_backdrops *backdrops);

/* The last that is drawn before `step` and has all the points inside, three numbers each; or NULL.
 */
const kw_fill *kwi_backdrop_under(kwi_backdrops *backdrops, size_t step, const double *points,
                                  size_t count);

#endif
