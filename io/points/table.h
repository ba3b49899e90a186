/* Text as a table: its lines, their fields, and which of those hold the coordinates. */
#ifndef KNOTWORK_IO_POINTS_TABLE_H
#define KNOTWORK_IO_POINTS_TABLE_H

#include "cpu/base/error.h"

#include <string.h>

enum {
    KWI_MAX_FIELDS = 256 /* later ones are not looked at */
};

typedef struct kwi_slice {
    const char *at, *end;
} kwi_slice;

typedef struct kwi_lines {
    kwi_slice rest, line;
    size_t number;   /* of `line`, from 1 */
    bool is_comment; /* then `line` is what follows the mark */
} kwi_lines;

kwi_lines kwi_lines_start(const char *bytes, size_t size);

/* Moves to the next line that is not blank. */
bool kwi_lines_next(kwi_lines *lines);

/* Fields without their quotes and padding. Empty ones at the end are not counted. */
typedef struct kwi_row {
    kwi_slice fields[KWI_MAX_FIELDS];
    size_t count;
} kwi_row;

/* The separator ' ' stands for any run of blanks. */
void kwi_row_split(kwi_slice line, char separator, kwi_row *row);

typedef enum kwi_cell_kind {
    KWI_CELL_NUMBER,
    KWI_CELL_MISSING, /* empty, dots, dashes or N/A */
    KWI_CELL_WORD,
    KWI_CELL_BROKEN, /* starts as a number does, or is a NaN or an infinity */
} kwi_cell_kind;

typedef struct kwi_cell {
    kwi_cell_kind kind;
    double value;
    char mark; /* the decimal one, or 0 */
} kwi_cell;

kwi_cell kwi_cell_read(kwi_slice field, char separator);

/* Whether the text is one of the lower-case `words`, which have '|' between them, in any case. */
bool kwi_slice_is(kwi_slice text, const char *words);

static inline bool kwi_slices_match(kwi_slice a, kwi_slice b) {
    return a.end - a.at == b.end - b.at && memcmp(a.at, b.at, (size_t)(a.end - a.at)) == 0;
}

/* Which columns of a table hold what. */
typedef struct kwi_layout {
    char separator;
    int dimension;      /* 2 or 3 */
    size_t columns[3];  /* of x, y and z */
    size_t width;       /* how many fields a row has */
    size_t header_line; /* 0 if there is none */
    bool is_named;      /* the header says which columns are x and y */
    /* The columns of these names, or KWI_MAX_FIELDS. The others count only beside `curve`. */
    size_t curve, part, name, layer;
    bool is_polyline; /* the header is the one that knotwork writes */
    kwi_row
        unread; /* the names of columns of numbers that may have been meant to shape the curve */
    bool has_weights; /* among those */
} kwi_layout;

/* Both go by the first lines. The separator is 0 if no line has two numbers. */
char kwi_find_separator(kwi_lines lines);
kw_status kwi_find_layout(kwi_lines lines, kwi_layout *layout, kw_error *error);

/* Whether the current line, split as `row`, is labelled as a total or a statistic of those above.
 * `last_point` is the line of the point before it. */
bool kwi_row_is_summary(const kwi_lines *lines, const kwi_row *row, const kwi_layout *layout,
                        kwi_slice last_point);

/* Whether the last of `count` points is the sum of the others. */
bool kwi_ends_in_sums(const double *values, size_t count, int dimension);

#endif
