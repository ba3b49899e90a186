/* The edges of a few points' convex hull. */
#ifndef KNOTWORK_SCENE_GUIDES_HULL_H
#define KNOTWORK_SCENE_GUIDES_HULL_H

#include "cpu/scene/guides/sketch.h"

/* For up to KWI_MAX_ORDER points of 3 coordinates, in a plane or not. */
void kwi_sketch_hull(kwi_sketch *sketch, const double *points, size_t count);

#endif
