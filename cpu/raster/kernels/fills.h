/* Fills in a tile. Each chord adds the signed area under it to the pixels of its columns, as
 * shaders/outline.frag does. It writes only the rows where that area changes, and a running sum
 * down the columns then gives each pixel's mean winding number. */
#ifndef KNOTWORK_RASTER_KERNELS_FILLS_H
#define KNOTWORK_RASTER_KERNELS_FILLS_H

#include "cpu/raster/kernels/coverage.h"
#include "cpu/raster/kernels/occlusion.h"

/* In pixels. A chord's part in a column rises by at least this, so that the mean has a divisor that
 * rounding leaves 3 digits of. It moves by half as much. */
#define LEAST_RISE 0x1p-9F

/* The integral of a height from `low` to `high`, with each value held to 0 and 1. */
INLINE floats held_integral(floats low, floats high) {
    const floats from = clamp(low, 0, 1), to = clamp(high, 0, 1);
    return multiply_add(to - from, 0.5F * (to + from),
                        greater(high, splat(1)) - greater(low, splat(1)));
}

/* Here pixel i reaches from i to i + 1. `corner` is the tile's, from the image's centre. */
INLINE void add_windings(float *windings, kwi_rectangle area, const float corner[2],
                         const kwi_raster_chord *chord) {
    const float x = chord->x[0] - corner[0], end_x = chord->x[1] - corner[0];
    const float y = chord->y[0] - corner[1], rise = chord->y[1] - chord->y[0];
    const float left = greater1(lesser1(x, end_x), (float)area.left);
    const float right = lesser1(greater1(x, end_x), (float)area.right);
    if (!(left < right && lesser1(y, y + rise) < (float)area.bottom)) {
        return;
    }
    const float inverse = 1 / (end_x - x);
    for (int column = (int)left / SPAN_WIDTH; (float)(column * SPAN_WIDTH) < right; column++) {
        const floats side = span_columns(splat((float)(column * SPAN_WIDTH)));
        const floats from = lesser(greater(splat(x), side), side + 1);
        const floats to = lesser(greater(splat(end_x), side), side + 1);
        const floats one = y + rise * clamp((from - x) * inverse, 0, 1);
        const floats other = y + rise * clamp((to - x) * inverse, 0, 1);
        const floats top = lesser(one, other),
                     bottom = greater(greater(one, other), top + LEAST_RISE);
        const float highest = lesser1(top[0], top[LANES - 1]);
        const float lowest = greater1(bottom[0], bottom[LANES - 1]);
        const int end = (int)clamp1(lowest + 1, (float)area.top, (float)area.bottom);
        const floats scale = (to - from) / (bottom - top);
        int row = (int)clamp1(highest, (float)area.top, (float)area.bottom) & -SPAN_HEIGHT;
        float *cell = windings + coverage_index(column, row);
        floats before = {0};
        for (; row < end; row += SPAN_HEIGHT, cell += LANES) {
            const floats below = span_rows(splat((float)(row + 1)));
            const floats under = scale * held_integral(below - bottom, below - top);
            store(cell, load(cell) + (under - before));
            before = under;
        }
        if (row < area.bottom) {
            store(cell, load(cell) + ((to - from) - before));
        }
    }
}

/* shaders/fill.frag has the same rule. */
INLINE floats share_of_fill_in_view(const tile *at, const kwi_fill_shape *shape, int x, int y) {
    const float *plane = shape->depths;
    const floats depths =
        span_columns(splat((float)(at->x + x - shape->low[0]) + 0.5F)) * plane[0] +
        (span_rows(splat((float)(at->y + y - shape->low[1]) + 0.5F)) * plane[1] + plane[2]);
    const floats slope =
        lesser(splat(fabsf(plane[0]) + fabsf(plane[1])), FLANK_SLOPE * depth_of_pixel(at, depths));
    const floats limit = depths - depth_slack(at, depths) - slope;
    floats surfaces[SAMPLES];
    load_depths(at, x, y, surfaces);
    const floats share = share_behind(surfaces, limit);
    if (!at->veil || !is_veiled(at->veil, x, y)) {
        return share;
    }
    load_depths(at->veil, x, y, surfaces);
    return share * (1 - (1 - share_behind(surfaces, limit)) * load_opacities(at->veil, x, y));
}

static void cover_column(tile *at, const kwi_fill_shape *shape, kwi_rectangle area, int column) {
    const floats x = span_columns(splat((float)(column * SPAN_WIDTH)));
    const int top = area.top & -SPAN_HEIGHT;
    const floats strength =
        only((x >= (float)area.left) & (x < (float)area.right), splat(shape->strength));
    float *cell = at->space->windings + coverage_index(column, top);
    float *covered = at->space->coverage + coverage_index(column, top);
    floats winding = {0};
    for (int row = top; row < area.bottom; row += SPAN_HEIGHT, cell += LANES, covered += LANES) {
        winding += load(cell);
        store(cell, splat(0));
        floats coverage = magnitude(winding);
        if (shape->even_odd) {
            coverage = magnitude(coverage - 2 * to_floats(to_ints(0.5F * coverage + 0.5F)));
        }
        coverage = lesser(coverage, splat(1)) * strength;
        if (SPAN_HEIGHT > 1) {
            const floats y = span_rows(splat((float)row));
            coverage = only((y >= (float)area.top) & (y < (float)area.bottom), coverage);
        }
        if (at->has_surfaces) {
            coverage *= share_of_fill_in_view(at, shape, column * SPAN_WIDTH, row);
        }
        store(covered, lesser(load(covered) + coverage, splat(1)));
    }
    mark_inked(at, column, top, area.bottom - top);
}

static void draw_fill(tile *at, const kwi_chunk *chunk, const kwi_bin_item *item) {
    const kwi_pen *pen = &chunk->pens.items[item->chords.pen];
    const kwi_fill_shape *shape = pen->shape;
    const kwi_rectangle area = {greater_int(shape->low[0] - at->x, 0),
                                greater_int(shape->low[1] - at->y, 0),
                                lesser_int(shape->high[0] - at->x, at->width),
                                lesser_int(shape->high[1] - at->y, at->height)};
    const float corner[2] = {(float)at->x - 0.5F * (float)at->job->width,
                             (float)at->y - 0.5F * (float)at->job->height};
    if (at->pen && at->pen->stroke != pen->stroke) {
        finish_stroke(at);
    }
    at->pen = pen;
    for (uint32_t i = item->chords.first; i < item->chords.end; i++) {
        add_windings(at->space->windings, area, corner, &chunk->chords.items[i]);
    }
    for (int column = area.left / SPAN_WIDTH; column * SPAN_WIDTH < area.right; column++) {
        cover_column(at, shape, area, column);
    }
}

#endif
