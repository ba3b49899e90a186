#include "io/dxf/groups.h"

#include "cpu/base/array.h"
#include "io/text/ascii.h"
#include "io/text/number.h"

#include <math.h>
#include <string.h>

typedef enum value_type {
    TEXT,
    CHUNK,
    REAL,
    INT8,
    INT16,
    INT32,
    INT64,
} value_type;

static const char binary_mark[] = "AutoCAD Binary DXF\r\n\x1a"; /* with its zero byte */

static value_type type_of(int code) {
    static const struct {
        int last;
        value_type type;
    } ranges[] = {{9, TEXT},     {59, REAL},   {79, INT16},   {89, TEXT},   {99, INT32},
                  {109, TEXT},   {149, REAL},  {159, TEXT},   {169, INT64}, {179, INT16},
                  {209, TEXT},   {239, REAL},  {269, TEXT},   {289, INT16}, {299, INT8},
                  {309, TEXT},   {319, CHUNK}, {369, TEXT},   {389, INT16}, {399, TEXT},
                  {409, INT16},  {419, TEXT},  {429, INT32},  {439, TEXT},  {459, INT32},
                  {469, REAL},   {1003, TEXT}, {1004, CHUNK}, {1009, TEXT}, {1059, REAL},
                  {1070, INT16}, {1071, INT32}};
#pragma GCC unroll 32
    for (size_t i = 0; i < KWI_COUNT_OF(ranges); i++) {
        if (code <= ranges[i].last) {
            return ranges[i].type;
        }
    }
    return TEXT;
}

bool kwi_dxf_same(dxf_text a, dxf_text b) {
    if (a.length != b.length) {
        return false;
    }
    size_t i = 0;
    while (i < a.length && kwi_lower(a.start[i]) == kwi_lower(b.start[i])) {
        i++;
    }
    return i == a.length;
}

dxf_stream kwi_dxf_stream(const char *bytes, size_t size) {
    dxf_stream stream = {.start = bytes, .at = bytes, .end = bytes + size};
    if (size >= sizeof binary_mark && memcmp(bytes, binary_mark, sizeof binary_mark) == 0) {
        stream.binary = true;
        stream.at += sizeof binary_mark;
        /* Codes grew from one byte to two in R13. The first is 0, or 999 for a comment. */
        stream.wide_codes =
            stream.end - stream.at > 1 && (stream.at[1] == 0 || stream.at[1] == 999 >> 8);
    }
    return stream;
}

const char *kwi_dxf_place_unit(const dxf_stream *stream) {
    return stream->binary ? "byte" : "line";
}

/* Skips eight bytes at a time to the next that is no higher than CR. Only the lowest byte that
 * borrows is sure to be one. */
static inline const char *find_line_end(const char *at, const char *end) {
    while (end - at >= 8) {
        const uint64_t bytes = kwi_eight_bytes(at);
        const uint64_t low = (bytes - KWI_EACH_BYTE('\r' + 1)) & ~bytes & KWI_EACH_BYTE(128);
        if (low) {
            at += __builtin_ctzll(low) / 8;
            break;
        }
        at += 8;
    }
    while (at < end && *at != '\n' && *at != '\r') {
        at++;
    }
    return at;
}

/* A line ends with LF, with CR, or with any number of CRs and then LF. */
static inline dxf_text next_line(dxf_stream *stream) {
    const char *start = stream->at, *end = stream->end;
    while (start < end && (*start == ' ' || *start == '\t')) {
        start++;
    }
    const char *stop = find_line_end(start, end);
    const char *feed = stop;
    while (feed < end && *feed == '\r' && feed - stop < 4) {
        feed++;
    }
    stream->at = feed < end && *feed == '\n' ? feed + 1 : stop + (stop < end);
    stream->line++;
    while (stop > start && (unsigned char)stop[-1] <= ' ') {
        stop--;
    }
    return (dxf_text){start, (size_t)(stop - start)};
}

dxf_text kwi_dxf_untrimmed(const dxf_stream *stream, dxf_text text) {
    const char *start = text.start, *stop = start + text.length;
    if (stream->binary ||
        (uintptr_t)start - (uintptr_t)stream->start > (uintptr_t)(stream->end - stream->start)) {
        return text;
    }
    while (start > stream->start && (start[-1] == ' ' || start[-1] == '\t')) {
        start--;
    }
    while (stop < stream->end && (*stop == ' ' || *stop == '\t')) {
        stop++;
    }
    return (dxf_text){start, (size_t)(stop - start)};
}

/* Some writers follow their locale, and put a comma for the point. */
static double number_in(dxf_text text) {
    double value = NAN;
    const char *end = text.start + text.length, *stop = kwi_parse_double(text.start, end, &value);
    char copy[64];
    if (stop && stop < end && *stop == ',' && text.length <= sizeof copy) {
        memcpy(copy, text.start, text.length);
        copy[stop - text.start] = '.';
        const bool whole = kwi_parse_double(copy, copy + text.length, &value) == copy + text.length;
        return whole ? value : NAN;
    }
    return stop == end ? value : NAN;
}

