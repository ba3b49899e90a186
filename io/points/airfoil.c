/* Airfoil files. Selig's form runs from the tail over the nose and back. Lednicer's has a row of
 * two counts, then the upper and the lower side, each from the nose to the tail. */
#include "io/points/points.h"

#include <math.h>
#include <string.h>

typedef double pair[2];

/* Published outlines run from x = 0 to 1, and overshoot by up to 0.05. That slack serves below too.
 */
static bool within_unit_chord(pair *points, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (fabs(points[i][0] - 0.5) > 0.55 || fabs(points[i][1]) > 1) {
            return false;
        }
    }
    return true;
}

/* Where x starts again from the nose, or 0 unless it does just once. The counts are not trusted for
 * this, since published files have them in either order. */
static size_t second_side(pair *points, size_t count) {
    const double nose = points[0][0], chord = points[count - 1][0] - nose;
    size_t start = 0;
    for (size_t i = 1; i < count; i++) {
        if (points[i][0] < points[i - 1][0] - 0.01 * chord) {
            if (start || fabs(points[i][0] - nose) > 0.05 * chord ||
                fabs(points[i - 1][0] - nose - chord) > 0.05 * chord) {
                return 0;
            }
            start = i;
        }
    }
    return chord > 0 ? start : 0;
}

static bool is_count(double value) {
    return value >= 2 && value == floor(value);
}

/* Returns the new count, which is the old one for any other file. */
static size_t unfold_lednicer(const kwi_reader *reader, pair *rows, size_t count) {
    if (count < 7 || !is_count(rows[0][0]) || !is_count(rows[0][1])) {
        return count;
    }
    const double stated = rows[0][0] + rows[0][1];
    const size_t upper = second_side(rows + 1, count - 1);
    const bool agrees = stated == (double)(count - 1);
    if (!upper || !(agrees || within_unit_chord(rows + 1, count - 1))) {
        return count;
    }
    if (!agrees) {
        kwi_warn(reader, "the airfoil's counts add up to %s, but it has %zu points",
                 KWI_NUMBER(stated), count - 1);
    }
    const bool shared_nose = rows[1][0] == rows[upper + 1][0] && rows[1][1] == rows[upper + 1][1];
    for (size_t i = 0; 2 * i < upper; i++) { /* the counts land after the upper side */
        pair kept;
        memcpy(kept, rows[i], sizeof kept);
        memcpy(rows[i], rows[upper - i], sizeof kept);
        memcpy(rows[upper - i], kept, sizeof kept);
    }
    const size_t lower = upper + 1 + shared_nose;
    memmove(rows + upper, rows + lower, (count - lower) * sizeof *rows);
    return upper + count - lower;
}

/* Two counts, and then too few points of a thin shape (under 0.3 of the chord each side) that
 * starts at its nose. */
static bool is_cut_lednicer(pair *rows, size_t count) {
    bool is_cut = count > 1 && is_count(rows[0][0]) && is_count(rows[0][1]) &&
                  rows[0][0] + rows[0][1] >= (double)count && rows[1][0] < 0.05;
    for (size_t i = 1; is_cut && i < count; i++) {
        is_cut = fabs(rows[i][1]) < 0.3;
    }
    return is_cut && within_unit_chord(rows + 1, count - 1);
}

/* Tables that were scaled from per cent sometimes keep a last row of 100. */
static bool ends_in_per_cent(pair *rows, size_t count) {
    if (count < 10 || rows[count - 1][0] != 100 || rows[0][0] < 0.95 || rows[count - 2][0] < 0.9) {
        return false;
    }
    bool has_nose = false;
    for (size_t i = 0; i < count; i++) {
        has_nose = has_nose || rows[i][0] < 0.05;
    }
    return has_nose && within_unit_chord(rows, count - 1);
}

kw_status kwi_points_normalize_airfoil(const kwi_reader *reader, size_t last_line,
                                       kw_points *points) {
    pair *rows = (pair *)points->values.items;
    size_t count = unfold_lednicer(reader, rows, points->values.count / 2);
    if (is_cut_lednicer(rows, count)) {
        const char *suspicion = "this looks like a Lednicer airfoil that is cut short";
        if (reader->options.strict) {
            return KWI_FAIL(reader->error, KW_ERROR_FORMAT, "%s", suspicion);
        }
        kwi_warn(reader, "%s; its row of counts is read as a point", suspicion);
    }
    if (ends_in_per_cent(rows, count)) {
        if (reader->options.strict) {
            return KWI_FAIL(reader->error, KW_ERROR_FORMAT,
                            "line %zu: x is 100 on an airfoil of chord 1", last_line);
        }
        kwi_warn(reader, "line %zu: left out a row whose x is 100 on an airfoil of chord 1",
                 last_line);
        count--;
    }
    points->values.count = 2 * count;
    return KW_OK;
}
