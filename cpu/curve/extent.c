#include "cpu/curve/extent.h"

#include "cpu/base/vector.h"
#include "cpu/curve/curve.h"
#include "cpu/spline/bezier.h"

#include <float.h>

enum {
    DEEPEST_HALVING = 400
}; /* weights 1e100 apart crowd a segment into 2^-333 of its span */

kwi_extent kwi_extent_start(double precision) {
    return (kwi_extent){.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                        .precision = precision,
                        .low = {INFINITY, INFINITY, INFINITY},
                        .high = {-INFINITY, -INFINITY, -INFINITY}};
}

kwi_extent_frame kwi_extent_to_frame(kwi_extent *extent, const double origin[3], double *points,
                                     size_t count) {
    kwi_extent_frame frame = {.extent = extent};
    double offset[3];
    kwi_subtract3(origin, extent->origin, offset);
    for (int c = 0; c < 3; c++) {
        frame.shift[c] = kwi_dot3(extent->axes[c], offset);
    }
    for (size_t i = 0; i < count; i++) {
        const double world[3] = {points[4 * i], points[4 * i + 1], points[4 * i + 2]};
        for (size_t c = 0; c < 3; c++) {
            points[4 * i + c] = kwi_dot3(extent->axes[c], world);
        }
    }
    return frame;
}

void kwi_extent_add_point(const kwi_extent_frame *frame, const double point[4]) {
    for (int c = 0; c < 3; c++) {
        const double value = frame->shift[c] + point[c] / point[3];
        frame->extent->low[c] = kwi_min(value, frame->extent->low[c]);
        frame->extent->high[c] = kwi_max(value, frame->extent->high[c]);
    }
}

static double slack_of(const kwi_extent *extent) {
    double slack = 0;
    for (int c = 0; c < 3; c++) {
        slack = kwi_max(slack, extent->precision * (extent->high[c] - extent->low[c]));
    }
    return slack;
}

/* With positive weights a spline lies in the convex hull of its control points. */
int kwi_extent_passed_axis(const kwi_extent_frame *frame, const double *points, size_t count) {
    const kwi_extent *extent = frame->extent;
    const double slack = slack_of(extent);
    for (size_t i = 0; i < count; i++, points += 4) {
        if (points[3] <= 0) {
            return 3;
        }
        for (int c = 0; c < 3; c++) {
            const double offset = points[c] / points[3], value = frame->shift[c] + offset;
            const double reach = slack + 4 * DBL_EPSILON * (fabs(value) + fabs(offset));
            if (value < extent->low[c] - reach || value > extent->high[c] + reach) {
                return c;
            }
        }
    }
    return -1;
}

static void include_bezier(const kwi_extent_frame *frame, int degree, double *points, int depth) {
    while (depth++ < DEEPEST_HALVING &&
           kwi_extent_passed_axis(frame, points, (size_t)degree + 1) >= 0) {
        double left[4 * KWI_MAX_ORDER];
        kwi_bezier_split(degree, 0.5, points, left, 4);
        kwi_extent_add_point(frame, points);
        include_bezier(frame, degree, left, depth);
    }
}

void kwi_extent_add_span(kwi_extent *extent, const kw_curve *curve, size_t span,
                         const double part[2]) {
    const size_t count = (size_t)curve->degree + 1;
    double origin[3], points[4 * KWI_MAX_ORDER];
    kwi_curve_span_origin(curve, span, origin);
    kwi_curve_span_controls(curve, span, origin, points);
    const kwi_extent_frame frame = kwi_extent_to_frame(extent, origin, points, count);
    if (kwi_extent_passed_axis(&frame, points, count) >= 0) {
        kwi_span_to_bezier(curve->degree, kwi_span_knots(kwi_curve_basis(curve), span), part,
                           points, 4);
        kwi_extent_add_point(&frame, points);
        kwi_extent_add_point(&frame, points + 4 * (size_t)curve->degree);
        include_bezier(&frame, curve->degree, points, 0);
    }
}

static bool holds_point(const kwi_extent *extent, const double point[3], double slack) {
    double offset[3];
    kwi_subtract3(point, extent->origin, offset);
    bool held = true;
    for (int c = 0; c < 3; c++) {
        const double value = kwi_dot3(extent->axes[c], offset);
        held &= (value >= extent->low[c] - slack) & (value <= extent->high[c] + slack);
    }
    return held;
}

/* With no weights, a span whose control points are all held adds nothing. That is most spans of a
 * large scene, and each point is tried once for the p+1 spans that share it. */
void kwi_extent_add_curve(kwi_extent *extent, const kw_curve *curve, const double range[2]) {
    const kwi_basis basis = kwi_curve_basis(curve);
    const size_t p = (size_t)basis.degree;
    const double slack = slack_of(extent);
    for (size_t span = 0, held_in_a_row = 0; span < basis.count; span++) {
        const bool held =
            !curve->rational && holds_point(extent, kwi_curve_points(curve) + 3 * span, slack);
        held_in_a_row = held ? held_in_a_row + 1 : 0;
        double part[2];
        if (span >= p && held_in_a_row <= p && kwi_span_part(basis, span, range, part)) {
            kwi_extent_add_span(extent, curve, span, part);
        }
    }
}

void kw_curve_bounds(const kw_curve *curve, double low[3], double high[3]) {
    kwi_extent extent = kwi_extent_start(1e-12);
    double domain[2];
    kw_curve_domain(curve, domain);
    kwi_extent_add_curve(&extent, curve, domain);
    for (int c = 0; c < 3; c++) {
        low[c] = extent.low[c];
        high[c] = extent.high[c];
    }
}