/* The usual line of a code: spaces, up to four digits, and LF or CR LF before more of the file. */
static bool take_plain_code(dxf_stream *stream, int *code) {
    const char *at = stream->at;
    if (stream->end - at < 12) {
        return false;
    }
    while (*at == ' ' && at < stream->at + 4) {
        at++;
    }
    const char *first = at;
    int value = 0;
    for (; kwi_is_digit(*at) && at < first + 4; at++) {
        value = 10 * value + (*at - '0');
    }
    const char *feed = at + (*at == '\r');
    if (at == first || *feed != '\n') {
        return false;
    }
    *code = value;
    stream->at = feed + 1;
    stream->line++;
    return true;
}

/* The usual line of a number: nothing after it, and LF or CR LF before more of the file. */
static bool take_plain_number(dxf_stream *stream, dxf_group *group) {
    const char *at = stream->at, *end = stream->end, *stop = at + 1;
    if (end - at > 1 && kwi_is_digit(*at) && *stop <= '\r') { /* as most flags and heights are */
        group->number = *at - '0';
    } else {
        stop = kwi_parse_double(at, end, &group->number);
    }
    if (!stop || end - stop < 2 || stop[*stop == '\r'] != '\n') {
        return false;
    }
    group->text = (dxf_text){at, (size_t)(stop - at)};
    stream->at = stop + (*stop == '\r') + 1;
    stream->line++;
    return true;
}

/* Leaves the code as it is at the end of the file. */
static kw_status take_any_code(dxf_stream *stream, dxf_group *group, kw_error *error) {
    dxf_text line = next_line(stream);
    while (line.length == 0 && stream->at < stream->end) {
        line = next_line(stream);
    }
    group->place = stream->line;
    if (stream->at == stream->end) {
        return KW_OK;
    }
    int64_t code = 0;
    const char *end = line.start + line.length;
    if (kwi_parse_integer(line.start, end, &code) != end || code < 0 || code > INT16_MAX) {
        return KWI_FAIL(error, KW_ERROR_FORMAT, "line %zu: \"%.*s\" is not a DXF group code",
                        stream->line, DXF_SHOW(line));
    }
    group->code = (int)code;
    return KW_OK;
}

static kw_status next_text_group(dxf_stream *stream, dxf_group *group, kw_error *error) {
    if (!take_plain_code(stream, &group->code)) {
        KWI_TRY(take_any_code(stream, group, error));
    }
    if (group->code == DXF_END) {
        return KW_OK;
    }
    const bool is_number = type_of(group->code) >= REAL;
    if (!is_number || !take_plain_number(stream, group)) {
        group->text = next_line(stream);
        group->number = is_number ? number_in(group->text) : 0;
    }
    group->place = stream->line;
    return KW_OK;
}

/* Little-endian. False at the end of the file. */
static bool take_bits(dxf_stream *stream, size_t size, uint64_t *bits) {
    if ((size_t)(stream->end - stream->at) < size) {
        return false;
    }
    *bits = 0;
    for (size_t i = 0; i < size; i++) {
        *bits |= (uint64_t)(unsigned char)*stream->at++ << (8 * i);
    }
    return true;
}

static bool take_number(dxf_stream *stream, value_type type, double *number) {
    const size_t size = type == REAL ? 8 : 1U << (unsigned)(type - INT8);
    uint64_t bits = 0;
    if (!take_bits(stream, size, &bits)) {
        return false;
    }
    if (type == REAL) {
        memcpy(number, &bits, sizeof *number);
    } else {
        const uint64_t sign = UINT64_C(1) << (8 * size - 1);
        *number = (double)(bits & ~sign) - (double)(bits & sign);
    }
    return true;
}

static bool take_value(dxf_stream *stream, value_type type, dxf_group *group) {
    if (type >= REAL) {
        return take_number(stream, type, &group->number);
    }
    if (type == CHUNK) {
        uint64_t length = 0;
        const bool whole =
            take_bits(stream, 1, &length) && length <= (size_t)(stream->end - stream->at);
        stream->at += whole ? length : 0;
        return whole;
    }
    const char *stop = memchr(stream->at, 0, (size_t)(stream->end - stream->at));
    if (stop) {
        group->text = (dxf_text){stream->at, (size_t)(stop - stream->at)};
        stream->at = stop + 1;
    }
    return stop != NULL;
}

static void next_binary_group(dxf_stream *stream, dxf_group *group) {
    group->place = (size_t)(stream->at - stream->start);
    uint64_t code = 0;
    bool whole = take_bits(stream, stream->wide_codes ? 2 : 1, &code);
    if (whole && !stream->wide_codes && code == 255) {
        whole = take_bits(stream, 2, &code);
    }
    if (whole && take_value(stream, type_of((int)code), group)) {
        group->code = (int)code;
    }
}

kw_status kwi_dxf_next_group(dxf_stream *stream, dxf_group *group, kw_error *error) {
    do {
        *group = (dxf_group){.code = DXF_END, .text = {"", 0}};
        if (stream->binary) {
            next_binary_group(stream, group);
        } else {
            KWI_TRY(next_text_group(stream, group, error));
        }
    } while (group->code == 999);
    return KW_OK;
}
