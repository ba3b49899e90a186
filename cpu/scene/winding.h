/* Winding numbers: how many times loops go around a point, anticlockwise less clockwise. */
#ifndef KNOTWORK_SCENE_WINDING_H
#define KNOTWORK_SCENE_WINDING_H

#include "cpu/scene/fills.h"

/* A point that is well inside a closed polygon, if it has an inside, and at no round coordinates.
 */
void kwi_polygon_inner_point(const double (*corners)[2], size_t count, double point[2]);

/* Whether a point is inside a fill, by its rule. The point is along the fill's axes. */
bool kwi_fill_holds(const kwi_fill_item *item, const double point[2]);

/* For each loop, whether to run it backward, so that under the even-odd rule each hole turns
 * against the loop around it. That changes no point's side, but loops that don't cross then wind
 * only 0 or 1 times, and a pixel's mean winding number is its coverage. The caller frees the array.
 * NULL if memory runs out. */
bool *kwi_fill_reversed_loops(const kwi_fill_item *item);

#endif
