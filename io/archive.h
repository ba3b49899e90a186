/* Packed files: gzip (RFC 1952) and ZIP (PKWARE's APPNOTE), the two forms that .stpZ takes. */
#ifndef KNOTWORK_IO_ARCHIVE_H
#define KNOTWORK_IO_ARCHIVE_H

#include "io/text/buffer.h"

/* Fills an empty buffer with what is packed in gzip, or with the one STEP or IGES file in a ZIP
 * archive, up to KW_MAX_UNPACKED_SIZE. It stays empty for any other bytes. The caller frees it
 * after a failure too. */
kw_status kwi_unpack(const char *packed, size_t size, kwi_buffer *content, kw_error *error);

#endif
