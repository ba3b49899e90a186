/* The blossom of a span: the Cox-de Boor recursion with another argument in each step. */
#include "cpu/base/error.h"
#include "cpu/curve/curve.h"
#include "cpu/spline/basis.h"
#include "cpu/spline/cox_de_boor.h"

#include <math.h>

kw_status kw_curve_blossom(const kw_curve *curve, double u, kw_side side, const double *arguments,
                           size_t count, double value[4], kw_error *error) {
    const int p = curve->degree;
    if (count != (size_t)p) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "a blossom of degree %d takes %d arguments, not %zu", p, p, count);
    }
    const kwi_basis basis = kwi_curve_basis(curve);
    size_t span = 0;
    KWI_TRY(kwi_basis_locate(basis, &u, side, &span, error));
    double coefficients[KWI_MAX_ORDER] = {1}, controls[4 * KWI_MAX_ORDER];
    for (int k = 0; k < p; k++) {
        if (!isfinite(arguments[k])) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "blossom argument %d is %s", k,
                            KWI_NUMBER(arguments[k]));
        }
        kwi_cox_de_boor_step(p, kwi_span_knots(basis, span), k + 1, arguments[k], coefficients);
    }
    kwi_curve_span_controls(curve, span, (const double[3]){0}, controls);
    for (int c = 0; c < 4; c++) {
        double sum = 0;
        for (int i = 0; i <= p; i++) {
            sum += coefficients[i] * controls[4 * i + c];
        }
        if (!isfinite(sum)) {
            return KWI_FAIL(error, KW_ERROR_LIMIT, "the blossom is too large for a double");
        }
        value[c] = curve->negated ? -sum : sum;
    }
    value[3] = curve->rational ? value[3] : 1;
    return KW_OK;
}
