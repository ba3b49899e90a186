/* Bezier segments: p+1 points of `dimension` values each. With a whole row of a surface's net as
 * one point, the same functions work on patches. See Piegl and Tiller, The NURBS Book, 2nd ed.,
 * sections 5.3 (decomposition) and 5.5 (degree elevation). */
#ifndef KNOTWORK_SPLINE_BEZIER_H
#define KNOTWORK_SPLINE_BEZIER_H

#include <stdbool.h>
#include <stddef.h>

/* Turns a span's control points into the Bezier points of its part from part[0] to part[1], by
 * inserting each of those until it has multiplicity p. `knots` are the span's 2p knots. */
void kwi_span_to_bezier(int degree, const double *knots, const double part[2], double *points,
                        size_t dimension);

/* De Casteljau: `left` gets the part before t, and `points` keeps the part after it. */
void kwi_bezier_split(int degree, double t, double *points, double *left, size_t dimension);

/* Raises the degree by one. `points` has room for one more. */
void kwi_bezier_elevate(int degree, double *points, size_t dimension);

/* The double nearest the middle of an interval, and its place t from 0 to 1. Cutting there keeps
 * the ends of every piece exact on the original knots. False if no double lies between the ends. */
static inline bool kwi_interval_middle(const double part[2], double *middle, double *t) {
    *middle = part[0] + (part[1] - part[0]) / 2;
    *t = (*middle - part[0]) / (part[1] - part[0]);
    return *middle > part[0] && *middle < part[1];
}

#endif
