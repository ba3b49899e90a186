/* The spline on given knots that is nearest to the sites. */
#ifndef KNOTWORK_CURVE_MAKE_REGRESSION_H
#define KNOTWORK_CURVE_MAKE_REGRESSION_H

#include "cpu/curve/make/methods.h"

/* Sets the points of a spline whose knots are set. An open one ends at the end sites. */
kw_status kwi_solve_least_squares(const kwi_sites *sites, bool closed, kwi_spline *spline,
                                  kw_error *error);

/* The largest distance from a site to the curve at its parameter. `misses`, if not NULL, gets that
 * of each span. */
double kwi_largest_residual(const kwi_sites *sites, const kwi_spline *spline, double *residuals);

#endif
