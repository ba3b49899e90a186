/* The rows that a spreadsheet has under its data: totals, means and the like. */
#include "io/points/table.h"

#include "io/text/ascii.h"

#include <math.h>

/* In English, German, French, Spanish, Italian, Dutch, Russian, Chinese and Japanese. */
static const char *const SUMMARIES =
    "total|totals|subtotal|sum|sums|average|averages|avg|mean|median|count|std|stdev|stddev|"
    "deviation|variance|summe|gesamt|gesamtergebnis|ergebnis|mittelwert|durchschnitt|somme|moyenne|"
    "suma|promedio|totale|somma|totaal|gemiddelde|"
    "\xd0\x98\xd1\x82\xd0\xbe\xd0\xb3\xd0\xbe|\xd0\x92\xd1\x81\xd0\xb5\xd0\xb3\xd0\xbe|"
    "\xe5\x90\x88\xe8\xae\xa1|\xe6\x80\xbb\xe8\xae\xa1|\xe5\x90\x88\xe8\xa8\x88|"
    "\xe5\xb9\xb3\xe5\x9d\x87";

/* These may as well name a point. */
static const char *const EXTREMES = "min|max|minimum|maximum";

static bool is_letter(char c) {
    return (unsigned char)c >= 0x80 || (kwi_lower(c) >= 'a' && kwi_lower(c) <= 'z');
}

/* As in "Grand Total" and "Sum:", but not in "sum3" or "mean_2", which number their points. */
static bool has_word(kwi_slice label, const char *words) {
    bool found = false;
    for (const char *at = label.at; at < label.end;) {
        kwi_slice word = {at, at};
        while (word.end < label.end && is_letter(*word.end)) {
            word.end++;
        }
        if (word.end < label.end && kwi_is_digit(*word.end)) {
            return false;
        }
        found = found || kwi_slice_is(word, words);
        at = word.end + (word.end < label.end);
    }
    return found;
}

static bool has_label(kwi_slice line, const kwi_layout *layout, size_t column, kwi_slice *label) {
    kwi_row row;
    kwi_row_split(line, layout->separator, &row);
    if (column >= row.count ||
        kwi_cell_read(row.fields[column], layout->separator).kind != KWI_CELL_WORD) {
        return false;
    }
    *label = row.fields[column];
    return true;
}

/* A label that a neighbour has too names a series of points, such as "mean". */
static bool is_summary_label(kwi_lines lines, const kwi_layout *layout, kwi_slice last_point,
                             size_t column, kwi_slice label) {
    const bool is_summary = has_word(label, SUMMARIES);
    if (!is_summary && !has_word(label, EXTREMES)) {
        return false;
    }
    kwi_slice other;
    if (has_label(last_point, layout, column, &other) &&
        (!is_summary || kwi_slices_match(label, other))) {
        return false;
    }
    return !(kwi_lines_next(&lines) && has_label(lines.line, layout, column, &other) &&
             kwi_slices_match(label, other));
}

bool kwi_row_is_summary(const kwi_lines *lines, const kwi_row *row, const kwi_layout *layout,
                        kwi_slice last_point) {
    /* A summary's label stands before its figures. What follows them is a remark on a point. */
    for (size_t i = 0; i < layout->columns[0] && i < row->count && !layout->is_polyline; i++) {
        const kwi_slice field = row->fields[i];
        if (field.at < field.end && is_letter(*field.at) &&
            is_summary_label(*lines, layout, last_point, i, field)) {
            return true;
        }
    }
    return false;
}

/* Few rows, or few that are not 0, add up by chance, as the corners of a square do. The sums are
 * allowed the rounding of the six digits or so that a spreadsheet shows. */
bool kwi_ends_in_sums(const double *values, size_t count, int dimension) {
    bool all = count > 0;
    for (int c = 0; all && c < dimension; c++) {
        const double last = values[(count - 1) * (size_t)dimension + (size_t)c];
        double sum = 0, largest = 0;
        for (size_t i = 0; i + 1 < count; i++) {
            sum += values[i * (size_t)dimension + (size_t)c];
            largest = fmax(largest, fabs(values[i * (size_t)dimension + (size_t)c]));
        }
        all = fabs(sum - last) <= 1e-5 * fabs(last) && (c > 0 || fabs(last) > 2 * largest);
    }
    return all;
}
