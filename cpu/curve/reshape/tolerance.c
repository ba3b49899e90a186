#include "cpu/curve/reshape/tolerance.h"

#include "cpu/base/error.h"
#include "cpu/base/vector.h"

#include <float.h>

double kwi_curve_bounding_sphere(const kw_curve *curve, double middle[3]) {
    double low[3], high[3];
    kw_curve_bounds(curve, low, high);
    for (int c = 0; c < 3; c++) {
        middle[c] = (low[c] + high[c]) / 2;
    }
    return kwi_distance3(low, high) / 2;
}

kw_status kwi_resolve_tolerance(double *tolerance, double size, const double middle[3],
                                kw_error *error) {
    if (!(*tolerance >= 0 && *tolerance <= KW_MAX_COORDINATE)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the tolerance %s is not a length",
                        KWI_NUMBER(*tolerance));
    }
    if (*tolerance == 0) {
        *tolerance = kwi_max(kwi_max(1e-10 * size, 64 * DBL_EPSILON * kwi_length3(middle)), 1e-300);
    }
    return KW_OK;
}
