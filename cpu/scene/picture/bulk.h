/* The bulk of a scene: what is left without its strays, where they would shrink it to a dot. A
 * stray is a speck far from the rest, or one of a very few straight lines that lead far away. A
 * frame or a circle around a small detail is no stray, nor is a map of many small symbols. */
#ifndef KNOTWORK_SCENE_PICTURE_BULK_H
#define KNOTWORK_SCENE_PICTURE_BULK_H

#include "cpu/scene/scene.h"

/* Narrows `box`, which holds the whole scene, to its bulk. False if it has no strays. */
bool kwi_find_bulk(const kw_scene *scene, kwi_box *box);

/* Whether `outer` holds `inner`, with a slack for the precision of boxes. */
bool kwi_box_nearly_holds(const kwi_box *outer, const kwi_box *inner);

double kwi_box_longest_side(const kwi_box *box);

#endif
