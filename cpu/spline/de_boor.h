/* De Boor's algorithm on one span: the reference that everything else is held to.
 *
 * `knots` are the span's 2p knots (kwi_span_knots). `points` are its p+1 control points of
 * `dimension` values each, and are overwritten. */
#ifndef KNOTWORK_SPLINE_DE_BOOR_H
#define KNOTWORK_SPLINE_DE_BOOR_H

#include <stddef.h>

/* Leaves the value at u in the first point. */
static inline void kwi_de_boor(int degree, const double *knots, double u, double *points,
                               size_t dimension) {
    for (int round = 0; round < degree; round++) {
        double *point = points;
        for (int i = round; i < degree; i++, point += dimension) {
            const double left = knots[i], right = knots[i + degree - round];
            /* Each factor from its own difference: 1 - a would lose a small one, which matters
             * beside a large weight. */
            const double next_factor = (u - left) / (right - left);
            const double own_factor = (right - u) / (right - left);
            for (size_t c = 0; c < dimension; c++) {
                point[c] = own_factor * point[c] + next_factor * point[c + dimension];
            }
        }
    }
}

/* Leaves the p control points of the derivative, whose knots start at knots + 1:
 * Q[i] = p (P[i+1] - P[i]) / (t[i+p] - t[i]). The parameter is measured in units of `unit`. */
static inline void kwi_differentiate(int degree, const double *knots, double unit, double *points,
                                     size_t dimension) {
    for (int i = 0; i < degree; i++, points += dimension) {
        const double factor = degree * (unit / (knots[i + degree] - knots[i]));
        for (size_t c = 0; c < dimension; c++) {
            points[c] = factor * (points[c + dimension] - points[c]);
        }
    }
}

#endif
