#include "cpu/curve/measure/options.h"

#include "cpu/base/sized.h"
#include "cpu/base/vector.h"
#include "cpu/curve/curve.h"
#include "cpu/curve/extent.h"

kw_status kwi_measure_options(const kw_curve *curve, const kw_measure_options *given,
                              kw_measure_options *options, kw_error *error) {
    KWI_TRY(KWI_READ_SIZED(options, given, error));
    if (!(options->tolerance >= 0 && isfinite(options->tolerance))) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the tolerance %s is not a distance",
                        KWI_NUMBER(options->tolerance));
    }
    double *range = options->range;
    if (!options->has_range) {
        kw_curve_domain(curve, range);
    }
    options->has_range = true;
    KWI_TRY(kwi_accept_parameter(kwi_curve_basis(curve), &range[0], error));
    KWI_TRY(kwi_accept_parameter(kwi_curve_basis(curve), &range[1], error));
    if (range[0] > range[1]) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the range [%s, %s] runs backward",
                        KWI_NUMBER(range[0]), KWI_NUMBER(range[1]));
    }
    return KW_OK;
}

double kwi_default_tolerance(const kw_curve *curve, double part, kw_measure_options *options) {
    kwi_extent extent = kwi_extent_start(1e-2);
    kwi_extent_add_curve(&extent, curve, options->range);
    double size = 0, largest = 0;
    for (int c = 0; c < 3 && extent.low[c] <= extent.high[c]; c++) {
        size = kwi_max(size, extent.high[c] - extent.low[c]);
        largest = kwi_max(largest, kwi_max(-extent.low[c], extent.high[c]));
    }
    if (options->tolerance == 0) {
        options->tolerance = kwi_max(part * size, 1e-13 * largest);
    }
    return largest;
}

kw_status kwi_check_tolerance(double tolerance, double largest, kw_error *error) {
    if (tolerance < 1e-13 * largest) {
        return KWI_FAIL(error, KW_ERROR_LIMIT,
                        "the tolerance %s is under 1e-13 of the largest coordinate, about %s",
                        KWI_NUMBER(tolerance), KWI_NUMBER(largest));
    }
    return KW_OK;
}
