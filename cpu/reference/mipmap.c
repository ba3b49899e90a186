#include "cpu/reference/mipmap.h"

#include "cpu/base/image.h"
#include "cpu/base/vector.h"

#include <assert.h>

static int side_at(const kwi_mipmap *mipmap, int level, int axis) {
    return (((axis ? mipmap->image->height : mipmap->image->width) - 1) >> level) + 1;
}

static kwi_texel_summary summary_at(const kwi_mipmap *mipmap, int level, int x, int y) {
    if (level > 0) {
        return mipmap->levels[level][(size_t)y * (size_t)side_at(mipmap, level, 0) + (size_t)x];
    }
    const kw_color c = *kwi_pixel(mipmap->image, x, y);
    return (kwi_texel_summary){{c.r, c.g, c.b, c.a}, {c.r, c.g, c.b, c.a}, {c.r, c.g, c.b, c.a}};
}

static kwi_texel_summary sum_up(const kwi_mipmap *mipmap, int below, int x, int y) {
    kwi_texel_summary whole = {.low = {255, 255, 255, 255}};
    int sums[4] = {2, 2, 2, 2};
    for (int i = 0; i < 4; i++) {
        const kwi_texel_summary part =
            summary_at(mipmap, below, 2 * x + (i % 2 && 2 * x + 1 < side_at(mipmap, below, 0)),
                       2 * y + (i / 2 && 2 * y + 1 < side_at(mipmap, below, 1)));
        for (int c = 0; c < 4; c++) {
            sums[c] += part.mean[c];
            whole.mean[c] = (uint8_t)(sums[c] / 4);
            whole.low[c] = part.low[c] < whole.low[c] ? part.low[c] : whole.low[c];
            whole.high[c] = part.high[c] > whole.high[c] ? part.high[c] : whole.high[c];
        }
    }
    return whole;
}

static bool build_levels(kwi_mipmap *mipmap) {
    while (side_at(mipmap, mipmap->top, 0) > 1 || side_at(mipmap, mipmap->top, 1) > 1) {
        const int level = ++mipmap->top;
        assert((size_t)level < KWI_COUNT_OF(mipmap->levels));
        const int width = side_at(mipmap, level, 0), height = side_at(mipmap, level, 1);
        kwi_texel_summary *next = kwi_allocate((size_t)width * (size_t)height, sizeof *next);
        mipmap->levels[level] = next;
        if (!next) {
            return false;
        }
        for (int i = 0; i < width * height; i++) {
            next[i] = sum_up(mipmap, level - 1, i % width, i / width);
        }
    }
    return true;
}

bool kwi_mipmaps_build(const kw_scene *scene, kwi_mipmaps *mipmaps) {
    for (size_t i = 0; i < scene->surfaces.count; i++) {
        const kw_image *image = scene->surfaces.items[i].style.texture;
        if (image && !kwi_mipmap_of(mipmaps, image) &&
            !(KWI_PUSH(*mipmaps, (kwi_mipmap){.image = image}) &&
              build_levels(&mipmaps->items[mipmaps->count - 1]))) {
            return false;
        }
    }
    return true;
}

void kwi_mipmaps_free(kwi_mipmaps *mipmaps) {
    for (size_t i = 0; i < mipmaps->count; i++) {
        for (int level = 1; level <= mipmaps->items[i].top; level++) {
            free(mipmaps->items[i].levels[level]);
        }
    }
    KWI_RELEASE(*mipmaps);
}

const kwi_mipmap *kwi_mipmap_of(const kwi_mipmaps *mipmaps, const kw_image *image) {
    for (size_t i = 0; i < mipmaps->count; i++) {
        if (mipmaps->items[i].image == image) {
            return &mipmaps->items[i];
        }
    }
    return NULL;
}

/* The square of a level that holds this place, once it is wrapped into the image. */
static int square_of(const kwi_mipmap *mipmap, int level, int axis, double place) {
    const double side = side_at(mipmap, 0, axis);
    return (int)kwi_clamp(place - side * floor(place / side), 0, side - 1) >> level;
}

static void add_bilinear(const kwi_mipmap *mipmap, int level, const double place[2], double weight,
                         double color[4]) {
    int squares[2][2];
    double fractions[2];
    for (int axis = 0; axis < 2; axis++) {
        const int count = side_at(mipmap, level, axis);
        const double turns = place[axis] / side_at(mipmap, 0, axis);
        const double from_last = kwi_clamp(turns - floor(turns), 0, 1) * count + count - 0.5;
        fractions[axis] = from_last - floor(from_last);
        squares[axis][0] = (int)from_last % count;
        squares[axis][1] = (squares[axis][0] + 1) % count;
    }
    for (int i = 0; i < 4; i++) {
        const kwi_texel_summary texel =
            summary_at(mipmap, level, squares[0][i % 2], squares[1][i / 2]);
        const double filter_weight =
            (i % 2 ? fractions[0] : 1 - fractions[0]) * (i / 2 ? fractions[1] : 1 - fractions[1]);
        for (int c = 0; c < 4; c++) {
            color[c] += weight * filter_weight * texel.mean[c] / 255;
        }
    }
}

void kwi_mipmap_sample(const kwi_mipmap *mipmap, const double place[2], double footprint,
                       double color[4]) {
    const double level = kwi_clamp(log2(kwi_max(footprint, 1)), 0, mipmap->top);
    const double coarser = level - floor(level);
    color[0] = color[1] = color[2] = color[3] = 0;
    add_bilinear(mipmap, (int)level, place, 1 - coarser, color);
    if (coarser > 0) {
        add_bilinear(mipmap, (int)level + 1, place, coarser, color);
    }
}

void kwi_mipmap_range(const kwi_mipmap *mipmap, const double place[2], double radius, double low[4],
                      double high[4]) {
    const int level = (int)kwi_min(log2(kwi_max(radius, 1)), mipmap->top);
    int first[2], counts[2];
    for (int axis = 0; axis < 2; axis++) {
        const int side = side_at(mipmap, level, axis);
        first[axis] = square_of(mipmap, level, axis, place[axis] - radius);
        const int last = square_of(mipmap, level, axis, place[axis] + radius);
        counts[axis] = 2 * radius + (1 << level) < side_at(mipmap, 0, axis)
                           ? (last - first[axis] + side) % side + 1
                           : side;
    }
    for (int c = 0; c < 4; c++) {
        low[c] = 1;
        high[c] = 0;
    }
    for (int i = 0; i < counts[0] * counts[1]; i++) {
        const kwi_texel_summary square =
            summary_at(mipmap, level, (first[0] + i % counts[0]) % side_at(mipmap, level, 0),
                       (first[1] + i / counts[0]) % side_at(mipmap, level, 1));
        for (int c = 0; c < 4; c++) {
            low[c] = kwi_min(low[c], square.low[c] / 255.0);
            high[c] = kwi_max(high[c], square.high[c] / 255.0);
        }
    }
}
