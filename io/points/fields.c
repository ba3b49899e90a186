/* Lines, fields and numbers, as spreadsheets and people write them. */
#include "io/points/table.h"

#include "io/text/ascii.h"
#include "io/text/number.h"

#include <math.h>
#include <string.h>

static bool is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

/* The size of the blank at `at`, which may be a no-break space or a stray byte-order mark. */
static size_t blank_size(const char *at, const char *end) {
    if (at == end || (unsigned char)*at < 0x80) {
        return at < end && kwi_is_space(*at);
    }
    if (kwi_starts_with(at, end, "\xe2\x80\xaf") || kwi_starts_with(at, end, "\xef\xbb\xbf")) {
        return 3;
    }
    return kwi_starts_with(at, end, "\xc2\xa0") ? 2 : 0;
}

static kwi_slice trimmed(kwi_slice text) {
    for (size_t size = 0; (size = blank_size(text.at, text.end)) > 0;) {
        text.at += size;
    }
    for (size_t size = 1; size <= 3 && size <= (size_t)(text.end - text.at); size++) {
        if (blank_size(text.end - size, text.end) == size) {
            text.end -= size;
            size = 0;
        }
    }
    return text;
}

kwi_lines kwi_lines_start(const char *bytes, size_t size) {
    while (size > 0 &&
           (bytes[size - 1] == 0 || bytes[size - 1] == 0x1a || kwi_is_space(bytes[size - 1]))) {
        size--; /* padding, and the end mark of DOS */
    }
    return (kwi_lines){.rest = {bytes, bytes + size}};
}

/* Such as #DIV/0!, which is a cell and no comment. */
static bool is_spreadsheet_error(kwi_slice text) {
    kwi_slice cell = {text.at, text.at};
    while (cell.end < text.end && !is_one_of(*cell.end, ",;|\t ")) {
        cell.end++;
    }
    return *cell.at == '#' && cell.end - cell.at > 3 &&
           (is_one_of(cell.end[-1], "!?") || kwi_slice_is(cell, "#n/a"));
}

bool kwi_lines_next(kwi_lines *lines) {
    while (lines->rest.at < lines->rest.end) {
        const char *start = lines->rest.at, *at = start, *end = lines->rest.end;
        while (at < end && *at != '\n' && *at != '\r') {
            at++;
        }
        lines->line = (kwi_slice){start, at};
        lines->rest.at = at + (kwi_starts_with(at, end, "\r\n") ? 2 : at < end);
        lines->number++;
        const kwi_slice text = trimmed(lines->line);
        if (text.at == text.end) {
            continue;
        }
        const bool slashes = kwi_starts_with(text.at, text.end, "//");
        lines->is_comment = slashes || (is_one_of(*text.at, "#%!") && !is_spreadsheet_error(text));
        if (lines->is_comment) {
            lines->line.at = text.at + 1 + slashes;
        }
        return true;
    }
    return false;
}

/* A row may be a tuple, such as "(1, 2),". */
static kwi_slice without_brackets(kwi_slice line) {
    const kwi_slice text = trimmed(line);
    if (text.end - text.at < 3 || !is_one_of(*text.at, "([{")) {
        return line;
    }
    const char *close = text.at;
    while (close < text.end && !is_one_of(*close, ")]}")) {
        close++;
    }
    const bool whole = text.end - close == 1 || (text.end - close == 2 && close[1] == ',');
    return whole ? (kwi_slice){text.at + 1, close} : line;
}

/* Takes the field at the start of `rest`, and the separator after it. */
static kwi_slice take_field(kwi_slice *rest, char separator) {
    const char *at = rest->at, *end = rest->end;
    while (blank_size(at, end) && (separator == ' ' || *at != separator)) {
        at += blank_size(at, end);
    }
    const char *start = at;
    for (bool quoted = false; at < end; at++) {
        if (*at == '"' && *start == '"') {
            quoted = !quoted;
        } else if (!quoted && (separator == ' ' ? blank_size(at, end) > 0 : *at == separator)) {
            break;
        }
    }
    rest->at = at + (at < end && separator != ' ');
    const kwi_slice field = trimmed((kwi_slice){start, at});
    if (field.end - field.at >= 2 && (*field.at == '"' || *field.at == '\'') &&
        field.end[-1] == *field.at) {
        return trimmed((kwi_slice){field.at + 1, field.end - 1});
    }
    return field;
}

