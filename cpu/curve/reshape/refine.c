/* More knots or a higher degree, for the same shape. */
#include "cpu/base/error.h"
#include "cpu/curve/spline_form.h"

#include <knotwork/reshape.h>

kw_status kw_curve_insert_knot(kw_curve *curve, double u, int times, kw_error *error) {
    kwi_spline net;
    KWI_TRY(kwi_curve_to_spline(curve, &net, error));
    return kwi_curve_take_spline(kwi_spline_insert(&net, u, times, error), &net, curve, error);
}

kw_status kw_curve_refine(kw_curve *curve, const double *knots, size_t count, kw_error *error) {
    kwi_spline net;
    KWI_TRY(kwi_curve_to_spline(curve, &net, error));
    return kwi_curve_take_spline(kwi_spline_refine(&net, knots, count, error), &net, curve, error);
}

kw_status kw_curve_subdivide(kw_curve *curve, int rounds, kw_error *error) {
    kwi_spline net;
    KWI_TRY(kwi_curve_to_spline(curve, &net, error));
    return kwi_curve_take_spline(kwi_spline_subdivide(&net, rounds, error), &net, curve, error);
}

kw_status kw_curve_elevate(kw_curve *curve, int by, kw_error *error) {
    kwi_spline net;
    KWI_TRY(kwi_curve_to_spline(curve, &net, error));
    return kwi_curve_take_spline(kwi_spline_elevate(&net, by, error), &net, curve, error);
}
