/* kw_curve: a B-spline or NURBS curve in space, and the operations on one span that evaluation,
 * measuring and tessellation are built from. */
#ifndef KNOTWORK_CURVE_CURVE_H
#define KNOTWORK_CURVE_CURVE_H

#include "cpu/base/vector.h"
#include "cpu/spline/control_points.h"
#include "cpu/spline/knots.h"

#include <knotwork/basis.h>
#include <knotwork/evaluate.h>

struct kw_curve {
    double *data; /* one block: knots, points, then weights and colours if there are any */
    size_t count; /* of control points, with those that a periodic curve repeats */
    int degree;
    bool rational, homogeneous, colored, negated; /* as in kwi_control_points */
};

static inline kwi_basis kwi_curve_basis(const kw_curve *curve) {
    return (kwi_basis){curve->degree, curve->count, curve->data};
}

static inline double *kwi_curve_points(const kw_curve *curve) {
    return curve->data + kwi_knot_count(kwi_curve_basis(curve));
}

static inline double *kwi_curve_weights(const kw_curve *curve) {
    return curve->rational ? kwi_curve_points(curve) + 3 * curve->count : NULL;
}

static inline double *kwi_curve_colors(const kw_curve *curve) {
    return curve->colored ? kwi_curve_points(curve) + (3U + curve->rational) * curve->count : NULL;
}

static inline kwi_control_points kwi_curve_control(const kw_curve *curve) {
    return (kwi_control_points){kwi_curve_points(curve), kwi_curve_weights(curve),
                                kwi_curve_colors(curve), curve->homogeneous, curve->negated};
}

static inline double kwi_curve_weight(const kw_curve *curve, size_t index) {
    return kwi_control_weight(kwi_curve_control(curve), index);
}

static inline void kwi_curve_homogeneous_point(const kw_curve *curve, size_t index,
                                               const double origin[3], double out[4]) {
    kwi_control_homogeneous(kwi_curve_control(curve), index, origin, out);
}

/* The p+1 control points of a span, each as (w (P - origin), w). */
static inline void kwi_curve_span_controls(const kw_curve *curve, size_t span,
                                           const double origin[3], double *controls) {
    const size_t p = (size_t)curve->degree;
    if (!curve->rational) {
        const double *point = kwi_curve_points(curve) + 3 * (span - p);
        const double x = origin[0], y = origin[1], z = origin[2];
        for (size_t i = 0; i <= p; i++, point += 3) {
            kwi_pair_put(controls + 4 * i, kwi_pair_at(point) - (kwi_pair){x, y});
            kwi_pair_put(controls + 4 * i + 2, (kwi_pair){point[2] - z, 1});
        }
        return;
    }
    for (size_t i = 0; i <= p; i++) {
        kwi_curve_homogeneous_point(curve, span - p + i, origin, controls + 4 * i);
    }
}

/* The p+1 colours of a span as (w red, w green, w blue, w alpha, w). */
enum {
    KWI_COLOR_DIMENSION = 5
};
void kwi_curve_span_colors(const kw_curve *curve, size_t span, double *controls);

/* A point near the span, to serve as the origin of its control points. */
void kwi_curve_span_origin(const kw_curve *curve, size_t span, double origin[3]);

/* The point at u on one span, which gives the limit from the left at the span's end. */
void kwi_curve_span_point(const kw_curve *curve, size_t span, double u, double point[3]);

/* Where a range of the domain starts and ends, each from inside it. */
static inline void kwi_curve_range_ends(const kw_curve *curve, const double range[2],
                                        double ends[2][3]) {
    const kwi_basis basis = kwi_curve_basis(curve);
    kwi_curve_span_point(curve, kwi_find_span(basis, range[0]), range[0], ends[0]);
    kwi_curve_span_point(curve, kwi_find_span_left(basis, range[1]), range[1], ends[1]);
}

/* The point and its derivatives there, with the parameter measured in units of `unit`. */
void kwi_curve_span_derivatives(const kw_curve *curve, size_t span, double u, double unit,
                                int highest, double *values);

void kwi_curve_span_frenet(const kw_curve *curve, size_t span, double u, kw_frenet *frame);

/* Gives `curve` the content of `made`, whose handle is then gone. */
void kwi_curve_replace(kw_curve *curve, kw_curve *made);

/* Copies a curve into a struct that the caller owns; its `data` is to be freed. */
kw_status kwi_curve_copy_into(const kw_curve *curve, kw_curve *copy, kw_error *error);

/* Refuses a denominator that reaches zero in the domain, and sets `negated`. */
kw_status kwi_curve_check_denominator(kw_curve *curve, kw_error *error);

#endif
