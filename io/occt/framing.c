/* How STEP and IGES files start and end. OpenCASCADE takes some cut files for whole ones. */
#include "io/occt/cad.h"
#include "io/text/ascii.h"
#include "io/text/buffer.h"

#include <string.h>

enum {
    RECORD_SIZE = 80,
    SECTION_COLUMN = 72
};

/* The end of the first `word`, or NULL. */
static const char *skip_past(const char *at, const char *end, const char *word) {
    for (; at < end; at++) {
        if (*at == *word && kwi_starts_with(at, end, word)) {
            return at + strlen(word);
        }
    }
    return NULL;
}

bool kwi_step_recognise(const char *bytes, size_t size) {
    const char *end = bytes + size, *at = kwi_skip_space(bytes, end);
    while (at && kwi_starts_with(at, end, "/*")) {
        at = skip_past(at + 2, end, "*/");
        at = at ? kwi_skip_space(at, end) : NULL;
    }
    return at && kwi_starts_with(at, end, "ISO-10303-21");
}

kw_status kwi_step_check_framing(const kwi_reader *reader) {
    if (!kwi_step_recognise(reader->bytes, reader->size)) {
        return KWI_FAIL(reader->error, KW_ERROR_FORMAT,
                        "this is not a STEP file, which starts with ISO-10303-21;");
    }
    const char *end = skip_past(reader->bytes, reader->bytes + reader->size, "END-ISO-10303-21;");
    if (!end) {
        return KWI_FAIL(reader->error, KW_ERROR_FORMAT,
                        "the file is cut short: it lacks STEP's last line, END-ISO-10303-21;");
    }
    return KW_OK;
}

kw_status kwi_step_read(kwi_reader *reader) {
    KWI_TRY(kwi_step_check_framing(reader));
    return kwi_cad_import(reader, KW_FORMAT_STEP, reader->bytes, reader->size);
}

static bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

static size_t line_length(const char *at, const char *end) {
    const char *stop = at;
    while (stop < end && !is_line_end(*stop)) {
        stop++;
    }
    return (size_t)(stop - at);
}

/* The letter before the line number that ends an IGES record, or 0. It is sought from the end, as
 * text that was saved again in UTF-8 has more bytes than columns. */
static char section_of(const char *record, size_t length) {
    while (length > 0 && !kwi_is_digit(record[length - 1]) && length > RECORD_SIZE) {
        length--;
    }
    if (length < RECORD_SIZE || !kwi_is_digit(record[length - 1])) {
        return 0;
    }
    while (length > SECTION_COLUMN + 1 &&
           (kwi_is_digit(record[length - 1]) || record[length - 1] == ' ')) {
        length--;
    }
    return record[length - 1];
}

/* Some writers put no line ends between the records. */
static size_t record_length(const char *at, const char *end, bool has_lines) {
    return line_length(at, has_lines || end - at < RECORD_SIZE ? end : at + RECORD_SIZE);
}

static const char *skip_line_ends(const char *at, const char *end) {
    while (at < end && is_line_end(*at)) {
        at++;
    }
    return at;
}

static bool has_line_ends(const char *at, const char *end) {
    const size_t enough = 3 * RECORD_SIZE;
    return (size_t)(end - at) < enough || line_length(at, at + enough) < enough;
}

bool kwi_iges_recognise(const char *bytes, size_t size) {
    const char *end = bytes + size, *at = skip_line_ends(bytes, end);
    const char section = section_of(at, record_length(at, end, has_line_ends(at, end)));
    return section == 'S' || section == 'G';
}

/* Copies the records up to the Terminate section, one a line. */
static kw_status copy_records(const kwi_reader *reader, kwi_buffer *records) {
    const char *end = reader->bytes + reader->size, *at = skip_line_ends(reader->bytes, end);
    const bool has_lines = has_line_ends(at, end);
    for (size_t number = 1; at < end; number++) {
        const size_t length = record_length(at, end, has_lines);
        const char section = section_of(at, length), *next = skip_line_ends(at + length, end);
        if (section && strchr("SGDPT", section)) {
            /* The Start section is only a comment, and the likeliest to have too many bytes. */
            const bool is_long_comment = section == 'S' && at[SECTION_COLUMN] != 'S';
            kwi_buffer_add(records, is_long_comment ? at + length - RECORD_SIZE : at,
                           is_long_comment || at[SECTION_COLUMN] == section ? RECORD_SIZE : length);
            kwi_buffer_add(records, "\n", 1);
        } else if (next < end && kwi_skip_space(at, next) < next) {
            return KWI_FAIL(reader->error, KW_ERROR_FORMAT,
                            "record %zu lacks a section's letter and a number in columns 73 to 80",
                            number);
        }
        if (section == 'T') {
            return kwi_buffer_status(records, reader->error);
        }
        at = next;
    }
    return KWI_FAIL(reader->error, KW_ERROR_FORMAT,
                    "the file is cut short: it lacks IGES's Terminate section");
}

kw_status kwi_iges_read(kwi_reader *reader) {
    if (!kwi_iges_recognise(reader->bytes, reader->size)) {
        return KWI_FAIL(reader->error, KW_ERROR_FORMAT,
                        "this is not an IGES file in text form, which has an S in column 73");
    }
    kwi_buffer records = {0};
    kw_status status = copy_records(reader, &records);
    if (status == KW_OK) {
        status = kwi_cad_import(reader, KW_FORMAT_IGES, records.bytes, records.size);
    }
    kwi_buffer_free(&records);
    return status;
}
