/* From the rows of a table to points. */
#include "io/points/points.h"
#include "io/points/table.h"
#include "io/text/decode.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_WARNINGS = 10,
    MAX_NAMES = 8
};

typedef struct parser {
    const kwi_reader *reader;
    kw_points *points;
    kwi_runs *runs;
    kwi_slice curve, part; /* of the last run */
    kwi_slice last_point;  /* its line */
    kwi_lines lines;
    kwi_layout layout;
    size_t left_out, last_line;
    char mark; /* the decimal one, since `mark_line` */
    size_t mark_line;
    bool is_mark_sure; /* a number shows that it does not group thousands */
} parser;

/* For "%.*s". */
#define SHOWN(text) (int)((text).end - (text).at > 60 ? 60 : (text).end - (text).at), (text).at

static kw_status leave_out(parser *in, const char *cause) {
    if (in->reader->options.strict) {
        return KWI_FAIL(in->reader->error, KW_ERROR_FORMAT, "line %zu: \"%.*s\" %s",
                        in->lines.number, SHOWN(in->lines.line), cause);
    }
    if (in->left_out++ < MAX_WARNINGS) {
        kwi_warn(in->reader, "line %zu: left out \"%.*s\", which %s", in->lines.number,
                 SHOWN(in->lines.line), cause);
    }
    return KW_OK;
}

/* Such as 1,234, but not 0,234 or 1234,567. */
static bool could_be_thousands(kwi_slice field, kwi_cell cell) {
    const size_t size = (size_t)(field.end - field.at);
    return size > 4 && field.end[-4] == ',' && fabs(cell.value) >= 1 && fabs(cell.value) < 1000;
}

static kw_status check_mark(parser *in, kwi_slice field, kwi_cell cell) {
    if (!cell.mark) {
        return KW_OK;
    }
    if (!in->mark) {
        in->mark = cell.mark;
        in->mark_line = in->lines.number;
    }
    in->is_mark_sure = in->is_mark_sure || !could_be_thousands(field, cell);
    if (cell.mark != in->mark) {
        return KWI_FAIL(in->reader->error, KW_ERROR_FORMAT,
                        "line %zu: \"%.*s\" has '%c' where line %zu has '%c': use one decimal "
                        "mark, and none between thousands",
                        in->lines.number, SHOWN(field), cell.mark, in->mark_line, in->mark);
    }
    return KW_OK;
}

static bool has_extra_number(const parser *in, const kwi_row *row) {
    return row->count > in->layout.width &&
           kwi_cell_read(row->fields[in->layout.width], in->layout.separator).kind ==
               KWI_CELL_NUMBER;
}

static kwi_slice field_at(const parser *in, const kwi_row *row, size_t column) {
    return column < row->count ? row->fields[column]
                               : (kwi_slice){in->lines.line.end, in->lines.line.end};
}

/* Starts a run, unless the row belongs to the last one. */
static kw_status join_run(parser *in, const kwi_row *row) {
    const kwi_slice curve = field_at(in, row, in->layout.curve);
    const kwi_slice part = field_at(in, row, in->layout.part);
    if (in->curve.at && kwi_slices_match(curve, in->curve) && kwi_slices_match(part, in->part)) {
        return KW_OK;
    }
    in->curve = curve;
    in->part = part;
    const kwi_run run = {kw_points_count(in->points), in->lines.number,
                         field_at(in, row, in->layout.name), field_at(in, row, in->layout.layer)};
    return KWI_PUSH(in->runs->list, run) ? KW_OK : KWI_NO_MEMORY(in->reader->error);
}