void kwi_row_split(kwi_slice line, char separator, kwi_row *row) {
    line = without_brackets(line);
    row->count = 0;
    for (size_t i = 0; i < KWI_MAX_FIELDS && line.at < line.end; i++) {
        const kwi_slice field = row->fields[i] = take_field(&line, separator);
        if (separator == ' ' && i > 0 && field.at < field.end && *field.at == '#') {
            break;
        }
        row->count = field.at < field.end ? i + 1 : row->count;
    }
}

bool kwi_slice_is(kwi_slice text, const char *words) {
    while (*words) {
        const size_t length = strcspn(words, "|");
        bool same = length == (size_t)(text.end - text.at);
        for (size_t i = 0; same && i < length; i++) {
            same = kwi_lower(text.at[i]) == (unsigned char)words[i];
        }
        if (same) {
            return true;
        }
        words += length + (words[length] == '|');
    }
    return false;
}

static bool is_group(const char *at, const char *end) {
    return end - at >= 3 && kwi_is_digit(at[0]) && kwi_is_digit(at[1]) && kwi_is_digit(at[2]) &&
           (end - at == 3 || !kwi_is_digit(at[3]));
}

/* The last point or comma is the decimal mark, unless it occurs twice and so groups thousands. */
static char decimal_mark(kwi_slice field) {
    char mark = 0;
    for (const char *at = field.at; at < field.end; at++) {
        if (*at == '.' || *at == ',') {
            mark = *at;
        }
    }
    size_t count = 0;
    for (const char *at = field.at; at < field.end; at++) {
        count += *at == mark;
    }
    if (mark && count > 1) {
        return mark == '.' ? ',' : '.';
    }
    return mark;
}

/* Reads decimal commas, groups of thousands, the typographic minus and Fortran's D exponent. */
static bool read_respelled(kwi_slice field, char separator, kwi_cell *cell) {
    char text[128];
    size_t size = 0;
    bool is_whole_part = true;
    cell->mark = decimal_mark(field);
    for (const char *at = field.at; at < field.end; at++) {
        /* Between commas, a blank is more likely the true separator. */
        const size_t blank = separator == ',' || *at == '\t' ? 0 : blank_size(at, field.end);
        const size_t gap = blank ? blank : *at != cell->mark && is_one_of(*at, ".,'");
        if (size == sizeof text) {
            return false;
        }
        if (gap && is_whole_part && size > 0 && kwi_is_digit(text[size - 1]) &&
            is_group(at + gap, field.end)) {
            at += gap - 1;
        } else if (kwi_starts_with(at, field.end, "\xe2\x88\x92")) {
            text[size++] = '-';
            at += 2;
        } else if (cell->mark && *at == cell->mark) {
            text[size++] = '.';
            is_whole_part = false;
        } else if (*at == '.') {
            return false;
        } else {
            text[size++] = (char)(kwi_lower(*at) == 'd' ? 'e' : *at);
        }
    }
    return size > 0 && kwi_parse_double(text, text + size, &cell->value) == text + size;
}

kwi_cell kwi_cell_read(kwi_slice field, char separator) {
    kwi_cell cell = {KWI_CELL_NUMBER, 0, 0};
    /* Airfoil tables put estimates in brackets. In a spreadsheet those might mean a minus. */
    if (separator == ' ' && field.end - field.at > 2 && *field.at == '(' && field.end[-1] == ')') {
        field = (kwi_slice){field.at + 1, field.end - 1};
    }
    if (kwi_parse_double(field.at, field.end, &cell.value) == field.end) {
        cell.mark = memchr(field.at, '.', (size_t)(field.end - field.at)) ? '.' : 0;
    } else if (!read_respelled(field, separator, &cell)) {
        while (field.at < field.end && is_one_of(*field.at, "+-.(?")) {
            field.at++;
        }
        if (field.at == field.end || kwi_slice_is(field, "na|n/a|#n/a|null|none")) {
            return (kwi_cell){.kind = KWI_CELL_MISSING};
        }
        const bool broken = kwi_is_digit(*field.at) || kwi_slice_is(field, "nan|inf|infinity");
        return (kwi_cell){.kind = broken ? KWI_CELL_BROKEN : KWI_CELL_WORD};
    }
    cell.kind = isfinite(cell.value) ? KWI_CELL_NUMBER : KWI_CELL_BROKEN;
    return cell;
}
