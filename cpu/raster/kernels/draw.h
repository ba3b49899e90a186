/* Draws one tile: its surfaces, then its other items in order, and then into the caller's pixels.
 */
#ifndef KNOTWORK_RASTER_KERNELS_DRAW_H
#define KNOTWORK_RASTER_KERNELS_DRAW_H

#include "cpu/base/image.h"
#include "cpu/raster/kernels/fills.h"
#include "cpu/raster/kernels/meshlets.h"
#include "cpu/raster/kernels/resolve.h"
#include "cpu/raster/kernels/strokes.h"

enum {
    SPARSE_ITEMS = 64
};

static void start_tile(const kwi_raster_job *job, size_t number, kwi_workspace *space, tile *at) {
    const int x = (int)(number % (size_t)job->columns) * KWI_BIN_WIDTH,
              y = (int)(number / (size_t)job->columns) * KWI_BIN_HEIGHT, apron = job->apron;
    const double focal_length = job->frame->focal_length;
    *at = (tile){.job = job,
                 .space = space,
                 .x = x,
                 .y = y,
                 .width = lesser_int(job->width - x, KWI_BIN_WIDTH),
                 .height = lesser_int(job->height - y, KWI_BIN_HEIGHT),
                 .background = kwi_premultiply(job->frame->background),
                 .colors = space->colors,
                 .color_stride = KWI_COLOR_STRIDE,
                 .next_tile = prefetch_cursor_of(job, number + 1),
                 .samples = space->samples,
                 .sampled = {-lesser_int(apron, x), -lesser_int(apron, y),
                             lesser_int(KWI_BIN_WIDTH + apron, job->width - x),
                             lesser_int(KWI_BIN_HEIGHT + apron, job->height - y)},
                 .covered = {KWI_BIN_WIDTH + apron, KWI_BIN_HEIGHT + apron, -apron, -apron},
                 .depth_unit = {focal_length > 0 ? 0.0F : 1.0F,
                                focal_length > 0 ? (float)(1 / focal_length) : 0},
                 .depth_bias = (float)kwi_depth_bias(job->frame),
                 .stroke_bias = (float)kwi_stroke_bias(job->frame)};
    space->layers_used = 0;
}

static void draw_surfaces(tile *at) {
    placed_mesh mesh;
    memset(&mesh, 0, offsetof(placed_mesh, groups));
    for (int translucent = 0; translucent <= at->job->has_translucent; translucent++) {
        for (size_t i = 0; i < at->space->meshlets.count; i++) {
            const kwi_placed_meshlet placed = at->space->meshlets.items[i];
            const unsigned features =
                placed.chunk->meshlets.items[placed.item->meshlet.number].features;
            if (!(features & KWI_PATCH_TRANSLUCENT) == !translucent) {
                draw_meshlet(at, placed, &mesh);
            }
        }
    }
    at->has_surfaces = at->covered.top < at->covered.bottom;
}

/* Gives the tile's colours the surfaces, and the background around them. */
static void start_colors(tile *at) {
    const kwi_rectangle area = {
        greater_int(at->covered.left, 0) & -SPAN_WIDTH,
        greater_int(at->covered.top, 0) & -SPAN_HEIGHT,
        (lesser_int(at->covered.right, at->width) + SPAN_WIDTH - 1) & -SPAN_WIDTH,
        (lesser_int(at->covered.bottom, at->height) + SPAN_HEIGHT - 1) & -SPAN_HEIGHT};
    for (int y = 0; y < at->height; y++) {
        const bool resolved = y >= area.top && y < area.bottom && area.left < area.right;
        fill_background(at, y, 0, resolved ? area.left : 0);
        fill_background(at, y, resolved ? area.right : 0, at->width);
    }
    resolve_samples(at, area);
}

/* It asks for the first item of each chunk too. */
static size_t count_items(const kwi_chunks *chunks, size_t number) {
    size_t count = 0;
    for (size_t i = chunks->of_surfaces; i < chunks->count; i++) {
        const kwi_bins *bins = &chunks->all.items[i].bins;
        count += bins->tiles.items[number].count;
        __builtin_prefetch(&bins->items.items[bins->tiles.items[number].first]);
    }
    return count;
}

