#include "cpu/raster/mipmaps.h"

#include "cpu/base/image.h"
#include "cpu/base/vector.h"

#include <assert.h>

/* `place` is in texels, and texel i has its centre at i. */
static void add_bilinear(const kw_image *level, const double place[2], float weight,
                         float color[4]) {
    const int sides[2] = {level->width, level->height};
    int texels[2][2];
    float shares[2][2];
    for (int axis = 0; axis < 2; axis++) {
        const int after = (int)(place[axis] + 1);
        texels[axis][0] = after > 0 ? after - 1 : sides[axis] - 1;
        texels[axis][1] = after < sides[axis] ? after : 0;
        shares[axis][0] = (float)(after - place[axis]);
        shares[axis][1] = 1 - shares[axis][0];
    }
    for (int i = 0; i < 4; i++) {
        const kw_color texel = *kwi_pixel(level, texels[0][i % 2], texels[1][i / 2]);
        const uint8_t channels[4] = {texel.r, texel.g, texel.b, texel.a};
        for (int c = 0; c < 4; c++) {
            color[c] += weight * shares[0][i % 2] * shares[1][i / 2] * (float)channels[c];
        }
    }
}

/* Each texel is the bilinear mean at its centre, which for even sides is that of four. */
static void shrink(const kw_image *whole, kw_image *half) {
    for (int y = 0; y < half->height; y++) {
        for (int x = 0; x < half->width; x++) {
            const double place[2] = {(x + 0.5) * whole->width / half->width - 0.5,
                                     (y + 0.5) * whole->height / half->height - 0.5};
            float mean[4] = {0.5F, 0.5F, 0.5F, 0.5F};
            add_bilinear(whole, place, 1, mean);
            *kwi_pixel(half, x, y) =
                (kw_color){(uint8_t)mean[0], (uint8_t)mean[1], (uint8_t)mean[2], (uint8_t)mean[3]};
        }
    }
}

static void free_levels(kwi_raster_mipmap *mipmap) {
    for (int level = 1; level <= mipmap->top; level++) {
        kw_image_free(&mipmap->levels[level]);
    }
}

bool kwi_raster_mipmaps_add(kwi_raster_mipmaps *mipmaps, const kw_image *image) {
    if (kwi_raster_mipmap_of(mipmaps, image)) {
        return true;
    }
    kwi_raster_mipmap mipmap = {.image = image, .levels = {*image}};
    bool made = true;
    for (kw_image *last = mipmap.levels; made && kwi_pixel_count(last) > 1; last++) {
        mipmap.top++;
        assert((size_t)mipmap.top < KWI_COUNT_OF(mipmap.levels));
        made = kw_image_allocate(last->width > 1 ? last->width / 2 : 1,
                                 last->height > 1 ? last->height / 2 : 1, last + 1, NULL) == KW_OK;
        if (made) {
            shrink(last, last + 1);
        }
    }
    if (made && KWI_PUSH(*mipmaps, mipmap)) {
        return true;
    }
    free_levels(&mipmap);
    return false;
}

void kwi_raster_mipmaps_free(kwi_raster_mipmaps *mipmaps) {
    for (size_t i = 0; i < mipmaps->count; i++) {
        free_levels(&mipmaps->items[i]);
    }
    KWI_RELEASE(*mipmaps);
}

const kwi_raster_mipmap *kwi_raster_mipmap_of(const kwi_raster_mipmaps *mipmaps,
                                              const kw_image *image) {
    for (size_t i = 0; i < mipmaps->count; i++) {
        if (mipmaps->items[i].image == image) {
            return &mipmaps->items[i];
        }
    }
    return NULL;
}

void kwi_raster_mipmap_sample(const kwi_raster_mipmap *mipmap, const float place[2],
                              float footprint, float color[4]) {
    const float level = footprint > 1 ? (float)kwi_min(log2f(footprint), mipmap->top) : 0;
    const int finer = (int)level;
    const float coarser_share = level - (float)finer;
    const double x = kwi_clamp(place[0] - floorf(place[0]), 0, 1),
                 y = kwi_clamp(place[1] - floorf(place[1]), 0, 1);
    color[0] = color[1] = color[2] = color[3] = 0;
    for (int i = 0; i < 1 + (coarser_share > 0); i++) {
        const kw_image *image = &mipmap->levels[finer + i];
        add_bilinear(image, (const double[2]){x * image->width - 0.5, y * image->height - 0.5},
                     (i ? coarser_share : 1 - coarser_share) / 255, color);
    }
}
