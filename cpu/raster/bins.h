/* Bins: for each tile of the image, the list of what may show in it, in drawing order.
 *
 * The rasteriser sorts in the middle (Molnar et al., "A sorting classification of parallel
 * rendering", 1994): threads first turn the plans into primitives and bin them, and then each draws
 * whole tiles in buffers that stay in its cache. */
#ifndef KNOTWORK_RASTER_BINS_H
#define KNOTWORK_RASTER_BINS_H

#include "cpu/base/array.h"

#include <stdint.h>

/* In pixels. A tile's rows are the bits of one word, and its samples fit a 1 MiB cache. */
enum {
    KWI_BIN_WIDTH = 256,
    KWI_BIN_HEIGHT = 64
};

enum {
    KWI_WIDEST_CHORD_GAP = 16
};

/* Columns and rows from `left` and `top` to before `right` and `bottom`. */
typedef struct kwi_rectangle {
    int left, top, right, bottom;
} kwi_rectangle;

typedef enum kwi_bin_item_kind {
    KWI_ITEM_CHORDS,
    KWI_ITEM_FILL, /* its chords are all of its outline, and its pen has its shape */
    KWI_ITEM_MESHLET
} kwi_bin_item_kind;

/* Its numbers are those of the chunk that the bins belong to. */
typedef struct kwi_bin_item {
    uint32_t next; /* in the same tile, or 0 */
    kwi_bin_item_kind kind;
    union {
        struct {
            uint32_t pen, first, end;
        } chords;
        struct {
            uint32_t number, instance;
            float depth; /* of its nearest vertex */
        } meshlet;
    };
} kwi_bin_item;

typedef struct kwi_bin {
    uint32_t first, last; /* 0 if it is empty */
    uint32_t count;
} kwi_bin;

/* Starts zeroed. Item 0 is in no list, and matches nothing. */
typedef struct kwi_bins {
    KWI_ARRAY(kwi_bin) tiles; /* row by row */
    KWI_ARRAY(kwi_bin_item) items;
} kwi_bins;

/* These are false if memory runs out. */
bool kwi_bins_reset(kwi_bins *bins, size_t tile_count);

static inline bool kwi_bins_add(kwi_bins *bins, size_t tile, kwi_bin_item item) {
    const size_t number = bins->items.count;
    if (number == UINT32_MAX || !KWI_PUSH(bins->items, item)) {
        return false;
    }
    kwi_bin *bin = &bins->tiles.items[tile];
    *(bin->last ? &bins->items.items[bin->last].next : &bin->first) = (uint32_t)number;
    bin->last = (uint32_t)number;
    bin->count++;
    return true;
}

/* Chords that soon follow those of the tile's last item join it. Those between miss the tile, and a
 * vector's worth of them costs less than another item. */
static inline bool kwi_bins_add_chords(kwi_bins *bins, size_t tile, uint32_t pen, uint32_t first,
                                       uint32_t end) {
    kwi_bin_item *last = &bins->items.items[bins->tiles.items[tile].last];
    if (last->kind == KWI_ITEM_CHORDS && last->chords.pen == pen &&
        first - last->chords.end <= KWI_WIDEST_CHORD_GAP) {
        last->chords.end = end;
        return true;
    }
    return kwi_bins_add(bins, tile,
                        (kwi_bin_item){.kind = KWI_ITEM_CHORDS, .chords = {pen, first, end}});
}

void kwi_bins_free(kwi_bins *bins);

#endif
