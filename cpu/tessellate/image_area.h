/* The part of the image outside which a frame shows only its background. Clearing, resolving and
 * compositing keep to it, so that their cost follows the area that a drawing covers. */
#ifndef KNOTWORK_TESSELLATE_IMAGE_AREA_H
#define KNOTWORK_TESSELLATE_IMAGE_AREA_H

#include "cpu/tessellate/tessellation.h"

/* In pixels from the image's top left corner. */
typedef struct kwi_image_rectangle {
    int x, y, width, height;
} kwi_image_rectangle;

/* The image is cut into a grid of cells. A part seen at an angle fills about a third of the
 * rectangle around it, and most of its cells. Each run of cells costs a draw call. */
enum {
    KWI_AREA_ROWS = 32,
    KWI_AREA_COLUMNS = 64
};

/* It is what the marked cells have of the hull. All zero if it is empty. */
typedef struct kwi_image_area {
    uint64_t rows[KWI_AREA_ROWS]; /* bit i marks the cell in column i */
    int cell_size[2];
    kwi_image_rectangle hull;
    size_t pixels;
} kwi_image_area;

/* The tessellation has the frame's instances. Unless the image's border is there, the area's two
 * outermost pixels are background too, so that a pass may read the neighbours of what is drawn. */
kwi_image_area kwi_image_area_of(const kwi_tessellation *tessellation, const kwi_frame *frame);

/* The rest of the hull. */
kwi_image_area kwi_image_area_inverse(const kwi_image_area *area);

/* Takes a rectangle out of the area, but leaves `pixels`. False if nothing was left. */
bool kwi_image_area_take(kwi_image_area *area, kwi_image_rectangle *rectangle);

#endif
