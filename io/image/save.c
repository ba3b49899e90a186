/* PNG out: 8-bit RGBA in one data chunk, which libdeflate compresses and sums. */
#include "io/image/save.h"

#include "cpu/base/image.h"
#include "cpu/base/system/system.h"
#include "io/file.h"

#include <knotwork/io.h>

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHUNK_HEAD = 8, /* the length and the type */
    FRAME_SIZE = 57 /* the signature, the header, and three chunks' heads and sums */
};

/* Deflate adds 5 bytes to each block that it cannot pack, which is far less than a part in 100. */
_Static_assert((4LL * KW_MAX_IMAGE_PIXELS + KW_MAX_IMAGE_SIDE) / 100 * 101 < INT32_MAX,
               "too many pixels for one chunk");

static void put_big_endian(uint8_t *at, size_t value) {
    for (int i = 0; i < 4; i++) {
        at[i] = (uint8_t)(value >> (24 - 8 * i));
    }
}

/* Frames the `size` bytes that stand at `chunk + CHUNK_HEAD`. Returns where the chunk ends. */
static uint8_t *close_chunk(uint8_t *chunk, const char type[4], size_t size) {
    put_big_endian(chunk, size);
    memcpy(chunk + 4, type, 4);
    put_big_endian(chunk + CHUNK_HEAD + size, libdeflate_crc32(0, chunk + 4, 4 + size));
    return chunk + CHUNK_HEAD + size + 4;
}

static uint8_t *put_header(uint8_t *png, const kw_image *image) {
    static const uint8_t signature[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
    static const uint8_t plain_rgba[] = {8, 6, 0, 0, 0};
    memcpy(png, signature, sizeof signature);
    uint8_t *chunk = png + sizeof signature, *header = chunk + CHUNK_HEAD;
    put_big_endian(header, (size_t)image->width);
    put_big_endian(header + 4, (size_t)image->height);
    memcpy(header + 8, plain_rgba, sizeof plain_rgba);
    return close_chunk(chunk, "IHDR", 8 + sizeof plain_rgba);
}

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

uint8_t *kwi_encode_png(const kw_image *image, size_t *size) {
    const size_t stride = 1 + 4 * (size_t)image->width, total = stride * (size_t)image->height;
    const size_t room = libdeflate_zlib_compress_bound(NULL, total);
    struct libdeflate_compressor *compressor =
        libdeflate_alloc_compressor(compression_level(image));
    uint8_t *rows = compressor ? malloc(total) : NULL;
    uint8_t *png = rows ? malloc(FRAME_SIZE + room) : NULL;
    if (png) {
        kwi_prefer_large_pages(rows, total);
        for (int y = 0; y < image->height; y++) {
            uint8_t *row = rows + (size_t)y * stride;
            row[0] = 0; /* line drawings pack smaller, and three times as fast, with no filter */
            memcpy(row + 1, kwi_pixel(image, 0, y), stride - 1);
        }
        uint8_t *data = put_header(png, image);
        const size_t packed =
            libdeflate_zlib_compress(compressor, rows, total, data + CHUNK_HEAD, room);
        *size = (size_t)(close_chunk(close_chunk(data, "IDAT", packed), "IEND", 0) - png);
    }
    free(rows);
    libdeflate_free_compressor(compressor);
    return png;
}

static kw_status check_image(const kw_image *image, kw_error *error) {
    if (!image || !image->pixels) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the image has no pixels");
    }
    return kwi_check_image_size(image->width, image->height, error);
}

kw_status kw_image_save(const kw_image *image, const char *path, kw_error *error) {
    KWI_TRY(kwi_check_path(path, error));
    KWI_TRY(kwi_in_file(check_image(image, error), path, error));
    size_t size = 0;
    uint8_t *png = kwi_encode_png(image, &size);
    if (!png) {
        return kwi_in_file(KWI_NO_MEMORY(error), path, error);
    }
    const kw_status status = kw_file_save(png, size, path, error);
    free(png);
    return status;
}
