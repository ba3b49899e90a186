/* Finds the tiles that a box or a chord meets. */
#ifndef KNOTWORK_RASTER_KERNELS_BINNING_H
#define KNOTWORK_RASTER_KERNELS_BINNING_H

#include "cpu/raster/kernels/lanes.h"

/* The number of the tile that has a place, and the number after that. Both are from 0 to `count`.
 */
INLINE int tile_at(float place, float side, int count) {
    return (int)clamp1(place * (1 / side), 0, (float)count);
}

INLINE int tile_after(float place, float side, int count) {
    return (int)clamp1(place * (1 / side) + 1, 0, (float)count);
}

INLINE size_t tile_number(const kwi_raster_job *job, int column, int row) {
    return (size_t)row * (size_t)job->columns + (size_t)column;
}

INLINE void bin_chords_in(const kwi_raster_job *job, kwi_chunk *chunk, kwi_rectangle tiles,
                          size_t first, size_t end) {
    for (int row = tiles.top; row < tiles.bottom; row++) {
        for (int column = tiles.left; column < tiles.right; column++) {
            chunk->out_of_memory |= !kwi_bins_add_chords(
                &chunk->bins, tile_number(job, column, row), (uint32_t)chunk->pens.count - 1,
                (uint32_t)first, (uint32_t)end);
        }
    }
}

/* The least and the most of one coordinate of a chord, over the part where the other is in a
 * range. Each coordinate is given as a start and the way to the end. */
INLINE void chord_extent(float start, float way, float other_start, float other_way, float low,
                         float high, float extent[2]) {
    float one = 0, other = 1;
    if (fabsf(other_way) > 1) {
        const float inverse = 1 / other_way;
        one = clamp1((low - other_start) * inverse, 0, 1);
        other = clamp1((high - other_start) * inverse, 0, 1);
    }
    extent[0] = start + lesser1(one * way, other * way);
    extent[1] = start + greater1(one * way, other * way);
}

/* Bins one of the chunk's chords, with its latest pen. */
INLINE void bin_chord(const kwi_raster_job *job, kwi_chunk *chunk, size_t number) {
    const kwi_raster_chord chord = chunk->chords.items[number];
    const float radius = chunk->pens.items[chunk->pens.count - 1].radius;
    const int top = tile_at(lesser1(chord.y[0], chord.y[1]) - radius, KWI_BIN_HEIGHT, job->rows),
              bottom =
                  tile_after(greater1(chord.y[0], chord.y[1]) + radius, KWI_BIN_HEIGHT, job->rows);
    float x[2] = {lesser1(chord.x[0], chord.x[1]), greater1(chord.x[0], chord.x[1])};
    for (int row = top; row < bottom; row++) {
        if (bottom - top > 2) {
            const float y = (float)(row * KWI_BIN_HEIGHT);
            chord_extent(chord.x[0], chord.x[1] - chord.x[0], chord.y[0], chord.y[1] - chord.y[0],
                         y - radius, y + KWI_BIN_HEIGHT + radius, x);
        }
        const kwi_rectangle tiles = {tile_at(x[0] - radius, KWI_BIN_WIDTH, job->columns), row,
                                     tile_after(x[1] + radius, KWI_BIN_WIDTH, job->columns),
                                     row + 1};
        bin_chords_in(job, chunk, tiles, number, number + 1);
    }
}

#endif
