/* Finds where a rational curve's denominator reaches zero. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/curve.h"
#include "cpu/spline/bezier.h"

#include <float.h>

enum {
    DEEPEST_HALVING = 50 /* about the bits of a parameter */
};

/* A Bezier lies between its least and greatest coefficient and passes through its end ones, and
 * halving draws the coefficients toward it. `floor` is what rounding cannot tell from zero. */
static bool stays_above(int degree, double *weights, double floor, int depth) {
    if (weights[0] <= floor || weights[degree] <= floor) {
        return false;
    }
    double least = weights[0];
    for (int i = 1; i < degree; i++) {
        least = kwi_min(least, weights[i]);
    }
    if (least >= 0) {
        return true;
    }
    double left[KWI_MAX_ORDER];
    kwi_bezier_split(degree, 0.5, weights, left, 1);
    return depth < DEEPEST_HALVING && stays_above(degree, left, floor, depth + 1) &&
           stays_above(degree, weights, floor, depth + 1);
}

static bool span_is_positive(const kw_curve *curve, size_t span) {
    const kwi_basis basis = kwi_curve_basis(curve);
    double weights[KWI_MAX_ORDER] = {0}, least = INFINITY;
    for (int i = 0; i <= curve->degree; i++) {
        weights[i] = kwi_curve_weight(curve, span - (size_t)(curve->degree - i));
        least = kwi_min(least, weights[i]);
    }
    if (least > 0) {
        return true;
    }
    kwi_span_to_bezier(curve->degree, kwi_span_knots(basis, span), basis.knots + span, weights, 1);
    return stays_above(curve->degree, weights, -least * 8 * DBL_EPSILON, 0);
}

kw_status kwi_curve_check_denominator(kw_curve *curve, kw_error *error) {
    const kwi_basis basis = kwi_curve_basis(curve);
    curve->negated = false;
    if (!curve->rational) {
        return KW_OK;
    }
    const size_t first = kwi_find_span(basis, basis.knots[basis.degree]);
    curve->negated = !span_is_positive(curve, first);
    for (size_t span = first; span < basis.count; span++) {
        if (basis.knots[span] < basis.knots[span + 1] && !span_is_positive(curve, span)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "the weights make a pole: the denominator reaches zero in the span "
                            "[%s, %s]",
                            KWI_NUMBER(basis.knots[span]), KWI_NUMBER(basis.knots[span + 1]));
        }
    }
    return KW_OK;
}
