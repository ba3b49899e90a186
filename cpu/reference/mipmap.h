/* Mipmaps of a scene's textures (Williams 1983). Each level also keeps the least and the greatest
 * texel under it, which bound what any filter can return. */
#ifndef KNOTWORK_REFERENCE_MIPMAP_H
#define KNOTWORK_REFERENCE_MIPMAP_H

#include "cpu/scene/scene.h"

/* Of a square of texels. */
typedef struct kwi_texel_summary {
    uint8_t mean[4], low[4], high[4];
} kwi_texel_summary;

/* Level n sums up squares of 2^n texels a side. Level 0 is the image itself. */
typedef struct kwi_mipmap {
    const kw_image *image;
    int top;                       /* the level of one texel */
    kwi_texel_summary *levels[16]; /* KW_MAX_TEXTURE_SIDE is 2^14 */
} kwi_mipmap;
typedef KWI_ARRAY(kwi_mipmap) kwi_mipmaps;

/* False if memory runs out. They are to be freed in either case. */
bool kwi_mipmaps_build(const kw_scene *scene, kwi_mipmaps *mipmaps);
void kwi_mipmaps_free(kwi_mipmaps *mipmaps);

/* NULL if the image is not among them. */
const kwi_mipmap *kwi_mipmap_of(const kwi_mipmaps *mipmaps, const kw_image *image);

/* `place` is in texels from the top left corner, and repeats. A pixel spans `footprint` texels.
 * Colours are from 0 to 1. */
void kwi_mipmap_sample(const kwi_mipmap *mipmap, const double place[2], double footprint,
                       double color[4]);

/* Bounds on the texels within `radius` of the place. */
void kwi_mipmap_range(const kwi_mipmap *mipmap, const double place[2], double radius, double low[4],
                      double high[4]);

#endif
