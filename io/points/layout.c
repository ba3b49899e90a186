/* Finding a table's separator, its header and the columns of its coordinates. */
#include "io/points/table.h"

#include "cpu/base/array.h"
#include "io/text/ascii.h"

enum {
    SAMPLE_LINES = 500
};

static bool next_sample(kwi_lines *lines, size_t *seen) {
    while (*seen < SAMPLE_LINES && kwi_lines_next(lines)) {
        if (!lines->is_comment) {
            ++*seen;
            return true;
        }
    }
    return false;
}

static size_t count_cells(const kwi_row *row, char separator, kwi_cell_kind kind) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        count += kwi_cell_read(row->fields[i], separator).kind == kind;
    }
    return count;
}

/* The one that gives the most rows of numbers, and then the fewest scraps of numbers. */
char kwi_find_separator(kwi_lines lines) {
    char best = 0;
    size_t best_score = 0;
    for (const char *separator = ";\t|, "; *separator; separator++) {
        kwi_lines sample = lines;
        kwi_row row;
        size_t score = 0;
        for (size_t seen = 0; next_sample(&sample, &seen);) {
            kwi_row_split(sample.line, *separator, &row);
            if (count_cells(&row, *separator, KWI_CELL_NUMBER) >= 2) {
                score += count_cells(&row, *separator, KWI_CELL_BROKEN) > 0 ? 2 : 3;
            }
        }
        if (score > best_score) {
            best = *separator;
            best_score = score;
        }
    }
    return best;
}

/* What the rows that have two numbers or more are like. */
typedef struct column_counts {
    size_t rows, first_line, width;
    size_t numbers[KWI_MAX_FIELDS]; /* in each column */
} column_counts;

static bool is_numeric(const column_counts *found, size_t column) {
    return 2 * found->numbers[column] > found->rows;
}

static void count_columns(kwi_lines lines, char separator, column_counts *found) {
    size_t widths[KWI_MAX_FIELDS + 1] = {0}, first_lines[KWI_MAX_FIELDS + 1] = {0};
    kwi_row row;
    for (size_t seen = 0; next_sample(&lines, &seen);) {
        kwi_row_split(lines.line, separator, &row);
        if (count_cells(&row, separator, KWI_CELL_NUMBER) < 2) {
            continue;
        }
        found->rows++;
        if (widths[row.count]++ == 0) {
            first_lines[row.count] = lines.number;
        }
        found->width = widths[row.count] > widths[found->width] ? row.count : found->width;
        for (size_t i = 0; i < row.count; i++) {
            found->numbers[i] += kwi_cell_read(row.fields[i], separator).kind == KWI_CELL_NUMBER;
        }
    }
    found->first_line = first_lines[found->width];
}

/* 2 if the name is one of `words`, 1 if one of its own is, as in "x (mm)" and "pos_x", or else 0.
 */
static int match_name(kwi_slice name, const char *words) {
    for (const char *at = name.at; at < name.end; at++) {
        kwi_slice word = {at, at};
        while (word.end < name.end && kwi_lower(*word.end) >= 'a' && kwi_lower(*word.end) <= 'z') {
            word.end++;
        }
        if (kwi_slice_is(word, words)) {
            return word.at == name.at && word.end == name.end ? 2 : 1;
        }
        at = word.end < name.end ? word.end : at;
    }
    return 0;
}

/* How many columns have the best claim to an axis. `column` gets the first. */
static size_t find_axis(const kwi_row *header, int axis, size_t *column) {
    static const char *const words[] = {"x|easting|lon|longitude|xcoord|posx",
                                        "y|northing|lat|latitude|ycoord|posy",
                                        "z|elevation|altitude|zcoord|posz"};
    size_t count = 0;
    int best = 1;
    for (size_t i = header->count; i--;) {
        const int claim = match_name(header->fields[i], words[axis]);
        if (claim >= best) {
            count = claim > best ? 1 : count + 1;
            best = claim;
            *column = i;
        }
    }
    return count;
}

/* Between blanks, a unit as in "x (mm)" is no column of its own. */
static void split_header(kwi_slice line, char separator, kwi_row *header) {
    kwi_row_split(line, separator, header);
    size_t kept = 0;
    for (size_t i = 0; i < header->count; i++) {
        const kwi_slice field = header->fields[i];
        if (separator != ' ' || field.at == field.end || (*field.at != '(' && *field.at != '[')) {
            header->fields[kept++] = field;
        }
    }
    header->count = kept;
}

/* The last line above the numbers that names x and y, or else the last as wide as they are. */
static void find_header(kwi_lines lines, const column_counts *found, kwi_layout *layout,
                        kwi_row *header) {
    kwi_row row;
    while (kwi_lines_next(&lines) && lines.number < found->first_line) {
        split_header(lines.line, layout->separator, &row);
        size_t x = 0, y = 0;
        const bool is_loose = layout->separator == ' ' || lines.is_comment;
        const bool fits = row.count == found->width;
        const bool named =
            find_axis(&row, 0, &x) && find_axis(&row, 1, &y) && x != y && (fits || !is_loose);
        const bool plain = fits && !lines.is_comment && !layout->is_named &&
                           count_cells(&row, layout->separator, KWI_CELL_WORD) > 0 &&
                           count_cells(&row, layout->separator, KWI_CELL_NUMBER) == 0;
        if (named || plain) {
            *header = row;
            layout->header_line = lines.number;
            layout->is_named = named;
        }
    }
}

