/* Fills under a pixel, and which of two things is drawn over the other. */
#ifndef KNOTWORK_PICK_FILLS_H
#define KNOTWORK_PICK_FILLS_H

#include "cpu/pick/scene_index.h"

/* 1 if the first is drawn after the second, -1 if before, and 0 if they are the same. */
int kwi_compare_drawing_order(const kwi_scene_index *index, kw_spline_kind kind,
                              const kwi_placed_span *one, kw_spline_kind other_kind,
                              const kwi_placed_span *other);

/* Whether a fill is under the centre of the projection, which is for its part's coordinates. If so,
 * `point` gets the place in the scene. A hatched fill counts with all of its area. */
bool kwi_fill_is_hit(const kwi_placed_span *fill, const kwi_projection *projection,
                     double point[3]);

#endif
