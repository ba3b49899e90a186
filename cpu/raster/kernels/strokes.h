/* Strokes in a tile. Coverage falls with the distance from the nearest chord, as in
 * shaders/curve.frag. The stroke in hand keeps its greatest coverage of each pixel, and is blended
 * once when another begins. */
#ifndef KNOTWORK_RASTER_KERNELS_STROKES_H
#define KNOTWORK_RASTER_KERNELS_STROKES_H

#include "cpu/raster/kernels/binning.h"
#include "cpu/raster/kernels/occlusion.h"

/* Among the workspace's coverage, ranks and inks. */
INLINE ptrdiff_t coverage_index(int column, int row) {
    return (ptrdiff_t)(column * KWI_BIN_HEIGHT + row) * LANES;
}

/* Notes that the stroke in hand may cover rows from `top` to before `bottom`. */
INLINE void mark_inked(tile *at, int column, int top, int bottom) {
    at->inked_columns |= (uint64_t)1 << column;
    at->inked_rows[column] |= bits_from(top, bottom - top);
}

INLINE void blend_coverage(tile *at, kw_color color, bool own_inks) {
    kwi_workspace *space = at->space;
    pixels ink = splat_color(color);
    while (at->inked_columns) {
        const int column = take_lowest(&at->inked_columns);
        for (uint64_t rows = at->inked_rows[column]; rows;) {
            const int row = take_lowest(&rows);
            const ptrdiff_t index = coverage_index(column, row);
            if (own_inks) {
                ink = load_pixels(space->inks + index);
                store(space->ranks + index, splat(0));
            }
            uint32_t *colors = colors_at(at, column * LANES, row);
            const floats share = load(space->coverage + index) * (alpha_of(ink) * (256.0F / 255));
            store_pixels(colors, mix_pixels(load_pixels(colors), ink | CHANNEL_BITS(3), share));
            store(space->coverage + index, splat(0));
        }
        at->inked_rows[column] = 0;
    }
}

/* Blends the stroke in hand, if there is one. */
static void finish_stroke(tile *at) {
    if (at->pen && at->pen->colors) {
        blend_coverage(at, at->pen->color, true);
    } else if (at->pen) {
        blend_coverage(at, at->pen->color, false);
    }
    at->pen = NULL;
}

INLINE pixels point_colors(const kwi_pen *pen, floats along) {
    const floats over_w = pen->parameters[0] + along * (pen->parameters[1] - pen->parameters[0]);
    const floats inverse_w = pen->inverse_w[0] + along * (pen->inverse_w[1] - pen->inverse_w[0]);
    const floats t = clamp(over_w / inverse_w, 0, 1);
    floats channels[4], weight[4];
    bezier_of_texels(pen->colors, 2, pen->degree, t, channels);
    bezier_of_texels(pen->colors + 1, 2, pen->degree, t, weight);
    const floats scale = 255 / weight[0];
    for (int c = 0; c < 4; c++) {
        channels[c] = clamp(channels[c] * scale, 0, 255);
    }
    return pack_channels(channels);
}

/* The nearest point in view gives the colour, and the coverage with it. */
INLINE void ink_colored(const tile *at, const kwi_pen *pen, const stroke_pixels *nearby,
                        floats coverage, ptrdiff_t index) {
    kwi_workspace *space = at->space;
    const floats best = load(space->ranks + index);
    floats rank = pen->radius - nearby->distance;
    if (at->has_surfaces) {
        const floats share = share_in_view(at, nearby, rank, best);
        rank *= share;
        coverage *= share;
    }
    const ints wins = rank > best;
    if (any(wins)) {
        store(space->ranks + index, choose(wins, rank, best));
        store(space->coverage + index, choose(wins, coverage, load(space->coverage + index)));
        store_pixels(space->inks + index, choose_pixels(wins, point_colors(pen, nearby->along),
                                                        load_pixels(space->inks + index)));
    }
}

typedef enum ink_method {
    INK_PLAIN,
    INK_AMONG_SURFACES,
    INK_COLORED
} ink_method;

/* A chord in the tile's coordinates: its start, and the way to its end. */
typedef struct placed_chord {
    float x, y, depth, way_x, way_y, rise;
    float inverse_square; /* of its length */
} placed_chord;

