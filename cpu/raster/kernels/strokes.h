/* Inks chords in a tile. Coverage falls with the distance from the nearest chord, as in
 * shaders/curve.frag, so the stroke in hand keeps the greatest. */
#ifndef KNOTWORK_RASTER_KERNELS_STROKES_H
#define KNOTWORK_RASTER_KERNELS_STROKES_H

#include "cpu/raster/kernels/coverage.h"
#include "cpu/raster/kernels/occlusion.h"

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

/* Chords in the tile's coordinates, one to a lane. */
typedef struct chord_group {
    const kwi_raster_chord *chords;
    floats x, y, back_x, back_y; /* their starts, and the way there from their ends */
    floats along_x, along_y;     /* how much of its length a step to the right or down passes */
    ints first_column, columns, top, bottom; /* that they may ink */
} chord_group;

/* A block is one column of up to BLOCK_ROWS rows, to be inked by one chord. In one word, a byte
 * each from the lowest: the chord's lane, the column, the row after the chord's last, and the top
 * row. */
enum {
    BLOCK_ROWS = SPAN_HEIGHT == 1 ? 4 : 6,
    BRIEF_ROWS = 4, /* of blocks, for a chord that is listed with the others */
    MOST_BLOCKS = 2 * BRIEF_ROWS * LANES
};

typedef struct block_list {
    int count;
    /* Plain ink takes all of a block's rows, since a row too many costs less than a branch. Its
     * blocks are moved up to start by this row. */
    int last_top;
    /* A column may be added to a list that is all but full. */
    uint32_t blocks[MOST_BLOCKS + KWI_BIN_HEIGHT / BLOCK_ROWS + 2 * LANES];
} block_list;

/* What stays the same over a list of blocks, where no store can change it. */
typedef struct brush {
    kwi_pen pen;
    kwi_workspace *space;
    uint64_t inked_columns;
} brush;

INLINE void ink_block(tile *at, brush *with, const chord_group *group, uint32_t block,
                      ink_method method) {
    const int lane = (int)(block & 255), column = (int)(block >> 8 & 255);
    const bool whole = method == INK_SQUARES || method == INK_PLAIN;
    const int top = (int)(block >> 24);
    const int rows = whole ? BLOCK_ROWS : lesser_int((int)(block >> 16 & 255) - top, BLOCK_ROWS);
    with->inked_columns |= (uint64_t)1 << column;
    at->inked_spans[column] |= span_bits(top, rows);
    const int left = column * SPAN_WIDTH;
    const floats x =
        load(&with->space->column_numbers[left / KWI_WIDEST_SPAN][left % KWI_WIDEST_SPAN]) -
        group->x[lane];
    const floats along_x = x * group->along_x[lane], along_y = splat(group->along_y[lane]);
    const floats back_x = splat(group->back_x[lane]), back_y = splat(group->back_y[lane]);
    const float radius = with->pen.radius, *depths = group->chords[lane].depths;
    float *covered = with->space->coverage + coverage_index(column, top);
    const floats first_y = load(with->space->row_numbers[top]) - group->y[lane];
    for (int i = 0; i < rows; i += SPAN_HEIGHT, covered += LANES) {
        const floats y = i ? first_y + (float)i : first_y;
        stroke_pixels nearby;
        nearby.along = clamp(multiply_add(y, along_y, along_x), 0, 1);
        nearby.away_x = multiply_add(nearby.along, back_x, x);
        nearby.away_y = multiply_add(nearby.along, back_y, y);
        if (method == INK_SQUARES) {
            const floats square =
                multiply_add(-nearby.away_x, nearby.away_x,
                             multiply_add(-nearby.away_y, nearby.away_y, splat(radius * radius)));
            store(covered, greater(square, load(covered)));
            continue;
        }
        nearby.x = left;
        nearby.y = top + i;
        nearby.distance = square_root(squared_length(nearby.away_x, nearby.away_y));
        nearby.depth = multiply_add(nearby.along, splat(depths[1] - depths[0]), splat(depths[0]));
        floats coverage = coverage_at(nearby.distance, radius, with->pen.fade);
        if (method == INK_COLORED) {
            ink_colored(at, &with->pen, &nearby, coverage, coverage_index(column, top + i));
            continue;
        }
        const floats before = load(covered);
        if (method == INK_AMONG_SURFACES) {
            coverage *= share_in_view(at, &nearby, coverage, before);
        }
        store(covered, greater(coverage, before));
    }
}

