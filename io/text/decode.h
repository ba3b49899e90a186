/* From any encoding to UTF-8. */
#ifndef KNOTWORK_IO_TEXT_DECODE_H
#define KNOTWORK_IO_TEXT_DECODE_H

#include "io/text/buffer.h"

/* The Unicode encoding that a byte-order mark, or the zero bytes of ASCII in UTF-16, give away, and
 * the size of the mark. NULL if there is neither. */
const char *kwi_detect_encoding(const char *bytes, size_t size, size_t *mark_size);

bool kwi_is_utf8(const char *bytes, size_t size);

#define KWI_REPLACEMENT_CHARACTER 0xfffdU

/* Takes one character of UTF-8, or one broken byte as the replacement character. `*at` is before
 * `end`. */
uint32_t kwi_next_character(const char **at, const char *end);

/* Adds the text to `out` as UTF-8, with U+FFFD for what is broken. `encoding` is a name that iconv
 * knows, such as "CP1252"; any other is KW_ERROR_FORMAT. */
kw_status kwi_decode(const char *bytes, size_t size, const char *encoding, kwi_buffer *out,
                     kw_error *error);

#endif
