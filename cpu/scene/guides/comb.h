/* The curvature comb of a curve. */
#ifndef KNOTWORK_SCENE_GUIDES_COMB_H
#define KNOTWORK_SCENE_GUIDES_COMB_H

#include "cpu/scene/guides/sketch.h"

void kwi_sketch_comb(kwi_sketch *sketch, const kwi_curve_item *item);

#endif
