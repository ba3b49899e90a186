/* The textures of a scene at each halving of their size, filtered as OpenGL's are: trilinear, and
 * repeating (Williams, "Pyramidal parametrics", 1983). */
#ifndef KNOTWORK_RASTER_MIPMAPS_H
#define KNOTWORK_RASTER_MIPMAPS_H

#include "cpu/base/array.h"

#include <knotwork/core.h>

typedef struct kwi_raster_mipmap {
    const kw_image *image; /* the scene's, which lasts as long as the scene */
    int top;               /* the level of one texel */
    kw_image levels[15];   /* the first is the image; KW_MAX_TEXTURE_SIDE is 2^14 */
} kwi_raster_mipmap;

typedef KWI_ARRAY(kwi_raster_mipmap) kwi_raster_mipmaps;

/* Makes the image's levels, unless they are there. False if memory runs out. */
bool kwi_raster_mipmaps_add(kwi_raster_mipmaps *mipmaps, const kw_image *image);
void kwi_raster_mipmaps_free(kwi_raster_mipmaps *mipmaps);

/* NULL if it is not among them. */
const kwi_raster_mipmap *kwi_raster_mipmap_of(const kwi_raster_mipmaps *mipmaps,
                                              const kw_image *image);

/* `place` is from the top left corner, in the image's widths and heights. A pixel spans `footprint`
 * texels. The colour is from 0 to 1. */
void kwi_raster_mipmap_sample(const kwi_raster_mipmap *mipmap, const float place[2],
                              float footprint, float color[4]);

#endif
