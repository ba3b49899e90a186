/* More knots or a higher degree, for the same shape. */
#include "cpu/base/error.h"
#include "cpu/curve/spline_form.h"

#include <knotwork/reshape.h>

kw_status kw_curve_insert_knot(kw_curve *curve, double u, int times, kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_curve_to_spline(curve, &spline, error));
    return kwi_curve_take_spline(kwi_spline_insert(&spline, u, times, error), &spline, curve,
                                 error);
}

kw_status kw_curve_refine(kw_curve *curve, const double *knots, size_t count, kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_curve_to_spline(curve, &spline, error));
    return kwi_curve_take_spline(kwi_spline_refine(&spline, knots, count, error), &spline, curve,
                                 error);
}

kw_status kw_curve_subdivide(kw_curve *curve, int rounds, kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_curve_to_spline(curve, &spline, error));
    return kwi_curve_take_spline(kwi_spline_subdivide(&spline, rounds, error), &spline, curve,
                                 error);
}

kw_status kw_curve_elevate(kw_curve *curve, int by, kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_curve_to_spline(curve, &spline, error));
    return kwi_curve_take_spline(kwi_spline_elevate(&spline, by, error), &spline, curve, error);
}