INLINE void ink_list(tile *at, const kwi_pen *pen, const chord_group *group, const block_list *list,
                     ink_method method) {
    brush with = {*pen, at->space, at->inked_columns};
    prefetch_cursor ahead = at->next_tile;
    for (const uint32_t *block = list->blocks, *end = block + list->count; block < end; block++) {
        prefetch_piece(&ahead);
        ink_block(at, &with, group, *block, method);
    }
    at->inked_columns = with.inked_columns;
    at->next_tile.piece = ahead.piece;
}

NOT_INLINE void ink_coverage(tile *at, const kwi_pen *pen, const chord_group *group,
                             const block_list *list) {
    if (pen->colors) {
        ink_list(at, pen, group, list, INK_COLORED);
    } else if (at->has_surfaces) {
        ink_list(at, pen, group, list, INK_AMONG_SURFACES);
    } else {
        ink_list(at, pen, group, list, INK_PLAIN);
    }
}

/* Empties the list. */
INLINE void ink_blocks(tile *at, const kwi_pen *pen, const chord_group *group, block_list *list) {
    if (at->keeps_squares) {
        ink_list(at, pen, group, list, INK_SQUARES);
    } else {
        ink_coverage(at, pen, group, list);
    }
    list->count = 0;
}

/* The first pixel past a place, from 0 to `count`. */
INLINE ints first_pixel_past(floats place, int count) {
    return to_ints(clamp(place + 1, 0, (float)count));
}

/* Returns the lanes whose chords meet the tile. A chunk has room for a whole vector of chords after
 * its last. */
INLINE unsigned place_chords(const tile *at, float radius, const kwi_raster_chord *chords,
                             int count, chord_group *group) {
    const kwi_texel *ends[LANES];
    floats given[4];
    for (int lane = 0; lane < LANES; lane++) {
        ends[lane] = (const kwi_texel *)&chords[lane];
    }
    gather_texels(ends, 0, given);
    const floats x = given[0] - ((float)at->x + 0.5F), back_x = given[0] - given[1];
    const floats y = given[2] - ((float)at->y + 0.5F), back_y = given[2] - given[3];
    const floats inverse = -1 / (squared_length(back_x, back_y) + 1e-20F);
    const ints left = first_pixel_past(lesser(x, x - back_x) - radius, at->width),
               right = first_pixel_past(greater(x, x - back_x) + radius, at->width);
    group->chords = chords;
    group->x = x;
    group->y = y;
    group->back_x = back_x;
    group->back_y = back_y;
    group->along_x = back_x * inverse;
    group->along_y = back_y * inverse;
    group->first_column = (ints)((pixels)left / SPAN_WIDTH);
    group->columns = (ints)((pixels)(right + (SPAN_WIDTH - 1)) / SPAN_WIDTH) - group->first_column;
    const ints top = first_pixel_past(lesser(y, y - back_y) - radius, at->height);
    group->top = top & -SPAN_HEIGHT;
    group->bottom = first_pixel_past(greater(y, y - back_y) + radius, at->height);
    return lanes_of((left < right) & (top < group->bottom)) & (unsigned)bits_from(0, count);
}

INLINE pixels blocks_of(ints lanes, ints columns, ints tops, ints bottoms) {
    return (pixels)(lanes | columns << 8 | bottoms << 16 | tops << 24);
}

INLINE pixels moved_up(const block_list *list, pixels blocks) {
    const pixels last = (blocks & 0xffffff) | (uint32_t)list->last_top << 24;
    return choose_pixels((ints)blocks < (ints)last, blocks, last);
}

INLINE ints block_counts(ints tops, ints bottoms) {
    return (ints)((pixels)(bottoms - tops + (BLOCK_ROWS - 1)) / BLOCK_ROWS);
}

/* Writes a vector of blocks from `first` down. */
INLINE void write_blocks(block_list *list, int place, uint32_t first) {
    const pixels blocks = first + ((pixels)to_ints(lane_numbers()) * BLOCK_ROWS << 24);
    store_pixels(list->blocks + place, moved_up(list, blocks));
}

