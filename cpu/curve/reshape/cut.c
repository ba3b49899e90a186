/* Parts of a curve, and its Bezier segments. */
#include "cpu/base/error.h"
#include "cpu/curve/spline_form.h"
#include "cpu/spline/bezier.h"

#include <knotwork/reshape.h>

kw_status kw_curve_clamp(kw_curve *curve, kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_curve_to_spline(curve, &spline, error));
    return kwi_curve_take_spline(kwi_spline_clamp(&spline, error), &spline, curve, error);
}

kw_status kw_curve_extract(const kw_curve *curve, double start, double end, kw_curve **part,
                           kw_error *error) {
    *part = NULL;
    kwi_spline spline;
    KWI_TRY(kwi_curve_to_spline(curve, &spline, error));
    return kwi_curve_from_spline(kwi_spline_extract(&spline, (const double[2]){start, end}, error),
                                 &spline, part, error);
}

kw_status kw_curve_split(const kw_curve *curve, double u, kw_curve **before, kw_curve **after,
                         kw_error *error) {
    double domain[2];
    kw_curve_domain(curve, domain);
    *after = NULL;
    KWI_TRY(kw_curve_extract(curve, domain[0], u, before, error));
    const kw_status status = kw_curve_extract(curve, u, domain[1], after, error);
    if (status != KW_OK) {
        kw_curve_destroy(*before);
        *before = NULL;
    }
    return status;
}

kw_status kw_curve_to_bezier(kw_curve *curve, kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_curve_to_spline(curve, &spline, error));
    return kwi_curve_take_spline(kwi_spline_to_bezier(&spline, error), &spline, curve, error);
}

static inline void write_segments(const kw_curve *curve, double *points, double *breaks) {
    const kwi_basis basis = kwi_curve_basis(curve);
    size_t count = 0;
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        if (basis.knots[span] < basis.knots[span + 1]) {
            double *segment = points + 4 * ((size_t)basis.degree + 1) * count;
            kwi_curve_span_controls(curve, span, (const double[3]){0}, segment);
            kwi_span_to_bezier(basis.degree, kwi_span_knots(basis, span), basis.knots + span,
                               segment, 4);
            if (breaks) {
                breaks[count] = basis.knots[span];
                breaks[count + 1] = basis.knots[span + 1];
            }
            count++;
        }
    }
}

void kw_curve_bezier_segments(const kw_curve *curve, double *points, double *breaks) {
    if (curve->degree == 3 && !curve->rational) { /* as constants, which unroll the loops */
        write_segments(&(const kw_curve){.data = curve->data, .count = curve->count, .degree = 3},
                       points, breaks);
    } else {
        write_segments(curve, points, breaks);
    }
}
