/* libdeflate compresses strips of rows apart, and their streams are joined. */
#include "io/image/compress.h"

#include "cpu/base/array.h"
#include "cpu/base/parallel.h"
#include "cpu/base/vector.h"
#include "io/image/deflate_blocks.h"

#include <libdeflate.h>
#include <string.h>

enum {
    /* It fits a core's cache, and starting with an empty window costs it about 1%. */
    STRIP_BYTES = 1 << 19,
    HEADER_SIZE = 2,
    SUM_SIZE = 4,
    ADLER_MODULUS = 65521
};

/* Dense line work has many short matches and few long ones: level 4 takes over twice as long as
 * level 1, to save 4%. It saves a quarter of a shaded picture, and is the faster on a sparse one.
 * Dense is a sharp step at one pixel in eight, in a sample of the rows. */
static int compression_level(const kw_image *image) {
    size_t sampled = 0, sharp = 0;
    for (int y = 0; y < image->height; y += 1 + image->height / 32) {
        const kw_color *row = kwi_pixel(image, 0, y);
        for (int x = 1; x < image->width; x++, sampled++) {
            sharp += kwi_color_distance(row[x - 1], row[x]) > 16;
        }
    }
    return sharp > sampled / 8 ? 1 : 4;
}

typedef struct strip_layout {
    size_t stride;       /* a row, with its filter's byte */
    size_t count, rows;  /* of strips, and in each but the last */
    size_t packed_bound; /* for one */
} strip_layout;

static strip_layout layout_of(const kw_image *image) {
    const size_t stride = 1 + 4 * (size_t)image->width, height = (size_t)image->height;
    const size_t wanted = (stride * height + STRIP_BYTES - 1) / STRIP_BYTES;
    const size_t rows = (height + wanted - 1) / wanted;
    return (strip_layout){stride, (height + rows - 1) / rows, rows,
                          libdeflate_deflate_compress_bound(NULL, rows * stride)};
}

static size_t strip_place(const strip_layout *layout, size_t number) {
    return HEADER_SIZE + number * (layout->packed_bound + KWI_DEFLATE_SPARE);
}

size_t kwi_compressed_rows_bound(const kw_image *image) {
    const strip_layout layout = layout_of(image);
    return strip_place(&layout, layout.count) + SUM_SIZE;
}

typedef struct strip {
    size_t size, packed_size;
    uint32_t sum;
} strip;

typedef struct compression {
    const kw_image *image;
    strip_layout layout;
    uint8_t *stream;
    strip *strips;
    struct libdeflate_compressor *compressors[KWI_MOST_THREADS];
    uint8_t *rows; /* a strip's for each worker */
} compression;

static void compress_strip(void *shared, size_t number, int worker) {
    const compression *work = shared;
    const strip_layout *layout = &work->layout;
    const size_t top = number * layout->rows;
    const size_t count = kwi_min_size(layout->rows, (size_t)work->image->height - top);
    uint8_t *rows = work->rows + (size_t)worker * layout->rows * layout->stride;
    for (size_t y = 0; y < count; y++) {
        uint8_t *row = rows + y * layout->stride;
        row[0] = 0; /* line drawings pack smaller, and three times as fast, with no filter */
        memcpy(row + 1, kwi_pixel(work->image, 0, (int)(top + y)), layout->stride - 1);
    }
    uint8_t *packed = work->stream + strip_place(layout, number);
    const size_t size = count * layout->stride;
    size_t packed_size = libdeflate_deflate_compress(work->compressors[worker], rows, size, packed,
                                                     layout->packed_bound);
    if (number + 1 < layout->count) {
        packed_size = kwi_deflate_leave_open(packed, packed_size);
    }
    work->strips[number] = (strip){size, packed_size, libdeflate_adler32(1, rows, size)};
}

/* Adler's A is 1 plus the bytes, and B the sum of A after each byte. */
static uint32_t extend_sum(uint32_t sum, const strip *next) {
    const uint64_t bytes_before = (sum & 0xffff) + ADLER_MODULUS - 1;
    const uint64_t a = bytes_before + (next->sum & 0xffff);
    const uint64_t b = (sum >> 16) + (next->sum >> 16) + bytes_before * next->size;
    return (uint32_t)(b % ADLER_MODULUS << 16 | a % ADLER_MODULUS);
}

static size_t join_strips(const compression *work) {
    static const uint8_t header[HEADER_SIZE] = {0x78, 0x01}; /* deflate, in a window of 32 KiB */
    memcpy(work->stream, header, sizeof header);
    size_t size = sizeof header;
    uint32_t sum = 1;
    for (size_t i = 0; i < work->layout.count; i++) {
        memmove(work->stream + size, work->stream + strip_place(&work->layout, i),
                work->strips[i].packed_size);
        size += work->strips[i].packed_size;
        sum = extend_sum(sum, &work->strips[i]);
    }
    kwi_put_big_endian(work->stream + size, sum);
    return size + SUM_SIZE;
}

size_t kwi_compress_rows(const kw_image *image, uint8_t *stream) {
    compression work = {.image = image, .layout = layout_of(image)};
    const size_t threads = kwi_min_size((size_t)kwi_thread_count(0), work.layout.count);
    const int level = compression_level(image);
    work.stream = stream;
    work.strips = kwi_allocate(work.layout.count, sizeof *work.strips);
    work.rows = kwi_allocate(threads, work.layout.rows * work.layout.stride);
    bool ready = work.strips && work.rows;
    for (size_t i = 0; ready && i < threads; i++) {
        work.compressors[i] = libdeflate_alloc_compressor(level);
        ready = work.compressors[i] != NULL;
    }
    size_t size = 0;
    if (ready) {
        kwi_pool pool = {0};
        kwi_pool_run(&pool, work.layout.count, (int)threads, compress_strip, &work);
        kwi_pool_free(&pool);
        size = join_strips(&work);
    }
    for (size_t i = 0; i < threads; i++) {
        libdeflate_free_compressor(work.compressors[i]);
    }
    free(work.rows);
    free(work.strips);
    return size;
}
