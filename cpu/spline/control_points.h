/* Control points with their weights and colours, as curves and surfaces both keep them. */
#ifndef KNOTWORK_SPLINE_CONTROL_POINTS_H
#define KNOTWORK_SPLINE_CONTROL_POINTS_H

#include <knotwork/curve.h>

/* Colours and texture coordinates may leave 0 to 1, but not so far that a float loses its tenths.
 */
#define KWI_MAX_ATTRIBUTE 1e6

typedef struct kwi_control_points {
    double *points;           /* three coordinates each */
    double *weights, *colors; /* one, and four (RGBA), for each point; or NULL */
    bool
        homogeneous; /* `points` are already multiplied by the weights, so one may be at infinity */
    bool negated;    /* the denominator is negative, so the maths turns every weight's sign */
} kwi_control_points;

/* The weight with the sign that makes the denominator positive. */
static inline double kwi_control_weight(kwi_control_points control, size_t index) {
    return !control.weights  ? 1
           : control.negated ? -control.weights[index]
                             : control.weights[index];
}

/* Control point `index` as (w (P - origin), w). Subtracting first keeps the digits of a small
 * spline that is far from (0,0,0). */
static inline void kwi_control_homogeneous(kwi_control_points control, size_t index,
                                           const double origin[3], double out[4]) {
    const double *point = control.points + 3 * index, weight = kwi_control_weight(control, index);
    /* NOLINTBEGIN(clang-analyzer-core.NullDereference): no weights does not mean no points */
    for (int c = 0; c < 3; c++) {
        out[c] = control.homogeneous ? (control.negated ? -point[c] : point[c]) - weight * origin[c]
                                     : weight * (point[c] - origin[c]);
    }
    /* NOLINTEND(clang-analyzer-core.NullDereference) */
    out[3] = weight;
}

/* Where the point is. False for one at infinity. */
static inline bool kwi_control_position(kwi_control_points control, size_t index, double point[3]) {
    const double divisor = control.homogeneous && control.weights ? control.weights[index] : 1;
    for (size_t c = 0; divisor != 0 && c < 3; c++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): only the weights may be null */
        point[c] = control.points[3 * index + c] / divisor;
    }
    return divisor != 0;
}

kw_status kwi_check_point(const double *point, int dimension, size_t index, kw_error *error);

/* Resolves the dimension, checks the weights and colours, and tells what storage they need. */
kw_status kwi_control_check(kw_curve_desc *desc, bool *rational, bool *homogeneous,
                            kw_error *error);

/* Copies point `from` of the description to the place `to`. */
kw_status kwi_control_store(const kw_curve_desc *desc, size_t from, kwi_control_points control,
                            size_t to, kw_error *error);

#endif
