/* The rectangle of the image outside which a frame shows only its background. Clearing, resolving
 * and compositing keep to it, so that a small drawing costs little in a large image. */
#ifndef KNOTWORK_TESSELLATE_IMAGE_AREA_H
#define KNOTWORK_TESSELLATE_IMAGE_AREA_H

#include "cpu/tessellate/tessellation.h"

/* In pixels from the image's top left corner. All zero if it is empty. */
typedef struct kwi_image_area {
    int x, y, width, height;
} kwi_image_area;

/* The tessellation has the frame's instances. Unless the image's border is there, the area's two
 * outermost pixels are background too, so that a pass may read the neighbours of what is drawn. */
kwi_image_area kwi_image_area_of(const kwi_tessellation *tessellation, const kwi_frame *frame);

static inline size_t kwi_area_pixels(kwi_image_area area) {
    return (size_t)area.width * (size_t)area.height;
}

#endif
