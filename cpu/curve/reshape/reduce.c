/* A curve of lower degree, and how far it is from the original. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/spline_form.h"

#include <knotwork/reshape.h>

/* At m+1 Chebyshev points, a polynomial of degree p reaches cos(p pi / 2m) of its maximum
 * (Ehlich and Zeller, 1964). With m = 8p that is 98%. */
static double deviation_between(const kw_curve *curve, const kw_curve *reduced) {
    const int steps = 8 * curve->degree;
    double most = 0;
    for (size_t span = (size_t)curve->degree; span < curve->count; span++) {
        const double *t = curve->data + span;
        const size_t other = kwi_find_span(kwi_curve_basis(reduced), t[0]);
        for (int i = 0; t[0] < t[1] && i <= steps; i++) {
            const double u = t[0] + (t[1] - t[0]) * (1 - cos(KWI_PI * i / steps)) / 2;
            double before[3], after[3];
            kwi_curve_span_point(curve, span, u, before);
            kwi_curve_span_point(reduced, other, u, after);
            most = kwi_max(most, kwi_distance3(before, after));
        }
    }
    return most;
}

kw_status kw_curve_reduce(kw_curve *curve, int by, double *deviation, kw_error *error) {
    kwi_spline spline;
    kw_curve *reduced = NULL;
    KWI_TRY(kwi_curve_to_spline(curve, &spline, error));
    KWI_TRY(kwi_curve_from_spline(kwi_spline_reduce(&spline, by, error), &spline, &reduced, error));
    if (deviation) {
        *deviation = deviation_between(curve, reduced);
    }
    kwi_curve_replace(curve, reduced);
    return KW_OK;
}
