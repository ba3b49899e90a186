/* Text encodings on POSIX, through iconv. */
#include "io/system/system.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

/* Converts until the input ends or is broken. NULL input flushes a letter that some code pages
 * hold back in case an accent follows. */
static void convert(iconv_t converter, char **input, size_t *left, kwi_buffer *out) {
    bool full = true;
    while (full && kwi_buffer_reserve(out, (left ? *left : 0) + 16)) {
        char *output = out->bytes + out->size;
        size_t room = out->capacity - out->size - 1;
        full = iconv(converter, input, left, &output, &room) == (size_t)-1 && errno == E2BIG;
        out->size = (size_t)(output - out->bytes);
        *output = '\0';
    }
}

static size_t unit_size(const char *encoding) {
    if (strncmp(encoding, "UTF-32", 6) == 0) {
        return 4;
    }
    return strncmp(encoding, "UTF-16", 6) == 0 ? 2 : 1;
}

kw_status kwi_system_decode(const char *bytes, size_t size, const char *encoding, kwi_buffer *out,
                            kw_error *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return errno == EINVAL
                   ? KWI_FAIL(error, KW_ERROR_FORMAT, "the encoding %s is unknown", encoding)
                   : KWI_NO_MEMORY(error);
    }
    char *input = (char *)bytes; /* iconv only reads it */
    do {
        convert(converter, &input, &size, out);
        convert(converter, NULL, NULL, out);
        if (size > 0) {
            const size_t skipped = unit_size(encoding) < size ? unit_size(encoding) : size;
            kwi_buffer_add_text(out, KWI_REPLACEMENT);
            input += skipped;
            size -= skipped;
        }
    } while (size > 0 && !out->failed);
    iconv_close(converter);
    return kwi_buffer_status(out, error);
}
