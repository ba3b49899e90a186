#include "io/text/decode.h"

#include "cpu/base/array.h"
#include "io/system/system.h"

#include <string.h>

/* Whether the text starts with ASCII characters at `parity` and zeros between them. */
static bool is_wide_ascii(const char *bytes, size_t size, size_t parity) {
    for (size_t i = 0; i < 8; i++) {
        if (i == size || (i % 2 == parity ? (signed char)bytes[i] < '\t' : bytes[i] != 0)) {
            return false;
        }
    }
    return true;
}

const char *kwi_detect_encoding(const char *bytes, size_t size, size_t *mark_size) {
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } marks[] = {
        {"\xef\xbb\xbf", 3, "UTF-8"},    {"\xff\xfe\0\0", 4, "UTF-32LE"},
        {"\0\0\xfe\xff", 4, "UTF-32BE"}, {"\xff\xfe", 2, "UTF-16LE"},
        {"\xfe\xff", 2, "UTF-16BE"},
    };
    for (size_t i = 0; i < KWI_COUNT_OF(marks); i++) {
        if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0) {
            *mark_size = marks[i].size;
            return marks[i].encoding;
        }
    }
    *mark_size = 0;
    if (is_wide_ascii(bytes, size, 0)) {
        return "UTF-16LE";
    }
    return is_wide_ascii(bytes, size, 1) ? "UTF-16BE" : NULL;
}

/* The length of the well-formed character at `at`, or 0. */
static size_t character_length(const unsigned char *at, size_t left) {
    if (at[0] < 0x80) {
        return 1;
    }
    const size_t length = 2U + (at[0] >= 0xe0) + (at[0] >= 0xf0);
    if (at[0] < 0xc2 || at[0] > 0xf4 || length > left) {
        return 0;
    }
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80) {
            return 0;
        }
    }
    const unsigned head = (unsigned)at[0] << 8 | at[1];
    const bool overlong = (head >= 0xe080 && head < 0xe0a0) || (head >= 0xf080 && head < 0xf090);
    const bool surrogate = head >= 0xeda0 && head < 0xee00;
    return overlong || surrogate || head >= 0xf490 ? 0 : length;
}

uint32_t kwi_next_character(const char **at, const char *end) {
    const unsigned char *bytes = (const unsigned char *)*at;
    const size_t length = character_length(bytes, (size_t)(end - *at));
    *at += length ? length : 1;
    if (length <= 1) {
        return length ? bytes[0] : KWI_REPLACEMENT_CHARACTER;
    }
    uint32_t character = bytes[0] & 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        character = character << 6 | (bytes[i] & 0x3fU);
    }
    return character;
}

bool kwi_is_utf8(const char *bytes, size_t size) {
    for (size_t at = 0, length = 0; at < size; at += length) {
        length = character_length((const unsigned char *)bytes + at, size - at);
        if (length == 0) {
            return false;
        }
    }
    return true;
}

/* iconv lets through what lies past U+10FFFF. */
static void replace_broken_utf8(const char *bytes, size_t size, kwi_buffer *out) {
    kwi_buffer_add(out, "", 0);
    for (size_t at = 0; at < size;) {
        const size_t length = character_length((const unsigned char *)bytes + at, size - at);
        kwi_buffer_add(out, length ? bytes + at : KWI_REPLACEMENT,
                       length ? length : strlen(KWI_REPLACEMENT));
        at += length ? length : 1;
    }
}

kw_status kwi_decode(const char *bytes, size_t size, const char *encoding, kwi_buffer *out,
                     kw_error *error) {
    if (strcmp(encoding, "UTF-8") == 0) {
        replace_broken_utf8(bytes, size, out);
        return kwi_buffer_status(out, error);
    }
    return kwi_system_decode(bytes, size, encoding, out, error);
}
