/* Lines of constant u and v, so close that any triangle inside one cell is within the tolerance.
 * Every line crosses the whole region, which leaves no T-junctions. */
#ifndef KNOTWORK_MESH_GRID_H
#define KNOTWORK_MESH_GRID_H

#include "cpu/surface/surface.h"

/* The parts of the tolerance that a trimmed surface spends on its cells, on the chords of its
 * loops, and on each of the four moves that may snap a loop's point. */
#define KWI_CELL_SHARE 0.6
#define KWI_LOOP_SHARE 0.3
#define KWI_SNAP_SHARE 0.02

/* A part of a span, cut into equal steps. */
typedef struct kwi_grid_interval {
    size_t span;
    double part[2], steps; /* a double, since it is counted before it is held to a limit */
    bool uneven;           /* its weights differ so much that it is to be halved */
} kwi_grid_interval;

typedef struct kwi_grid_line {
    double at;
    size_t span; /* of the cell that starts here */
} kwi_grid_line;

typedef struct kwi_grid {
    const kw_surface *surface;
    kwi_region region; /* the part of the domain that it covers */
    double tolerance;  /* in world units */
    double rounding;   /* points this near are the same */
    bool cut;          /* a loop may pass through the region, and not only along its border */
    double speeds[2];  /* bounds on |Su| and |Sv| */
    double cell_count;
    double cell_error;                         /* the bound that its cells reach, in world units */
    KWI_ARRAY(kwi_grid_interval) intervals[2]; /* of u, and of v */
    KWI_ARRAY(kwi_grid_line) lines[2];         /* rising, with both borders */
} kwi_grid;

/* From the surface, the region and the tolerance, sets all but the lines. */
kw_status kwi_grid_plan(kwi_grid *grid, kw_error *error);

/* False without memory. */
bool kwi_grid_place_lines(kwi_grid *grid);
void kwi_grid_release(kwi_grid *grid);

/* The last cell that starts at or before a parameter, or else the first. */
size_t kwi_grid_cell(const kwi_grid *grid, int direction, double at);

/* A line that lies strictly between two parameters, near their middle. False if there is none. */
bool kwi_grid_line_between(const kwi_grid *grid, int direction, double one, double other,
                           double *line);

/* How far a loop's point in this cell may be moved, as a part of the cell's side. */
double kwi_grid_snap_reach(const kwi_grid *grid, int direction, size_t cell);

/* Presses (u, v) into the region, and onto a line that it nearly meets, so that it cuts off no
 * sliver. */
void kwi_grid_snap(const kwi_grid *grid, double at[2]);

/* For a Bezier patch on the unit square, with steps h and k:
 * error <= (second[0] h^2 + 2 mixed h k + second[1] k^2) / 8. */
typedef struct kwi_derivative_bounds {
    double second[2], mixed; /* on |Suu| and |Svv|, and on |Suv| */
    double speeds[2];        /* on |Su| and |Sv| */
} kwi_derivative_bounds;

/* The net is homogeneous, with positive weights, and is overwritten. `cut` is as in the grid. */
kwi_derivative_bounds kwi_bound_derivatives(const int degrees[2], double *net, bool cut);

#endif
