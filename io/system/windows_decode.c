/* Text encodings on Windows, which knows them by the numbers of their code pages. */
#include "io/system/system.h"

#include "cpu/base/array.h"

#define WIN32_LEAN_AND_MEAN
#include <string.h>
#include <windows.h>

/* 0 if it has none. */
static UINT code_page_of(const char *encoding) {
    static const struct {
        const char *start;
        UINT base; /* to which the number after the start is added */
    } names[] = {{"CP", 0},        {"ISO8859-", 28590}, {"ISO-8859-", 28590}, {"ASCII", 20127},
                 {"BIG5", 950},    {"GB2312", 936},     {"GBK", 936},         {"JOHAB", 1361},
                 {"KSC5601", 949}, {"MACINTOSH", 10000}};
    for (size_t i = 0; i < KWI_COUNT_OF(names); i++) {
        const size_t length = strlen(names[i].start);
        if (_strnicmp(encoding, names[i].start, length) == 0) {
            const UINT page = names[i].base + (UINT)strtoul(encoding + length, NULL, 10);
            return page > CP_THREAD_ACP && IsValidCodePage(page) ? page : 0;
        }
    }
    return 0;
}

/* UTF-16 or UTF-32 in either order of bytes, as the system's own UTF-16. */
static int widen_units(const unsigned char *bytes, size_t size, const char *encoding,
                       wchar_t *wide) {
    const size_t unit = encoding[4] == '3' ? 4 : 2;
    int count = 0;
    for (; size >= unit; bytes += unit, size -= unit) {
        uint32_t code = 0;
        for (size_t i = 0; i < unit; i++) {
            code = code << 8 | bytes[encoding[6] == 'B' ? i : unit - 1 - i];
        }
        code = code > 0x10ffff || (unit == 4 && code >> 11 == 0xd800 >> 11) ? 0xfffd : code;
        if (code > 0xffff) {
            wide[count++] = (wchar_t)(0xd800 + ((code - 0x10000) >> 10));
            code = 0xdc00 + (code & 0x3ff);
        }
        wide[count++] = (wchar_t)code;
    }
    if (size > 0) {
        wide[count++] = 0xfffd;
    }
    return count;
}

kw_status kwi_system_decode(const char *bytes, size_t size, const char *encoding, kwi_buffer *out,
                            kw_error *error) {
    const bool is_unicode =
        strncmp(encoding, "UTF-16", 6) == 0 || strncmp(encoding, "UTF-32", 6) == 0;
    const UINT page = code_page_of(encoding);
    if (!is_unicode && !page) {
        return KWI_FAIL(error, KW_ERROR_FORMAT, "the encoding %s is unknown", encoding);
    }
    /* No byte gives more than one unit of UTF-16, nor a unit more than three bytes of UTF-8. */
    if (size > INT_MAX / 3) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "is too large for Windows to convert from %s",
                        encoding);
    }
    wchar_t *wide = malloc((size + 1) * sizeof *wide);
    if (!wide) {
        return KWI_NO_MEMORY(error);
    }
    const int count = is_unicode ? widen_units((const unsigned char *)bytes, size, encoding, wide)
                                 : MultiByteToWideChar(page, 0, bytes, (int)size, wide, (int)size);
    if (kwi_buffer_reserve(out, 3 * (size_t)count + 1)) {
        out->size += (size_t)WideCharToMultiByte(CP_UTF8, 0, wide, count, out->bytes + out->size,
                                                 3 * count, NULL, NULL);
        out->bytes[out->size] = '\0';
    }
    free(wide);
    return kwi_buffer_status(out, error);
}
