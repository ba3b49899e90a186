/* What the changes that may move a curve share. */
#ifndef KNOTWORK_CURVE_RESHAPE_TOLERANCE_H
#define KNOTWORK_CURVE_RESHAPE_TOLERANCE_H

#include <knotwork/curve.h>

/* The middle of the curve's box, and the radius of a ball from there that holds the curve. */
double kwi_curve_bounding_sphere(const kw_curve *curve, double middle[3]);

/* Puts 1e-10 of `size`, or rounding at `middle` if that is more, in place of a tolerance of 0. */
kw_status kwi_resolve_tolerance(double *tolerance, double size, const double middle[3],
                                kw_error *error);

#endif
