/* Reading a spline's control points as the handles that a user sees. */
#ifndef KNOTWORK_VIEWER_EDITOR_CONTROL_POINTS_H
#define KNOTWORK_VIEWER_EDITOR_CONTROL_POINTS_H

#include <knotwork/surface.h>

/* The control points and knots of a curve, or of a surface taken as one row. It points into the
 * spline, and lasts until that is changed. */
typedef struct control_points {
    kw_curve_desc desc;
    size_t degree, count; /* p, and the number of points */
    const double *knots;  /* count + p + 1 of them */
    size_t distinct;      /* the points from here on repeat the first ones, and close the curve */
    bool periodic;        /* points repeat, and so do the gaps between the knots */
} control_points;

typedef struct index_range {
    size_t first, end; /* `end` is one past the last */
} index_range;

control_points control_points_of_curve(const kw_curve *curve);

kw_surface_desc describe_surface(const kw_surface *surface);

/* All of a surface's points in one row, with no knots. */
control_points control_points_of_surface(const kw_surface *surface);

/* The knots of one direction, with the number of points along it but not the points. */
control_points control_points_along(const kw_surface *surface, kw_direction direction);

/* How far apart points may be that are meant to coincide, as at a seam or a pole. */
double control_points_tolerance(const control_points *of);
bool control_points_coincide(const control_points *of, size_t one, size_t other, double rounding);

double control_point_weight(const control_points *of, size_t point);
bool control_point_at_infinity(const control_points *of, size_t point);

/* A point at infinity is a direction, and its handle is that far from a finite neighbour. */
void control_point_handle(const control_points *of, size_t point, double position[3]);

/* The inverse: the coordinates that put the point's handle at `position`. */
void control_point_coordinates(const control_points *of, size_t point, const double position[3],
                               double coordinates[3]);

/* The index of the non-empty knot span that holds u. */
size_t control_points_find_span(const control_points *of, double u);

/* At most `most` points around the point `focus`. */
index_range control_points_around(const control_points *of, size_t focus, size_t most);

/* The piece of the curve that depends on those points alone, which are more than the degree. */
kw_status control_points_subcurve(const control_points *of, index_range points, kw_curve **piece,
                                  kw_error *error);

#endif
