/* The caller's kw_measure_options, and the sizes that default tolerances come from. */
#ifndef KNOTWORK_CURVE_MEASURE_OPTIONS_H
#define KNOTWORK_CURVE_MEASURE_OPTIONS_H

#include <knotwork/measure.h>

/* Checks the options. The result always has a range, which may be a single parameter. */
kw_status kwi_measure_options(const kw_curve *curve, const kw_measure_options *given,
                              kw_measure_options *options, kw_error *error);

/* Makes an unset tolerance `part` of the curve's size. Returns the largest coordinate. Both sizes
 * are good to a hundredth. */
double kwi_default_tolerance(const kw_curve *curve, double part, kw_measure_options *options);

/* Refuses a tolerance that rounding would swamp, by the largest coordinate. */
kw_status kwi_check_tolerance(double tolerance, double largest, kw_error *error);

#endif
