/* PNG out: 8-bit RGBA in one data chunk. */
#include "io/image/save.h"

#include "io/file.h"
#include "io/image/compress.h"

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

/* Frames the `size` bytes that stand at `chunk + CHUNK_HEAD`. Returns where the chunk ends. */
static uint8_t *close_chunk(uint8_t *chunk, const char type[4], size_t size) {
    kwi_put_big_endian(chunk, size);
    memcpy(chunk + 4, type, 4);
    kwi_put_big_endian(chunk + CHUNK_HEAD + size, libdeflate_crc32(0, chunk + 4, 4 + size));
    return chunk + CHUNK_HEAD + size + 4;
}

static uint8_t *put_header(uint8_t *png, const kw_image *image) {
    static const uint8_t signature[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
    static const uint8_t plain_rgba[] = {8, 6, 0, 0, 0};
    memcpy(png, signature, sizeof signature);
    uint8_t *chunk = png + sizeof signature, *header = chunk + CHUNK_HEAD;
    kwi_put_big_endian(header, (size_t)image->width);
    kwi_put_big_endian(header + 4, (size_t)image->height);
    memcpy(header + 8, plain_rgba, sizeof plain_rgba);
    return close_chunk(chunk, "IHDR", 8 + sizeof plain_rgba);
}

uint8_t *kwi_encode_png(const kw_image *image, size_t *size) {
    uint8_t *png = malloc(FRAME_SIZE + kwi_compressed_rows_bound(image));
    uint8_t *data = png ? put_header(png, image) : NULL;
    const size_t packed = png ? kwi_compress_rows(image, data + CHUNK_HEAD) : 0;
    if (packed == 0) {
        free(png);
        return NULL;
    }
    *size = (size_t)(close_chunk(close_chunk(data, "IDAT", packed), "IEND", 0) - png);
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