/* Takes a lane of columns at a time, and in each only the rows that the chord comes near. */
NOT_INLINE void list_long_chord(tile *at, const kwi_pen *pen, const chord_group *group, int lane,
                                block_list *list) {
    const float x = group->x[lane], back_x = group->back_x[lane], radius = pen->radius;
    const float inverse = fabsf(back_x) > 1 ? 1 / back_x : 0;
    for (int done = 0; done < group->columns[lane]; done += LANES) {
        const ints columns = to_ints(lane_numbers()) + group->first_column[lane] + done;
        const floats to_start = x - to_floats(columns) * SPAN_WIDTH;
        const floats one = clamp((to_start + radius) * inverse, 0, 1) * group->back_y[lane];
        const floats other =
            (inverse != 0 ? clamp((to_start - (SPAN_WIDTH - 1) - radius) * inverse, 0, 1)
                          : splat(1)) *
            group->back_y[lane];
        const ints tops =
                       first_pixel_past(group->y[lane] - radius - greater(one, other), at->height) &
                       -SPAN_HEIGHT,
                   bottoms =
                       first_pixel_past(group->y[lane] + radius - lesser(one, other), at->height);
        const pixels firsts = blocks_of(lane + (ints){0}, columns, tops, bottoms);
        const ints counts = block_counts(tops, bottoms);
        for (int i = 0; i < lesser_int(group->columns[lane] - done, LANES); i++) {
            int k = 0;
            do {
                write_blocks(list, list->count + k, firsts[i] + (uint32_t)(k * BLOCK_ROWS << 24));
                k += LANES;
            } while (k < counts[i]);
            list->count += counts[i];
            if (list->count >= MOST_BLOCKS) {
                ink_blocks(at, pen, group, list);
            }
        }
    }
}

/* Most chords meet one or two columns. Their blocks are listed a row of them at a time, and then
 * inked in one loop. */
INLINE void ink_chords(tile *at, const kwi_pen *pen, const kwi_raster_chord *chords, int count) {
    chord_group group;
    block_list list;
    list.last_top = pen->colors || at->has_surfaces
                        ? KWI_BIN_HEIGHT
                        : greater_int(at->height - BLOCK_ROWS + SPAN_HEIGHT - 1, 0) & -SPAN_HEIGHT;
    const unsigned lanes = place_chords(at, pen->radius, chords, count, &group);
    const ints counts = block_counts(group.top, group.bottom);
    pixels blocks = blocks_of(to_ints(lane_numbers()), group.first_column, group.top, group.bottom);
    const unsigned brief = lanes_of((group.columns <= 2) & (counts <= BRIEF_ROWS)),
                   wide = lanes_of(group.columns > 1);
    int listed = 0;
    for (unsigned rest = lanes & brief, done = 1; rest; rest &= lanes_of(counts > (int)done++)) {
        const pixels row = moved_up(&list, blocks);
        listed += store_lanes(list.blocks + listed, rest, row);
        listed += store_lanes(list.blocks + listed, rest & wide, row + (1 << 8));
        blocks += BLOCK_ROWS << 24;
    }
    list.count = listed;
    for (uint64_t rest = lanes & ~brief; rest;) {
        list_long_chord(at, pen, &group, take_lowest(&rest), &list);
    }
    ink_blocks(at, pen, &group, &list);
}

/* Asks for the first vector of some chords. */
INLINE void prefetch_chords(const kwi_chunk *chunk, uint32_t first, uint32_t end) {
    if (first < end) {
        prefetch_bytes(chunk->chords.items + first, LANES * sizeof(kwi_raster_chord));
    }
}

static void draw_chords(tile *at, const kwi_chunk *chunk, const kwi_bin_item *item) {
    const kwi_pen *pen = &chunk->pens.items[item->chords.pen];
    if (at->pen && at->pen->stroke != pen->stroke) {
        finish_stroke(at);
    }
    if (!at->pen) {
        at->keeps_squares = !pen->colors && !at->has_surfaces;
    } else if (at->keeps_squares &&
               (pen->radius != at->pen->radius || pen->fade != at->pen->fade)) {
        take_roots(at);
    }
    at->pen = pen;
    for (uint32_t i = item->chords.first; i < item->chords.end; i += LANES) {
        prefetch_chords(chunk, i + 2 * LANES, item->chords.end);
        ink_chords(at, pen, chunk->chords.items + i,
                   (int)kwi_min_size(item->chords.end - i, LANES));
    }
}

#endif
