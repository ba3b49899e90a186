/* Lets deflate streams (RFC 1951) be joined, so that threads can each compress a part. libdeflate
 * ends every stream, and only a walk through its codes tells where the last block lies. */
#ifndef KNOTWORK_IO_IMAGE_DEFLATE_BLOCKS_H
#define KNOTWORK_IO_IMAGE_DEFLATE_BLOCKS_H

#include <stddef.h>
#include <stdint.h>

enum {
    KWI_DEFLATE_SPARE = 16 /* bytes after a stream, which may be read and written */
};

/* Makes the last block an ordinary one, and adds an empty block that ends on a whole byte. Returns
 * the new size. The stream must be valid: this is not for what a file holds. */
size_t kwi_deflate_leave_open(uint8_t *stream, size_t size);

#endif
