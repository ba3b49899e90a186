/* The small parsers: numbers, colours, encodings, the recognition of formats, and the framing of
 * STEP and IGES. */
#include "fuzz/harness.h"

#include "cpu/base/array.h"
#include "io/text/decode.h"
#include "io/text/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The C library is the reference. It gets just the text that our parser took. */
static void check_numbers(const char *text, size_t size) {
    double real = 0, again = 0;
    const char *end = kwi_parse_double(text, text + size, &real);
    char *taken = end ? strndup(text, (size_t)(end - text)) : NULL;
    require(!taken || real == strtod(taken, NULL), "a number is correctly rounded", taken);
    free(taken);
    if (end && isfinite(real)) {
        const kwi_number_text printed = kwi_format_number(real);
        kwi_parse_double(printed.text, printed.text + strlen(printed.text), &again);
        require(again == real, "a printed number reads back", printed.text);
    }
    int64_t whole = 0;
    end = kwi_parse_integer(text, text + size, &whole);
    taken = end ? strndup(text, (size_t)(end - text)) : NULL;
    require(!taken || whole == strtoll(taken, NULL, 10), "an integer is exact", taken);
    free(taken);
}

static void check_words(const char *text, size_t size) {
    char *word = strndup(text, size);
    kw_error error = {0};
    kw_color color;
    kw_format format;
    if (word) {
        check_outcome(kw_color_parse(word, &color, &error), &error);
        check_outcome(kw_format_parse(word, &format, &error), &error);
    }
    free(word);
}

static void check_decoding(const char *text, size_t size) {
    static const char *const pages[] = {"UTF-8", "CP1252", "CP932", "CP1258"};
    size_t mark_size = 0;
    const char *found = kwi_detect_encoding(text, size, &mark_size);
    const char *encoding = found ? found : pages[size % KWI_COUNT_OF(pages)];
    kwi_buffer out = {0};
    kw_error error = {0};
    require(kwi_decode(text + mark_size, size - mark_size, encoding, &out, &error) == KW_OK,
            "any bytes can be decoded", error.message);
    require(out.size == 0 || kwi_is_utf8(out.bytes, out.size), "decoding gives UTF-8", encoding);
    kwi_buffer_free(&out);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    check_numbers((const char *)bytes, size);
    check_words((const char *)bytes, size);
    check_decoding((const char *)bytes, size);
    load_and_check(bytes, size, KW_FORMAT_AUTO);
    load_and_check(bytes, size, KW_FORMAT_STEP);
    load_and_check(bytes, size, KW_FORMAT_IGES);
    return 0;
}
