/* Points on a curve. */
#include "cpu/base/error.h"
#include "cpu/curve/curve.h"
#include "cpu/spline/de_boor.h"

#include <assert.h>

void kwi_curve_span_point(const kw_curve *curve, size_t span, double u, double point[3]) {
    assert(span >= (size_t)curve->degree && span < curve->count);
    double controls[4 * KWI_MAX_ORDER];
    kwi_curve_span_controls(curve, span, (const double[3]){0}, controls);
    kwi_de_boor(curve->degree, kwi_span_knots(kwi_curve_basis(curve), span), u, controls, 4);
    for (int c = 0; c < 3; c++) {
        point[c] = curve->rational ? controls[c] / controls[3] : controls[c];
    }
}

kw_status kw_curve_evaluate(const kw_curve *curve, double u, double point[3], kw_error *error) {
    const kwi_basis basis = kwi_curve_basis(curve);
    KWI_TRY(kwi_accept_parameter(basis, &u, error));
    kwi_curve_span_point(curve, kwi_find_span(basis, u), u, point);
    return KW_OK;
}
