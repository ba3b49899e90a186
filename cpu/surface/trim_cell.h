/* What decides trimming inside one rectangle of (u, v).
 *
 * A point is kept if the ray from it toward +u crosses the loops an odd number of times. An arc
 * that is wholly to the right of the rectangle is crossed between the v of its two ends, so those
 * two "flips" stand for it, and the flips of neighbouring arcs cancel. Other arcs outside do not
 * count. */
#ifndef KNOTWORK_SURFACE_TRIM_CELL_H
#define KNOTWORK_SURFACE_TRIM_CELL_H

#include "cpu/surface/surface.h"

/* A Bezier piece of a loop. Neighbours have the very same numbers for the end that they share. */
typedef struct kwi_trim_arc {
    size_t first; /* of its points (wu, wv, w), among the cell's values */
    int degree;
    double ends[2][2]; /* (u, v) at its start and at its end */
    kwi_region box;    /* unbounded if a weight is not positive */
} kwi_trim_arc;

typedef KWI_ARRAY(double) kwi_flips;

/* Starts zeroed. With no arcs, `odd` says whether the whole rectangle is kept. */
typedef struct kwi_trim_cell {
    KWI_ARRAY(kwi_trim_arc) arcs; /* that may pass through the rectangle */
    KWI_ARRAY(double) values;     /* their control points */
    kwi_flips flips;              /* the v at which the count to the right changes by one */
    bool odd;                     /* that count, at the rectangle's least v */
} kwi_trim_cell;

/* These replace what `cell` holds, and are false if memory runs out. */
bool kwi_trim_cell_of_surface(const kw_surface *surface, kwi_trim_cell *cell);
bool kwi_trim_cell_narrow(const kwi_trim_cell *wider, kwi_region region, kwi_trim_cell *cell);

/* Appends a straight arc, unless it has no length. False if memory runs out. */
bool kwi_trim_cell_add_line(kwi_trim_cell *cell, const double from[2], const double to[2]);

/* Whether a place inside the rectangle is kept. */
bool kwi_trim_cell_keeps(const kwi_trim_cell *cell, const double at[2]);

void kwi_trim_cell_free(kwi_trim_cell *cell);

/* Halves an arc whose points are at hand. `arc` and `points` keep the second half. */
void kwi_trim_arc_halve(kwi_trim_arc *arc, double *points, kwi_trim_arc *first,
                        double *first_points);

/* Leaves only the flips that lie inside `side` and do not cancel. Returns whether an odd number
 * were below it. */
bool kwi_flips_settle(kwi_flips *flips, const double side[2]);

#endif
