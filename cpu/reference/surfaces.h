/* Draws a scene's surfaces on a blank reference canvas, and leaves their depths for the strokes. */
#ifndef KNOTWORK_REFERENCE_SURFACES_H
#define KNOTWORK_REFERENCE_SURFACES_H

#include "cpu/reference/canvas.h"
#include "cpu/reference/mipmap.h"

/* Threads take blocks of rows. Each block samples the surfaces for itself, so fewer rows would
 * repeat more work, and more would leave cores idle. */
enum {
    KWI_BLOCK_ROWS = 40
};

static inline size_t kwi_row_block_count(const kwi_canvas *canvas) {
    return (size_t)(canvas->frame->projection.height + KWI_BLOCK_ROWS - 1) / KWI_BLOCK_ROWS;
}

static inline kwi_area kwi_row_block_area(const kwi_canvas *canvas, size_t block) {
    const kwi_projection *size = &canvas->frame->projection;
    const int top = (int)block * KWI_BLOCK_ROWS;
    return (kwi_area){{0, top}, {size->width, (int)kwi_min(top + KWI_BLOCK_ROWS, size->height)}};
}

/* These are false if memory runs out. */
bool kwi_reference_surfaces(const kwi_canvas *canvas, const kwi_mipmaps *mipmaps);

/* Gives each pixel the middle of the colours that a correct drawing of the facets can have, and an
 * allowance that reaches them all. The canvas is the tile of their image that starts at `corner`.
 */
bool kwi_reference_color_bounds(const kwi_canvas *canvas, const kwi_mipmaps *mipmaps,
                                const kwi_facets *facets, const int corner[2]);

#endif
