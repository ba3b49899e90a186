/* How much of a stroke the surfaces leave in view. */
#ifndef KNOTWORK_REFERENCE_OCCLUSION_H
#define KNOTWORK_REFERENCE_OCCLUSION_H

#include "cpu/reference/canvas.h"

/* The fraction of a pixel's samples at which a stroke is not occluded. */
typedef struct kwi_visible_fraction {
    double estimate;
    double least, most; /* in any correct drawing */
} kwi_visible_fraction;

/* For a pixel that is `distance` from the point `along` the chord. */
kwi_visible_fraction kwi_stroke_visibility(const kwi_canvas *canvas, const kwi_chord *chord, int x,
                                           int y, double along, double distance);

kwi_visible_fraction kwi_fill_visibility(const kwi_canvas *canvas, const kwi_fill_paint *paint,
                                         int x, int y);

#endif
