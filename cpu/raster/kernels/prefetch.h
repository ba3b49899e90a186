/* Asks for memory before it is needed, where the processor cannot foresee it. */
#ifndef KNOTWORK_RASTER_KERNELS_PREFETCH_H
#define KNOTWORK_RASTER_KERNELS_PREFETCH_H

#include "cpu/base/parallel.h"
#include "cpu/raster/kernels/lanes.h"

/* The address is a number, since it may be past the end of an array. */
INLINE void prefetch_line(uintptr_t address) {
    __builtin_prefetch((const void *)address); /* NOLINT(performance-no-int-to-ptr) */
}

/* This also takes the line from any other core that has it. */
INLINE void prefetch_line_to_write(uintptr_t address) {
    __builtin_prefetch((const void *)address, 1); /* NOLINT(performance-no-int-to-ptr) */
}

/* The lines that an array will grow into, from `skipped` after its end. */
INLINE void prefetch_room(const void *end, uintptr_t skipped, uintptr_t lines) {
    for (uintptr_t line = skipped; line < skipped + lines; line++) {
        prefetch_line_to_write((uintptr_t)end + line * KWI_CACHE_LINE);
    }
}

INLINE void prefetch_bytes(const void *first, size_t size) {
    for (size_t done = 0; done < size; done += KWI_CACHE_LINE) {
        prefetch_line((uintptr_t)first + done);
    }
    prefetch_line((uintptr_t)first + size - 1);
}

/* The caller's pixels of a tile, in pieces that are yet to be asked for. The loops that ink the
 * tile before it take one at each step: many requests at once would stall until the first are met.
 */
typedef struct prefetch_cursor {
    uintptr_t corner, stride;
    unsigned piece, end;
} prefetch_cursor;

enum {
    PIECE_BYTES = 4 * KWI_CACHE_LINE,
    PIECES_A_ROW = KWI_BIN_WIDTH * sizeof(kw_color) / PIECE_BYTES
};

/* A tile past the last has no pieces. A cache line across two tiles has come with the first. */
INLINE prefetch_cursor prefetch_cursor_of(const kwi_raster_job *job, size_t tile) {
    const size_t x = tile % (size_t)job->columns * KWI_BIN_WIDTH,
                 y = tile / (size_t)job->columns * KWI_BIN_HEIGHT;
    const uintptr_t stride = (uintptr_t)job->target.stride;
    const int rows = greater_int(lesser_int(job->height - (int)y, KWI_BIN_HEIGHT), 0);
    return (prefetch_cursor){(uintptr_t)job->target.pixels + y * stride + x * sizeof(kw_color) +
                                 (KWI_CACHE_LINE - 1),
                             stride, 0, (unsigned)rows * PIECES_A_ROW};
}

INLINE void prefetch_piece(prefetch_cursor *cursor) {
    if (cursor->piece < cursor->end) {
        const uintptr_t row = cursor->piece / PIECES_A_ROW, piece = cursor->piece % PIECES_A_ROW;
        UNROLL
        for (uintptr_t byte = 0; byte < PIECE_BYTES; byte += KWI_CACHE_LINE) {
            prefetch_line_to_write(cursor->corner + row * cursor->stride + piece * PIECE_BYTES +
                                   byte);
        }
        cursor->piece++;
    }
}

#endif