/* That saves a pass over it. With many items the workspace is faster, whose rows suit the cache. */
static bool draws_in_place(const tile *at, size_t items) {
    const kwi_raster_target *target = &at->job->target;
    return items <= SPARSE_ITEMS && !at->has_surfaces && !target->blends &&
           !target->swaps_red_and_blue && at->width % LANES == 0 && at->height % SPAN_HEIGHT == 0 &&
           at->height >= BLOCK_ROWS &&
           ((uintptr_t)target->pixels | (uintptr_t)target->stride) % sizeof(uint32_t) == 0;
}

/* A tile's items lie scattered in memory, where the processor cannot foresee them. */
INLINE void prefetch_item(const kwi_chunk *chunk, const kwi_bin_item *item) {
    __builtin_prefetch(&chunk->bins.items.items[item->next]);
    if (item->kind != KWI_ITEM_MESHLET) {
        __builtin_prefetch(&chunk->pens.items[item->chords.pen]);
        prefetch_chords(chunk, item->chords.first, item->chords.end);
        prefetch_chords(chunk, item->chords.first + LANES, item->chords.end);
    }
}

static void draw_items(tile *at, size_t number) {
    const kwi_chunks *chunks = at->job->chunks;
    for (size_t i = chunks->of_surfaces; i < chunks->count; i++) {
        const kwi_chunk *chunk = &chunks->all.items[i];
        prefetch_item(chunk, &chunk->bins.items.items[chunk->bins.tiles.items[number].first]);
    }
    for (size_t i = chunks->of_surfaces; i < chunks->count; i++) {
        const kwi_chunk *chunk = &chunks->all.items[i];
        const kwi_bin_item *items = chunk->bins.items.items;
        for (uint32_t next = chunk->bins.tiles.items[number].first; next; next = items[next].next) {
            assert(items[next].kind != KWI_ITEM_MESHLET);
            prefetch_item(chunk, &items[items[next].next]);
            (items[next].kind == KWI_ITEM_FILL ? draw_fill : draw_chords)(at, chunk, &items[next]);
        }
    }
    finish_stroke(at);
}

INLINE void put_pixels(const kwi_raster_target *target, pixels colors, unsigned char *place) {
    colors = target->swaps_red_and_blue ? swap_red_and_blue(colors) : colors;
    store_pixels(place, target->blends ? pixels_over(colors, load_pixels(place)) : colors);
}

/* With `repeats`, each row is the tile's first. */
static void put_tile(const tile *at, bool repeats) {
    const kwi_raster_target target = at->job->target;
    const ptrdiff_t size = sizeof(kw_color), whole = at->width & -LANES;
    const size_t rest = (size_t)((at->width - whole) * size);
    for (int y = 0; y < at->height; y++) {
        const uint32_t *colors = colors_at(at, 0, repeats ? 0 : y);
        unsigned char *row = target_row(at, y);
        for (ptrdiff_t x = 0; x < whole; x += LANES) {
            put_pixels(&target, load_pixels(colors + x), row + x * size);
        }
        if (rest) {
            unsigned char last[sizeof(pixels)] = {0};
            memcpy(last, row + whole * size, rest);
            put_pixels(&target, load_pixels(colors + whole), last);
            memcpy(row + whole * size, last, rest);
        }
    }
}

static void draw_tile(const kwi_raster_job *job, size_t number, kwi_workspace *space) {
    tile at, veil;
    start_tile(job, number, space, &at);
    if (kwi_workspace_take_meshlets(space, job->chunks, number)) {
        draw_surfaces(&at);
    }
    if (space->layers_used) {
        veil = at;
        veil.samples.origin += veil.samples.layer;
        at.veil = &veil;
    }
    const size_t items = count_items(job->chunks, number);
    if (draws_in_place(&at, items)) {
        at.colors = (uint32_t *)target_row(&at, 0);
        at.color_stride = job->target.stride / (ptrdiff_t)sizeof(uint32_t);
        for (int y = 0; y < at.height; y++) {
            fill_background(&at, y, 0, at.width);
        }
        draw_items(&at, number);
    } else if (at.has_surfaces || items) {
        start_colors(&at);
        draw_items(&at, number);
        put_tile(&at, false);
        clear_depths(&at);
    } else if (!job->target.blends || at.background.a > 0) {
        fill_background(&at, 0, 0, at.width);
        put_tile(&at, true);
    }
}

#endif
