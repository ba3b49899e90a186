/* The items of a scene: each curve, surface and fill that it shows, once for each placement. */
#ifndef KNOTWORK_SCENE_PICTURE_ITEMS_H
#define KNOTWORK_SCENE_PICTURE_ITEMS_H

#include "cpu/scene/scene.h"

typedef struct kwi_item {
    const kw_placement *placement;
    const kwi_affine *map; /* the placement's matrix */
    kw_spline_kind kind;
    size_t index; /* in the placement's part */
} kwi_item;

/* Returns false to end the visit. Curves that are unbounded are passed over. */
typedef bool kwi_item_fn(void *user, const kwi_item *item);
void kwi_scene_visit_items(const kw_scene *scene, kwi_item_fn *visit, void *user);

/* A curve itself, or the curves of a fill's loops. None for a surface. */
const kw_curve *kwi_item_curves(const kwi_item *item, size_t *count);

/* In the scene, to a hundredth of its size. */
kwi_box kwi_item_box(const kwi_item *item);

#endif