static size_t find_column(const kwi_row *header, const char *name) {
    for (size_t i = 0; i < header->count; i++) {
        if (kwi_slice_is(header->fields[i], name)) {
            return i;
        }
    }
    return KWI_MAX_FIELDS;
}

static void find_labels(const kwi_row *header, kwi_layout *layout) {
    static const char *const written[] = {"curve", "part", "name", "layer", "u", "x", "y", "z"};
    layout->curve = find_column(header, "curve");
    const bool has_curves = layout->curve < KWI_MAX_FIELDS;
    layout->part = has_curves ? find_column(header, "part") : KWI_MAX_FIELDS;
    layout->name = has_curves ? find_column(header, "name") : KWI_MAX_FIELDS;
    layout->layer = has_curves ? find_column(header, "layer") : KWI_MAX_FIELDS;
    layout->is_polyline = header->count == KWI_COUNT_OF(written);
    for (size_t i = 0; layout->is_polyline && i < KWI_COUNT_OF(written); i++) {
        layout->is_polyline = kwi_slice_is(header->fields[i], written[i]);
    }
}

/* Whether a column only numbers, orders or groups the rows. A short word must be the whole name, or
 * else "speed (m/s)" would pass. */
static bool is_index_column(kwi_slice name) {
    return name.at == name.end || kwi_slice_is(name, "#|i|n|no|no.|nr|point|row|s|t|t (s)|u|v") ||
           match_name(name, "id|index|idx|number|unnamed|name|label|param|parameter|time|timestamp|"
                            "frame|curve|part|segment|surface|layer|group");
}

/* Beside three coordinates, only a weight could have been meant to shape the curve. */
static void find_unread(const kwi_row *header, const column_counts *found, kwi_layout *layout) {
    for (size_t i = 0; i < header->count; i++) {
        const kwi_slice name = header->fields[i];
        bool is_read = false;
        for (int axis = 0; axis < layout->dimension; axis++) {
            is_read = is_read || i == layout->columns[axis];
        }
        const bool is_weight = kwi_slice_is(name, "w|weight|weights");
        if (!is_read && is_numeric(found, i) &&
            (is_weight || (layout->dimension == 2 && !is_index_column(name)))) {
            layout->unread.fields[layout->unread.count++] = name;
            layout->has_weights = layout->has_weights || is_weight;
        }
    }
}

static kw_status columns_by_name(const kwi_row *header, const column_counts *found,
                                 kwi_layout *layout, kw_error *error) {
    for (int axis = 0; axis < 3; axis++) {
        const size_t claims = find_axis(header, axis, &layout->columns[axis]);
        if (claims > 1) {
            return KWI_FAIL(error, KW_ERROR_FORMAT,
                            "line %zu: %zu columns could be %c: give just one of them that name",
                            layout->header_line, claims, "xyz"[axis]);
        }
        layout->dimension += claims == 1 && (axis < 2 || found->numbers[layout->columns[2]] > 0);
    }
    layout->width = header->count;
    find_unread(header, found, layout);
    return KW_OK;
}

static kw_status columns_by_content(const kwi_row *header, const column_counts *found,
                                    kwi_layout *layout, kw_error *error) {
    size_t count = 0;
    for (size_t i = 0; i < found->width; i++) {
        const bool is_label =
            i < header->count &&
            (header->fields[i].at == header->fields[i].end || i == layout->curve ||
             i == layout->part || i == layout->layer ||
             kwi_slice_is(header->fields[i], "id|index|idx|no|no.|nr|point|name|label"));
        if (is_numeric(found, i) && !is_label && count++ < 3) {
            layout->columns[count - 1] = i;
        }
    }
    if (count < 2 || count > 3) {
        return KWI_FAIL(error, KW_ERROR_FORMAT,
                        "line %zu: the table has %zu column%s of coordinates, not 2 or 3: name "
                        "them x, y and z in a header%s",
                        found->first_line, count, count == 1 ? "" : "s",
                        layout->separator == ',' ? ", and use semicolons beside decimal commas"
                                                 : "");
    }
    layout->dimension = (int)count;
    layout->width = found->width;
    return KW_OK;
}

kw_status kwi_find_layout(kwi_lines lines, kwi_layout *layout, kw_error *error) {
    *layout = (kwi_layout){.separator = kwi_find_separator(lines)};
    if (!layout->separator) {
        return KWI_FAIL(error, KW_ERROR_FORMAT,
                        "no points were found: a row needs 2 or 3 numbers, with commas, "
                        "semicolons, tabs or spaces between them");
    }
    column_counts found = {0};
    kwi_row header = {0};
    count_columns(lines, layout->separator, &found);
    find_header(lines, &found, layout, &header);
    find_labels(&header, layout);
    return layout->is_named ? columns_by_name(&header, &found, layout, error)
                            : columns_by_content(&header, &found, layout, error);
}