static kw_status read_row(parser *in, const kwi_row *row) {
    const int dimension = in->layout.dimension;
    kwi_slice fields[3];
    kwi_cell cells[3];
    int kinds[KWI_CELL_BROKEN + 1] = {0};
    for (int c = 0; c < dimension; c++) {
        fields[c] = field_at(in, row, in->layout.columns[c]);
        cells[c] = kwi_cell_read(fields[c], in->layout.separator);
        kinds[cells[c].kind]++;
    }
    const bool is_first = in->points->values.count == 0;
    const bool may_be_title = is_first && !in->layout.header_line;
    if ((may_be_title && (kinds[KWI_CELL_WORD] > 0 || row->count == 1)) ||
        (is_first && kinds[KWI_CELL_WORD] == dimension)) {
        return KW_OK; /* a title, a count or units */
    }
    if (!is_first && kwi_row_is_summary(&in->lines, row, &in->layout, in->last_point)) {
        return leave_out(in, "sums up other rows");
    }
    for (int c = 0; c < dimension; c++) {
        if (cells[c].kind == KWI_CELL_BROKEN && row->count > 1) {
            return KWI_FAIL(in->reader->error, KW_ERROR_FORMAT,
                            "line %zu: %c is \"%.*s\", which is not a finite number",
                            in->lines.number, "xyz"[c], SHOWN(fields[c]));
        }
    }
    if (kinds[KWI_CELL_NUMBER] < dimension) {
        return leave_out(in, kinds[KWI_CELL_NUMBER] ? "lacks a coordinate" : "is not a point");
    }
    if (has_extra_number(in, row)) {
        return may_be_title ? leave_out(in, "has more numbers than the other rows")
                            : KWI_FAIL(in->reader->error, KW_ERROR_FORMAT,
                                       "line %zu: \"%.*s\" has %zu fields, where the table has %zu",
                                       in->lines.number, SHOWN(in->lines.line), row->count,
                                       in->layout.width);
    }
    KWI_TRY(join_run(in, row));
    for (int c = 0; c < dimension; c++) {
        KWI_TRY(check_mark(in, fields[c], cells[c]));
        if (!KWI_PUSH(in->points->values, cells[c].value)) {
            return KWI_NO_MEMORY(in->reader->error);
        }
    }
    in->last_line = in->lines.number;
    in->last_point = in->lines.line;
    return KW_OK;
}

static bool starts_with_row_numbers(const kw_points *points) {
    const double *values = points->values.items;
    const size_t count = kw_points_count(points);
    bool counts = points->dimension == 3 && count > 3 && (values[0] == 0 || values[0] == 1);
    for (size_t i = 1; counts && i < count; i++) {
        counts = values[3 * i] == values[0] + (double)i;
    }
    return counts;
}

static void report_unread(const parser *in) {
    const kwi_row *unread = &in->layout.unread;
    char names[MAX_NAMES * 64 + 1] = "";
    for (size_t i = 0; i < unread->count && i < MAX_NAMES; i++) {
        const size_t length = strlen(names);
        (void)snprintf(names + length, sizeof names - length, "%s\"%.*s\"", i ? ", " : "",
                       SHOWN(unread->fields[i]));
    }
    kwi_warn(in->reader, "left out the column%s %s%s%s%s", unread->count > 1 ? "s" : "", names,
             unread->count > MAX_NAMES ? " and others" : "",
             in->layout.has_weights ? "; a point list has no weights, but a scene file does" : "",
             in->layout.dimension == 2 ? "; the points are 2D, and a column named z would be read"
                                       : "");
}

static kw_status report_ambiguities(const parser *in) {
    if (in->left_out > MAX_WARNINGS) {
        kwi_warn(in->reader, "left out %zu rows in all", in->left_out);
    }
    if (in->mark == ',' && !in->is_mark_sure && in->layout.separator != ';') {
        return KWI_FAIL(in->reader->error, KW_ERROR_FORMAT,
                        "line %zu: the commas could mark decimals or thousands: use decimal "
                        "points, or semicolons between the columns",
                        in->mark_line);
    }
    if (in->layout.unread.count > 0) {
        report_unread(in);
    }
    if (!in->layout.is_polyline &&
        kwi_ends_in_sums(in->points->values.items, kw_points_count(in->points),
                         in->points->dimension)) {
        kwi_warn(in->reader,
                 "line %zu: \"%.*s\" is the sum of the rows above, but was read as a point; put # "
                 "before it if it is a total",
                 in->last_line, SHOWN(in->last_point));
    }
    if (!in->layout.is_named && starts_with_row_numbers(in->points)) {
        kwi_warn(in->reader, "the first column counts the rows, but was read as x; a header such "
                             "as id,x,y or x,y,z settles it");
    }
    return KW_OK;
}

