/* The forms of a knot list, and changes to the parameter alone. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/curve.h"

#include <knotwork/reshape.h>

kw_status kw_knots_expand(const kw_knots *knots, int degree, size_t point_count, double *full,
                          kw_error *error) {
    if (degree < 0 || degree > KW_MAX_DEGREE || point_count <= (size_t)degree) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "no knots suit degree %d and %zu points: the degree is 0 to %d, and below "
                        "the number of points",
                        degree, point_count, KW_MAX_DEGREE);
    }
    return kwi_knots_expand(knots, degree, point_count, full, error);
}

size_t kw_knots_compact(const double *knots, size_t count, double *values, int *multiplicities) {
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++) {
        const bool fresh = i == 0 || knots[i] != knots[i - 1];
        distinct += fresh;
        if (values) {
            values[distinct - 1] = knots[i];
        }
        if (multiplicities) {
            multiplicities[distinct - 1] = fresh ? 1 : multiplicities[distinct - 1] + 1;
        }
    }
    return distinct;
}

static double map_knot(double t, const double from[2], const double to[2]) {
    return t == from[1] ? to[1] : to[0] + (t - from[0]) / (from[1] - from[0]) * (to[1] - to[0]);
}

kw_status kw_curve_set_domain(kw_curve *curve, double start, double end, kw_error *error) {
    if (!(start < end)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the domain [%s, %s] is empty", KWI_NUMBER(start),
                        KWI_NUMBER(end));
    }
    const size_t count = kwi_knot_count(kwi_curve_basis(curve));
    const double to[2] = {start, end};
    double from[2], *t = curve->data;
    kw_curve_domain(curve, from);
    for (size_t i = 0; i < count; i++) {
        const double mapped = map_knot(t[i], from, to);
        if (!(fabs(mapped) <= KW_MAX_COORDINATE) ||
            (i > 0 && t[i] > t[i - 1] && !(mapped > map_knot(t[i - 1], from, to)))) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "the domain [%s, %s] has no distinct number within 1e150 for knot %zu",
                            KWI_NUMBER(start), KWI_NUMBER(end), i);
        }
    }
    for (size_t i = 0; i < count; i++) {
        t[i] = map_knot(t[i], from, to);
    }
    return KW_OK;
}

/* In place, so that no digit of a point changes. */
void kw_curve_reverse(kw_curve *curve) {
    kwi_knots_reverse(curve->data, curve->degree, curve->count);
    kwi_reverse_rows(kwi_curve_points(curve), curve->count, 3);
    kwi_reverse_rows(kwi_curve_weights(curve), curve->count, curve->rational);
    kwi_reverse_rows(kwi_curve_colors(curve), curve->count, curve->colored ? 4 : 0);
}
