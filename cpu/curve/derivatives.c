/* Derivatives of a curve, and the frame that follows from them. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/curve.h"
#include "cpu/spline/basis.h"
#include "cpu/spline/de_boor.h"

#include <knotwork/evaluate.h>

#include <float.h>
#include <string.h>

/* With A = w C, Leibniz's rule gives C(k) = (A(k) - sum of (k choose i) w(i) C(k-i)) / w.
 * Piegl and Tiller, The NURBS Book, equation 4.8. */
void kwi_curve_span_derivatives(const kw_curve *curve, size_t span, double u, double unit,
                                int highest, double *values) {
    const int p = curve->degree;
    const double *knots = kwi_span_knots(kwi_curve_basis(curve), span);
    double origin[3], controls[4 * KWI_MAX_ORDER], work[4 * KWI_MAX_ORDER],
        weights[KWI_MAX_ORDER] = {1};
    kwi_curve_span_origin(curve, span, origin);
    kwi_curve_span_controls(curve, span, origin, controls);
    for (int k = 0; k <= highest; k++) {
        double *value = values + 3 * (size_t)k, binomial = 1;
        memset(work, 0, sizeof(double[4]));
        if (k <= p) {
            memcpy(work, controls, (size_t)(p - k + 1) * sizeof(double[4]));
            kwi_de_boor(p - k, knots + k, u, work, 4);
            kwi_differentiate(p - k, knots + k, unit, controls, 4);
            weights[k] = curve->rational ? work[3] : k == 0;
        }
        for (int i = 1; curve->rational && i <= k && i <= p; i++) {
            binomial = binomial * (k - i + 1) / i;
            for (int c = 0; c < 3; c++) {
                work[c] -= binomial * weights[i] * value[c - 3 * i];
            }
        }
        for (int c = 0; c < 3; c++) {
            value[c] = work[c] / weights[0];
        }
    }
    kwi_curve_span_point(curve, span, u, values);
}

kw_status kw_curve_derivatives(const kw_curve *curve, double u, int highest, kw_side side,
                               double *values, kw_error *error) {
    KWI_TRY(kwi_check_derivative(highest, error));
    size_t span = 0;
    KWI_TRY(kwi_basis_locate(kwi_curve_basis(curve), &u, side, &span, error));
    kwi_curve_span_derivatives(curve, span, u, 1, highest, values);
    for (size_t i = 3; i < 3 * ((size_t)highest + 1); i++) {
        if (!isfinite(values[i])) {
            return KWI_FAIL(error, KW_ERROR_LIMIT, "derivative %zu at %s is too large for a double",
                            i / 3, KWI_NUMBER(u));
        }
    }
    return KW_OK;
}

/* Divides by the largest value, so that squares neither overflow nor vanish. Returns it. */
static double shrink(double *values, int count) {
    double largest = DBL_MIN;
    for (int i = 0; i < count; i++) {
        largest = kwi_max(largest, fabs(values[i]));
    }
    for (int i = 0; i < count; i++) {
        values[i] /= largest;
    }
    return largest;
}

/* Where the speed is zero, the first derivative that is not gives the direction. Coming from the
 * left, those of even order point backward. */
static void find_limit_tangent(const kw_curve *curve, size_t span, double u, bool from_left,
                               double noise, double tangent[3]) {
    const double end = curve->data[span + 1];
    double values[3 * KWI_MAX_ORDER];
    kwi_curve_span_derivatives(curve, span, u, end - curve->data[span], curve->degree, values);
    noise /= shrink(values + 3, 3 * curve->degree);
    for (int k = 2; k <= curve->degree; k++) {
        noise *= curve->degree;
        const double length = kwi_length3(values + 3 * k);
        if (length > noise) {
            for (int c = 0; c < 3; c++) {
                tangent[c] = values[3 * k + c] / (from_left && k % 2 == 0 ? -length : length);
            }
            return;
        }
    }
}

/* curvature = |T x C''| / |C'|^2 and torsion = B . C''' / (|T x C''| |C'|). The span is the unit of
 * the parameter, so that no scale of the knots overflows. */
static void find_frame(const kw_curve *curve, size_t span, double u, bool from_left,
                       kw_frenet *frame) {
    const double unit = curve->data[span + 1] - curve->data[span];
    double values[12];
    double *const d[4] = {values, values + 3, values + 6, values + 9};
    kwi_curve_span_derivatives(curve, span, u, unit, 3, values);
    const double scale = shrink(d[1], 9);
    *frame = (kw_frenet){.point = {d[0][0], d[0][1], d[0][2]}};
    const double speed = kwi_normalize3(d[1]);
    /* Up to 26 rounds of de Boor and three of differencing, at an ulp or two each. */
    const double noise = 64 * DBL_EPSILON * (speed + kwi_length3(d[2]) + kwi_length3(d[3]));
    if (!(speed > noise)) {
        find_limit_tangent(curve, span, u, from_left, noise * scale, frame->tangent);
        return;
    }
    memcpy(frame->tangent, d[1], sizeof frame->tangent);
    frame->speed = speed * scale / unit;
    double across[3];
    kwi_cross3(d[1], d[2], across);
    const double turn = kwi_normalize3(across);
    if (turn > noise) {
        memcpy(frame->binormal, across, sizeof across);
        kwi_cross3(across, d[1], frame->normal);
        frame->curvature = turn / speed / speed / scale;
        frame->torsion = kwi_dot3(across, d[3]) / turn / speed / scale;
    }
}

void kwi_curve_span_frenet(const kw_curve *curve, size_t span, double u, kw_frenet *frame) {
    find_frame(curve, span, u, u == curve->data[span + 1], frame);
}

kw_status kw_curve_frenet(const kw_curve *curve, double u, kw_side side, kw_frenet *frame,
                          kw_error *error) {
    size_t span = 0;
    KWI_TRY(kwi_basis_locate(kwi_curve_basis(curve), &u, side, &span, error));
    const bool from_left =
        u == curve->data[span + 1] || (side == KW_FROM_LEFT && u > curve->data[span]);
    find_frame(curve, span, u, from_left, frame);
    return KW_OK;
}