/* Counting takes a small part of the time that parsing would. A row and its end are two bytes. */
static kw_status check_row_count(const kwi_reader *reader) {
    size_t rows = 0;
    bool in_row = false;
    for (size_t i = 0; reader->size / 2 >= KW_MAX_POINTS && i < reader->size; i++) {
        const char letter = reader->bytes[i];
        const bool is_text = letter != '\n' && letter != '\r';
        rows += is_text && !in_row;
        in_row = is_text;
    }
    return rows <= KW_MAX_POINTS
               ? KW_OK
               : KWI_FAIL(reader->error, KW_ERROR_LIMIT, "%zu rows are past the limit of %d", rows,
                          KW_MAX_POINTS);
}

static kw_status parse_utf8(const kwi_reader *reader, kw_points *points, kwi_runs *runs) {
    parser in = {.reader = reader,
                 .points = points,
                 .runs = runs,
                 .lines = kwi_lines_start(reader->bytes, reader->size)};
    if (memchr(reader->bytes, 0, (size_t)(in.lines.rest.end - reader->bytes))) {
        return KWI_FAIL(reader->error, KW_ERROR_FORMAT, "this is a binary file, not a point list");
    }
    KWI_TRY(check_row_count(reader));
    KWI_TRY(kwi_find_layout(in.lines, &in.layout, reader->error));
    points->dimension = in.layout.dimension;
    runs->are_polylines = in.layout.is_polyline;
    kwi_row row;
    while (kwi_lines_next(&in.lines)) {
        kwi_row_split(in.lines.line, in.layout.separator, &row);
        if (!in.lines.is_comment && in.lines.number > in.layout.header_line && row.count > 0) {
            KWI_TRY(read_row(&in, &row));
        }
    }
    if (points->values.count == 0) {
        return KWI_FAIL(reader->error, KW_ERROR_FORMAT, "no row has all its coordinates");
    }
    KWI_TRY(report_ambiguities(&in));
    const bool may_be_airfoil = points->dimension == 2 && runs->list.count == 1;
    return may_be_airfoil ? kwi_points_normalize_airfoil(reader, in.last_line, points) : KW_OK;
}

/* Only words and no-break spaces differ between code pages, so the commonest will do. */
kw_status kwi_points_parse(kwi_reader reader, kwi_buffer *decoded, kw_points *points,
                           kwi_runs *runs) {
    if (!reader.is_utf8 && !kwi_is_utf8(reader.bytes, reader.size)) {
        KWI_TRY(kwi_decode(reader.bytes, reader.size, "CP1252", decoded, reader.error));
        reader.bytes = decoded->bytes;
        reader.size = decoded->size;
    }
    return parse_utf8(&reader, points, runs);
}

/* Most of the first lines start with a number, or are rows under a header that names x and y. */
bool kwi_points_recognise(const char *bytes, size_t size) {
    kwi_lines lines = kwi_lines_start(bytes, size < KWI_SNIFF_SIZE ? size : KWI_SNIFF_SIZE);
    kwi_layout layout;
    const bool is_table = kwi_find_layout(lines, &layout, NULL) == KW_OK;
    size_t seen = 0, numeric = 0;
    kwi_row row;
    while (layout.separator && kwi_lines_next(&lines)) {
        kwi_row_split(lines.line, layout.separator, &row);
        seen += !lines.is_comment && row.count > 0;
        numeric += row.count >= 2 &&
                   kwi_cell_read(row.fields[0], layout.separator).kind == KWI_CELL_NUMBER;
    }
    return (is_table && layout.is_named) || 2 * numeric > seen;
}
