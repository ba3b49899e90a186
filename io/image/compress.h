/* The data of a PNG file: an image's rows as one zlib stream (RFC 1950). */
#ifndef KNOTWORK_IO_IMAGE_COMPRESS_H
#define KNOTWORK_IO_IMAGE_COMPRESS_H

#include "cpu/base/image.h"

/* The room that `stream` must have. */
size_t kwi_compressed_rows_bound(const kw_image *image);

/* Returns the stream's size, or 0 if memory runs out. A large image is shared among the cores, and
 * gives the same bytes for any number of them. */
size_t kwi_compress_rows(const kw_image *image, uint8_t *stream);

static inline void kwi_put_big_endian(uint8_t *at, size_t value) {
    for (int i = 0; i < 4; i++) {
        at[i] = (uint8_t)(value >> (24 - 8 * i));
    }
}

#endif
