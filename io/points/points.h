/* Point lists: tables of coordinates, and airfoil files. */
#ifndef KNOTWORK_IO_POINTS_H
#define KNOTWORK_IO_POINTS_H

#include "cpu/base/array.h"
#include "io/points/table.h"
#include "io/reader.h"
#include "io/text/buffer.h"

struct kw_points {
    int dimension;
    KWI_ARRAY(double) values;
};

/* Neighbouring rows that agree in the columns `curve` and `part`. */
typedef struct kwi_run {
    size_t first, line;    /* of its first point */
    kwi_slice name, layer; /* in the reader's text */
} kwi_run;

typedef struct kwi_runs {
    KWI_ARRAY(kwi_run) list; /* just one, if the table has no such columns */
    bool are_polylines;
} kwi_runs;

bool kwi_points_recognise(const char *bytes, size_t size);

/* Adds a curve through each run of points to the reader's scene. */
kw_status kwi_points_read_curves(kwi_reader *reader);

/* The caller releases `decoded`, which the runs may point into, the values and the runs, after a
 * failure too. */
kw_status kwi_points_parse(kwi_reader reader, kwi_buffer *decoded, kw_points *points,
                           kwi_runs *runs);

/* If the points are those of an airfoil file, leaves its outline from tail to tail. */
kw_status kwi_points_normalize_airfoil(const kwi_reader *reader, size_t last_line,
                                       kw_points *points);

#endif
