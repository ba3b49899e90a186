/* PNG in memory, for the formats that embed one. */
#ifndef KNOTWORK_IO_IMAGE_SAVE_H
#define KNOTWORK_IO_IMAGE_SAVE_H

#include <knotwork/core.h>

/* The caller frees the bytes. NULL if memory runs out. */
uint8_t *kwi_encode_png(const kw_image *image, size_t *size);

#endif
