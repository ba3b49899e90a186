/* The control points and knots of a scene file's curves and surfaces. */
#ifndef KNOTWORK_IO_JSON_CONTROL_POINTS_H
#define KNOTWORK_IO_JSON_CONTROL_POINTS_H

#include "io/json/values.h"

/* The arrays that a description points into. Each is NULL if the file does not give it. */
typedef struct kwi_json_control_points {
    bool is_grid; /* set by the caller: the lists have rows */
    bool homogeneous;
    size_t rows, columns;                   /* a curve has one row */
    double *points, *weights, *colors, *uv; /* 3, 1, 4 and 2 numbers a point, row after row */
    double *knots[2];                       /* by kw_direction, as are the multiplicities */
    int *multiplicities[2];
} kwi_json_control_points;

/* Reads "points", and what there is one of for each point. */
kw_status kwi_json_read_control_points(const kwi_node *spline, kwi_json_control_points *control);

/* Either node may be absent. `control` owns the arrays of `result`. */
kw_status kwi_json_read_knots(const kwi_node *knots, const kwi_node *multiplicities,
                              kwi_json_control_points *control, int direction, kw_knots *result);

void kwi_json_control_points_free(kwi_json_control_points *control);

#endif
