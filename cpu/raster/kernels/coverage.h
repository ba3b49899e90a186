/* The stroke in hand, which may be a fill. It keeps its coverage of each pixel of a tile, and is
 * blended once when another begins. */
#ifndef KNOTWORK_RASTER_KERNELS_COVERAGE_H
#define KNOTWORK_RASTER_KERNELS_COVERAGE_H

#include "cpu/raster/kernels/tile.h"

/* Among the workspace's coverage, ranks and inks. */
INLINE ptrdiff_t coverage_index(int column, int row) {
    return (ptrdiff_t)(column * KWI_BIN_HEIGHT + row) * SPAN_WIDTH;
}

/* A bit for the first row of each span among these rows. `top` is such a row. */
INLINE uint64_t span_bits(int top, int rows) {
    return (bits_from(0, rows) & UINT64_MAX / bits_from(0, SPAN_HEIGHT)) << top;
}

/* Notes that the stroke in hand may cover those spans. */
INLINE void mark_inked(tile *at, int column, int top, int rows) {
    at->inked_columns |= (uint64_t)1 << column;
    at->inked_spans[column] |= span_bits(top, rows);
}

typedef enum ink_method {
    INK_SQUARES,
    INK_PLAIN,
    INK_AMONG_SURFACES,
    INK_COLORED
} ink_method;

INLINE floats coverage_at(floats distance, float radius, float fade) {
    return lesser(splat(fade), multiply_add(distance, splat(-fade), splat(fade * radius)));
}

/* For a stroke that goes on with another width. */
static void take_roots(tile *at) {
    for (uint64_t columns = at->inked_columns; columns;) {
        const int column = take_lowest(&columns);
        for (uint64_t spans = at->inked_spans[column]; spans;) {
            float *cell = at->space->coverage + coverage_index(column, take_lowest(&spans));
            const float radius = at->pen->radius;
            store(cell,
                  coverage_at(square_root(radius * radius - load(cell)), radius, at->pen->fade));
        }
    }
    at->keeps_squares = false;
}

/* With `on_background` the tile has nothing else yet, and is not read. */
INLINE void blend_coverage(tile *at, ink_method method, bool on_background) {
    kwi_workspace *space = at->space;
    const ptrdiff_t stride = at->color_stride;
    const float radius = at->pen->radius, fade = at->pen->fade;
    const pixels background = splat_color(at->background);
    pixels ink = splat_color(at->pen->color);
    prefetch_cursor ahead = at->next_tile;
    while (at->inked_columns) {
        const int column = take_lowest(&at->inked_columns);
        uint32_t *top = colors_at(at, column * SPAN_WIDTH, 0);
        for (uint64_t spans = at->inked_spans[column]; spans;) {
            const int row = take_lowest(&spans);
            const ptrdiff_t index = coverage_index(column, row);
            prefetch_piece(&ahead);
            if (method == INK_COLORED) {
                ink = load_pixels(space->inks + index);
                store(space->ranks + index, splat(0));
            }
            uint32_t *colors = top + row * stride;
            floats share = load(space->coverage + index);
            const floats scale = alpha_of(ink) * (256.0F / 255);
            if (method == INK_SQUARES) {
                const floats most = scale * fade;
                share = lesser(
                    most, multiply_add(square_root(radius * radius - share), -most, most * radius));
            } else {
                share *= scale;
            }
            const pixels under = on_background ? background : (pixels)load_span(colors, stride);
            store_span(colors, stride, (floats)mix_pixels(under, ink | CHANNEL_BITS(3), share));
            store(space->coverage + index, splat(0));
        }
        at->inked_spans[column] = 0;
    }
    at->next_tile.piece = ahead.piece;
}

/* A mask brings the background back, alpha and all. */
static void blend_mask(tile *at) {
    const pixels background = splat_color(at->background);
    while (at->inked_columns) {
        const int column = take_lowest(&at->inked_columns);
        while (at->inked_spans[column]) {
            const int row = take_lowest(&at->inked_spans[column]);
            float *covered = at->space->coverage + coverage_index(column, row);
            uint32_t *colors = colors_at(at, column * SPAN_WIDTH, row);
            const pixels under = (pixels)load_span(colors, at->color_stride);
            store_span(colors, at->color_stride,
                       (floats)mix_pixels(under, background, load(covered) * 256));
            store(covered, splat(0));
        }
    }
}

/* Blends the stroke in hand, if there is one. */
static void finish_stroke(tile *at) {
    if (at->keeps_squares && !at->is_inked) {
        blend_coverage(at, INK_SQUARES, true);
    } else if (at->keeps_squares) {
        blend_coverage(at, INK_SQUARES, false);
    } else if (at->pen && at->pen->colors) {
        blend_coverage(at, INK_COLORED, false);
    } else if (at->pen && at->pen->shape && at->pen->shape->is_mask) {
        blend_mask(at);
    } else if (at->pen) {
        blend_coverage(at, INK_PLAIN, false);
    }
    at->is_inked = true;
    at->pen = NULL;
    at->keeps_squares = false;
}

#endif
