/* PNG and JPEG in, through a private copy of stb_image. */
#include "io/image/load.h"

#include "cpu/base/image.h"
#include "io/file.h"

#include <knotwork/io.h>

#include <errno.h>
#include <libdeflate.h>
#include <limits.h>
#include <string.h>

#ifndef __clang_analyzer__ /* stb's own code is not ours to lint */
#define STB_IMAGE_STATIC
#define STB_IMAGE_IMPLEMENTATION
#endif
#define STBI_ONLY_PNG
#define STBI_ONLY_JPEG
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#include <stb_image.h>

/* stb's reason does not tell of every failed allocation, but errno does. */
static kw_status fail_as_stb_did(kw_error *error) {
    if (errno == ENOMEM) {
        return KWI_NO_MEMORY(error);
    }
    const char *reason = stbi_failure_reason();
    reason = reason ? reason : "bad data";
    return KWI_FAIL(error, KW_ERROR_FORMAT, "not a whole PNG or JPEG image (%s)", reason);
}

/* Joins the data of a PNG's IDAT chunks. A chunk is a length, a name, its data and a checksum. */
static void join_pixel_chunks(const kwi_buffer *content, kwi_buffer *packed) {
    for (size_t at = 8; at + 8 <= content->size;) {
        const uint8_t *chunk = (const uint8_t *)content->bytes + at;
        const size_t length = (size_t)chunk[0] << 24 | (size_t)chunk[1] << 16 |
                              (size_t)chunk[2] << 8 | (size_t)chunk[3];
        if (length > content->size - at - 8) {
            return;
        }
        if (memcmp(chunk + 4, "IDAT", 4) == 0) {
            kwi_buffer_add(packed, chunk + 8, length);
        }
        at += length + 12;
    }
}

static kw_status unpack_within(const kwi_buffer *packed, size_t skipped, size_t most,
                               kw_error *error) {
    struct libdeflate_decompressor *unpacker = libdeflate_alloc_decompressor();
    void *room = malloc(most);
    kw_status status = unpacker && room ? KW_OK : KWI_NO_MEMORY(error);
    if (status == KW_OK) {
        size_t size = 0;
        const enum libdeflate_result result = libdeflate_deflate_decompress(
            unpacker, packed->bytes + skipped, packed->size - skipped, room, most, &size);
        if (result != LIBDEFLATE_SUCCESS) {
            status = KWI_FAIL(error, KW_ERROR_FORMAT, "not a whole PNG image: its data %s",
                              result == LIBDEFLATE_INSUFFICIENT_SPACE
                                  ? "unpacks to far more than its pixels"
                                  : "is broken");
        }
    }
    libdeflate_free_decompressor(unpacker);
    free(room);
    return status;
}

/* stb unpacks all of a PNG's data, however few pixels the header names. */
static kw_status check_unpacked_size(const kwi_buffer *content, int width, int height, int channels,
                                     kw_error *error) {
    if (memcmp(content->bytes, "\x89PNG", 4) != 0) {
        return KW_OK;
    }
    const bool is_deep =
        stbi_is_16_bit_from_memory((const stbi_uc *)content->bytes, (int)content->size);
    /* Interlacing adds to each row, and some writers leave a little after the last. */
    const size_t row = (size_t)width * (size_t)channels * (is_deep ? 2 : 1) + 8;
    const size_t most = row * (size_t)height + (1 << 20);
    const size_t header =
        memcmp(content->bytes + 12, "CgBI", 4) == 0 ? 0 : 2; /* Apple's has none */
    kwi_buffer packed = {0};
    join_pixel_chunks(content, &packed);
    kw_status status = kwi_buffer_status(&packed, error);
    if (status == KW_OK && packed.size > most / 1032) { /* deflate's greatest ratio */
        status = unpack_within(&packed, header, most, error);
    }
    kwi_buffer_free(&packed);
    return status;
}

static kw_status check_texture_size(int width, int height, size_t pixels_held, kw_error *error) {
    if (width > KW_MAX_TEXTURE_SIDE || height > KW_MAX_TEXTURE_SIDE) {
        return KWI_FAIL(error, KW_ERROR_LIMIT,
                        "the size %dx%d is past the limit of %d pixels a side for a texture", width,
                        height, KW_MAX_TEXTURE_SIDE);
    }
    if (pixels_held + (size_t)width * (size_t)height > KW_MAX_IMAGE_PIXELS) {
        return KWI_FAIL(error, KW_ERROR_LIMIT,
                        "the size %dx%d takes the scene's textures past the limit of %d megapixels",
                        width, height, KW_MAX_IMAGE_PIXELS / 1000000);
    }
    return KW_OK;
}

/* `pixels_held` is NULL unless the image is a texture. */
static kw_status decode(const kwi_buffer *content, const size_t *pixels_held, kw_image *image,
                        kw_error *error) {
    if (content->size == 0) {
        return KWI_FAIL(error, KW_ERROR_FORMAT, "the file is empty");
    }
    if (content->size > INT_MAX) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "the file is past the limit of 2 GiB for an image");
    }
    const stbi_uc *bytes = (const stbi_uc *)content->bytes;
    int width = 0, height = 0, channels = 0;
    errno = 0;
    if (!stbi_info_from_memory(bytes, (int)content->size, &width, &height, &channels)) {
        return errno == ENOMEM
                   ? KWI_NO_MEMORY(error)
                   : KWI_FAIL(error, KW_ERROR_FORMAT,
                              "not a PNG or JPEG image, or one of over 1 GiB of pixels");
    }
    KWI_TRY(pixels_held ? check_texture_size(width, height, *pixels_held, error)
                        : kwi_check_image_size(width, height, error));
    KWI_TRY(check_unpacked_size(content, width, height, channels, error));
    errno = 0;
    stbi_uc *pixels =
        stbi_load_from_memory(bytes, (int)content->size, &width, &height, &channels, 4);
    if (!pixels) {
        return fail_as_stb_did(error);
    }
    *image =
        (kw_image){width, height, (kw_color *)pixels}; /* from malloc, as kw_image_free needs */
    return KW_OK;
}

static kw_status load(const char *path, const size_t *pixels_held, kw_image *image,
                      kw_error *error) {
    *image = (kw_image){0};
    KWI_TRY(kwi_check_path(path, error));
    kwi_buffer content = {0};
    kw_status status = kwi_system_read(path, &content, error);
    if (status == KW_OK) {
        status = decode(&content, pixels_held, image, error);
    }
    kwi_buffer_free(&content);
    return kwi_in_file(status, kwi_input_name(path), error);
}

kw_status kw_image_load(const char *path, kw_image *image, kw_error *error) {
    return load(path, NULL, image, error);
}

kw_status kwi_texture_image_load(const char *path, size_t pixels_held, kw_image *image,
                                 kw_error *error) {
    return load(path, &pixels_held, image, error);
}
