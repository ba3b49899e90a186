/* How much of a stroke the surfaces leave in sight. */
#ifndef KNOTWORK_REFERENCE_OCCLUSION_H
#define KNOTWORK_REFERENCE_OCCLUSION_H

#include "cpu/reference/canvas.h"

/* Shares of a pixel's samples. */
typedef struct kwi_showing {
    double share;
    double least, most; /* in any right drawing */
} kwi_showing;

/* For a pixel that is `distance` from the point `along` the chord. */
kwi_showing kwi_stroke_showing(const kwi_canvas *canvas, const kwi_chord *chord, int x, int y,
                               double along, double distance);

#endif
