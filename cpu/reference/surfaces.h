/* Draws a scene's surfaces on a blank reference canvas, and leaves their depths for the strokes. */
#ifndef KNOTWORK_REFERENCE_SURFACES_H
#define KNOTWORK_REFERENCE_SURFACES_H

#include "cpu/reference/canvas.h"
#include "cpu/reference/mipmap.h"

/* Threads take bands of rows. Each band samples the surfaces for itself. */
enum {
    KWI_BAND_ROWS = 40
};

static inline size_t kwi_band_count(const kwi_canvas *canvas) {
    return (size_t)(canvas->frame->projection.height + KWI_BAND_ROWS - 1) / KWI_BAND_ROWS;
}

static inline kwi_area kwi_band_area(const kwi_canvas *canvas, size_t band) {
    const kwi_projection *size = &canvas->frame->projection;
    const int top = (int)band * KWI_BAND_ROWS;
    return (kwi_area){{0, top}, {size->width, (int)kwi_min(top + KWI_BAND_ROWS, size->height)}};
}

/* These are false if memory runs out. */
bool kwi_reference_surfaces(const kwi_canvas *canvas, const kwi_mipmaps *mipmaps);

/* Gives each pixel the middle of the colours that a right drawing of the facets can have, and an
 * allowance that reaches them all. The canvas is the tile of their image that starts at `corner`.
 */
bool kwi_reference_color_bounds(const kwi_canvas *canvas, const kwi_mipmaps *mipmaps,
                            const kwi_facets *facets, const int corner[2]);

#endif
