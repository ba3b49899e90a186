/* Draws a scene's curves and fills on a reference canvas. */
#ifndef KNOTWORK_REFERENCE_STROKES_H
#define KNOTWORK_REFERENCE_STROKES_H

#include "cpu/reference/canvas.h"

/* How far the reference's own chords may be from the curve, in pixels: an eighth of the default
 * tolerance or less, so that its own error hardly widens what validation allows. */
static inline double kwi_reference_tolerance(const kwi_frame *frame) {
    return kwi_min(frame->curve_tolerance, 0.1) / 8;
}

kw_status kwi_reference_strokes(const kwi_canvas *canvas, kw_error *error);

#endif
