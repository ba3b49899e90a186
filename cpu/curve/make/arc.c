/* Circular and elliptic arcs. A piece of the angle 2h is a quadratic Bezier whose middle point is
 * where the end tangents meet, 1 / cos h from the centre, with the weight cos h. Piegl and Tiller,
 * The NURBS Book, section 7.5. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"

#include <knotwork/make.h>

enum {
    MOST_POINTS = 9 /* four quarter turns */
};

kw_status kw_curve_make_elliptic_arc(const double center[3], const double a[3], const double b[3],
                                     double start, double sweep, kw_curve **curve,
                                     kw_error *error) {
    *curve = NULL;
    if (!isfinite(start) || sweep == 0 || !(fabs(sweep) <= 360)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "an arc needs a finite start and a sweep of up to 360 degrees either way, "
                        "not %s and %s",
                        KWI_NUMBER(start), KWI_NUMBER(sweep));
    }
    const size_t halves = 2 * (size_t)kwi_max(ceil(fabs(sweep) / 90), 1);
    const double half = sweep / (double)halves, weight = cos(half * (KWI_PI / 180));
    double points[3 * MOST_POINTS], weights[MOST_POINTS];
    for (size_t i = 0; i <= halves; i++) {
        double sine = 0, cosine = 0;
        kwi_sincos_degrees(start + fmod(sweep * ((double)i / (double)halves), 360), &sine, &cosine);
        weights[i] = i % 2 ? weight : 1;
        for (size_t c = 0; c < 3; c++) {
            points[3 * i + c] = center[c] + (cosine * a[c] + sine * b[c]) / weights[i];
        }
    }
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = 2,
                                .point_count = halves + 1,
                                .points = points,
                                .weights = weights,
                                .knots.kind = KW_KNOTS_BEZIER};
    return kw_curve_create(&desc, curve, error);
}

kw_status kw_curve_make_arc(const double center[3], double radius, double start, double sweep,
                            kw_curve **curve, kw_error *error) {
    if (!(radius >= 0)) {
        *curve = NULL;
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "a radius must be 0 or more, not %s",
                        KWI_NUMBER(radius));
    }
    const double a[3] = {radius, 0, 0}, b[3] = {0, radius, 0};
    return kw_curve_make_elliptic_arc(center, a, b, start, sweep, curve, error);
}
