/* Continuity where spans meet, from the geometry on each side. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/measure/options.h"
#include "cpu/curve/measure/pieces.h"
#include "cpu/spline/cox_de_boor.h"

#include <float.h>
#include <string.h>

enum {
    HIGHEST_TESTED = 2
};

/* One side of a joint. */
typedef struct joint_side {
    size_t span;
    double u;
    double tangent[3]; /* of unit length, the way the curve runs */
    double leg_length; /* how far off the control point that sets it is; 0 if there is none */
} joint_side;

/* The tangent points to the first Bezier point that is clear of the end. A span that stays within
 * the tolerance has none, and leaves the side's as it was. */
static void set_side(const kwi_piece *piece, int end, double tolerance, joint_side *side) {
    side->span = piece->span;
    side->u = piece->part[end];
    const double *own = piece->homogeneous[end ? piece->degree : 0];
    for (int i = 1; i <= piece->degree; i++) {
        const double *other = piece->homogeneous[end ? piece->degree - i : i];
        const double weight = other[3] != 0 ? fabs(other[3]) : own[3];
        double leg[3];
        for (int c = 0; c < 3; c++) {
            leg[c] = (other[c] - other[3] * (own[c] / own[3])) / (end ? -weight : weight);
        }
        const double leg_length = kwi_normalize3(leg) * piece->scale;
        if (leg_length > tolerance) {
            memcpy(side->tangent, leg, sizeof leg);
            side->leg_length = leg_length;
            return;
        }
    }
}

/* How far each derivative can move when every control point moves by 1: the sum of |R(k)| over the
 * rational basis, where R(k) = (weight N(k) - sum of (k choose j) w(j) R(k-j)) / w. */
static void add_sensitivity(const kw_curve *curve, const joint_side *side, double unit,
                            double *sums) {
    const int p = curve->degree;
    const double *knots = kwi_span_knots(kwi_curve_basis(curve), side->span);
    double local[2 * KW_MAX_DEGREE], coefficients[HIGHEST_TESTED + 1][KWI_MAX_ORDER],
        w[HIGHEST_TESTED + 1] = {0};
    for (int i = 0; i < 2 * p; i++) {
        local[i] = (knots[i] - side->u) / unit;
    }
    for (int k = 0; k <= HIGHEST_TESTED; k++) {
        kwi_basis_values(p, local, 0, k, coefficients[k]);
        for (int i = 0; i <= p; i++) {
            coefficients[k][i] *= kwi_curve_weight(curve, side->span - (size_t)(p - i));
            w[k] += coefficients[k][i];
        }
    }
    for (int i = 0; i <= p; i++) {
        const double value = coefficients[0][i] / w[0],
                     slope = (coefficients[1][i] - w[1] * value) / w[0];
        sums[1] += fabs(slope);
        sums[2] += fabs((coefficients[2][i] - 2 * w[1] * slope - w[2] * value) / w[0]);
    }
}

/* The order of a joint that is known to have the order `known`, 0 or more. */
static int measure_order(const kw_curve *curve, const joint_side sides[2], int known,
                         double tolerance) {
    if (known >= HIGHEST_TESTED) {
        return known;
    }
    const double *left = curve->data + sides[0].span, *right = curve->data + sides[1].span;
    const double unit = kwi_min(left[1] - left[0], right[1] - right[0]);
    double values[2][3 * (HIGHEST_TESTED + 1)], sensitivity[HIGHEST_TESTED + 1] = {0};
    for (int s = 0; s < 2; s++) {
        kwi_curve_span_derivatives(curve, sides[s].span, sides[s].u, unit, HIGHEST_TESTED,
                                   values[s]);
        add_sensitivity(curve, &sides[s], unit, sensitivity);
    }
    for (; known < HIGHEST_TESTED; known++) {
        const size_t k = (size_t)known + 1;
        if (!(kwi_safe_distance3(values[0] + 3 * k, values[1] + 3 * k) <=
              tolerance * sensitivity[k] / 2)) {
            break;
        }
    }
    return known;
}

static kw_joint classify_joint(const kw_curve *curve, const joint_side sides[2],
                               size_t multiplicity, double tolerance) {
    kw_joint joint = {.u = sides[0].u, .multiplicity = (int)kwi_min_size(multiplicity, INT32_MAX)};
    joint.guaranteed = joint.multiplicity > curve->degree ? -1 : curve->degree - joint.multiplicity;
    kwi_curve_span_point(curve, sides[0].span, sides[0].u, joint.point);
    if (joint.guaranteed < 0) {
        double start[3];
        kwi_curve_span_point(curve, sides[1].span, sides[1].u, start);
        joint.gap = kwi_safe_distance3(joint.point, start);
    }
    joint.g1 = joint.gap <= tolerance;
    joint.measured =
        joint.g1
            ? measure_order(curve, sides, joint.guaranteed < 0 ? 0 : joint.guaranteed, tolerance)
            : -1;
    if (sides[0].leg_length > 0 && sides[1].leg_length > 0) {
        double across[3];
        kwi_cross3(sides[0].tangent, sides[1].tangent, across);
        const double angle =
            atan2(kwi_length3(across), kwi_dot3(sides[0].tangent, sides[1].tangent));
        joint.angle = angle * (180 / KWI_PI);
        joint.g1 =
            joint.g1 && angle <= tolerance / sides[0].leg_length + tolerance / sides[1].leg_length;
    }
    return joint;
}

kw_status kw_curve_joints(const kw_curve *curve, const kw_measure_options *given,
                          kw_joint_fn *on_joint, void *user, kw_error *error) {
    kw_measure_options options;
    KWI_TRY(kwi_measure_options(curve, given, &options, error));
    const double largest = kwi_default_tolerance(curve, 1e-9, &options);
    const double tolerance = kwi_max(options.tolerance, 64 * DBL_EPSILON * largest);
    const size_t p = (size_t)curve->degree;
    joint_side sides[2] = {{0}}, start = {0};
    kwi_piece piece;
    bool going = true;
    for (size_t span = p; going && span < curve->count; span++) {
        if (!kwi_piece_of_span(curve, span, options.range, &piece)) {
            continue;
        }
        sides[1].leg_length = 0;
        set_side(&piece, 0, tolerance, &sides[1]);
        if (start.span == 0) {
            start = sides[1];
        } else {
            const kw_joint joint = classify_joint(curve, sides, span - sides[0].span, tolerance);
            going = on_joint(user, &joint);
        }
        if (start.leg_length == 0) {
            memcpy(start.tangent, sides[1].tangent, sizeof start.tangent);
            start.leg_length = sides[1].leg_length;
        }
        set_side(&piece, 1, tolerance, &sides[0]);
    }
    if (going && start.leg_length > 0) {
        const bool whole = start.u == curve->data[p] && sides[0].u == curve->data[curve->count];
        sides[1] = start;
        kw_joint seam =
            classify_joint(curve, sides, p + 1 - (whole ? kw_curve_overlap(curve) : 0), tolerance);
        seam.seam = true;
        going = seam.measured < 0 || on_joint(user, &seam);
    }
    return going ? KW_OK : KWI_FAIL(error, KW_ERROR_CANCELLED, "the list of joints was cancelled");
}
