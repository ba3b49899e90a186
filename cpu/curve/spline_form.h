/* Between a curve and its spline, whose values are (wx, wy, wz, w), and then (w rgba) if it has
 * colours. */
#ifndef KNOTWORK_CURVE_SPLINE_FORM_H
#define KNOTWORK_CURVE_SPLINE_FORM_H

#include "cpu/curve/curve.h"
#include "cpu/spline/spline.h"

kw_status kwi_curve_to_spline(const kw_curve *curve, kwi_spline *spline, kw_error *error);
kw_status kwi_curve_of_spline(const kwi_spline *spline, kw_curve **curve, kw_error *error);

/* Makes a curve of the spline, if `status` is KW_OK. It frees the spline either way. */
kw_status kwi_curve_from_spline(kw_status status, kwi_spline *spline, kw_curve **curve,
                                kw_error *error);

/* The same, in place of `curve`, which stays as it was after a failure. */
kw_status kwi_curve_take_spline(kw_status status, kwi_spline *spline, kw_curve *curve,
                                kw_error *error);

#endif