INLINE void ink_column(tile *at, const kwi_pen *pen, const placed_chord *chord, int column, int top,
                       int bottom, ink_method method) {
    const floats x = lane_numbers() + ((float)(column * LANES) - chord->x);
    const floats along_x = x * (chord->way_x * chord->inverse_square);
    const floats along_y = splat(chord->way_y * chord->inverse_square);
    const floats back_x = splat(-chord->way_x), back_y = splat(-chord->way_y);
    const floats fade = splat(pen->fade), reach = fade * pen->radius;
    float *covered = at->space->coverage + coverage_index(column, top);
    floats y = splat((float)top - chord->y);
    for (int row = top; row < bottom; row++, y += 1, covered += LANES) {
        stroke_pixels nearby = {column * LANES, row,
                                .along = clamp(multiply_add(y, along_y, along_x), 0, 1)};
        nearby.away_x = multiply_add(nearby.along, back_x, x);
        nearby.away_y = multiply_add(nearby.along, back_y, y);
        nearby.distance = square_root(squared_length(nearby.away_x, nearby.away_y));
        nearby.depth = multiply_add(nearby.along, splat(chord->rise), splat(chord->depth));
        floats coverage = lesser(fade, multiply_add(nearby.distance, -fade, reach));
        if (method == INK_COLORED) {
            ink_colored(at, pen, &nearby, coverage, coverage_index(column, row));
            continue;
        }
        const floats before = load(covered);
        if (method == INK_AMONG_SURFACES) {
            coverage *= share_in_view(at, &nearby, coverage, before);
        }
        store(covered, greater(coverage, before));
    }
    mark_inked(at, column, top, bottom);
}

/* The first pixel past a place, from 0 to `count`. */
INLINE int pixel_after(float place, int count) {
    return (int)clamp1(place + 1, 0, (float)count);
}

INLINE void ink_chord(tile *at, const kwi_pen *pen, const kwi_raster_chord *given,
                      ink_method method) {
    placed_chord chord = {given->x[0] - ((float)at->x + 0.5F),
                          given->y[0] - ((float)at->y + 0.5F),
                          given->depths[0],
                          given->x[1] - given->x[0],
                          given->y[1] - given->y[0],
                          given->depths[1] - given->depths[0],
                          0};
    const float radius = pen->radius, end_x = chord.x + chord.way_x, end_y = chord.y + chord.way_y;
    const int left = pixel_after(lesser1(chord.x, end_x) - radius, at->width),
              right = pixel_after(greater1(chord.x, end_x) + radius, at->width);
    int top = pixel_after(lesser1(chord.y, end_y) - radius, at->height),
        bottom = pixel_after(greater1(chord.y, end_y) + radius, at->height);
    if (left >= right || top >= bottom) {
        return;
    }
    chord.inverse_square = 1 / (chord.way_x * chord.way_x + chord.way_y * chord.way_y + 1e-20F);
    for (int column = left / LANES; column * LANES < right; column++) {
        if (right - left > 2 * LANES) {
            const float x = (float)(column * LANES);
            float y[2];
            chord_extent(chord.y, chord.way_y, chord.x, chord.way_x, x - radius,
                         x + (LANES - 1) + radius, y);
            top = pixel_after(y[0] - radius, at->height);
            bottom = pixel_after(y[1] + radius, at->height);
        }
        if (top < bottom) {
            ink_column(at, pen, &chord, column, top, bottom, method);
        }
    }
}

INLINE void ink_chords(tile *at, const kwi_pen *pen, const kwi_raster_chord *first,
                       const kwi_raster_chord *end, ink_method method) {
    for (const kwi_raster_chord *chord = first; chord < end; chord++) {
        ink_chord(at, pen, chord, method);
    }
}

static void draw_chords(tile *at, const kwi_chunk *chunk, const kwi_bin_item *item) {
    const kwi_pen *pen = &chunk->pens.items[item->chords.pen];
    const kwi_raster_chord *first = chunk->chords.items + item->chords.first,
                           *end = chunk->chords.items + item->chords.end;
    if (at->pen && at->pen->stroke != pen->stroke) {
        finish_stroke(at);
    }
    at->pen = pen;
    if (pen->colors) {
        ink_chords(at, pen, first, end, INK_COLORED);
    } else if (at->has_surfaces) {
        ink_chords(at, pen, first, end, INK_AMONG_SURFACES);
    } else {
        ink_chords(at, pen, first, end, INK_PLAIN);
    }
}

#endif
