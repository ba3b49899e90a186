/* A piece is no shorter than its chord and no longer than its control polygon. Where those differ,
 * the speed is integrated, but only on pieces that cannot hold a cusp: a rule's error estimate
 * misses a kink that falls outside its nodes. */
#include "cpu/curve/measure/piece_length.h"

#include "cpu/base/vector.h"

/* The 15-point Kronrod rule on [-1, 1] and the 7-point Gauss rule inside it. They are QUADPACK's
 * qk15 (Piessens and others, 1983). All but the last node count with both signs. */
static const struct {
    double node, kronrod, gauss;
} rule[8] = {
    {0.991455371120812639, 0.022935322010529225, 0},
    {0.949107912342758525, 0.063092092629978553, 0.129484966168869693},
    {0.864864423359769073, 0.104790010322250184, 0},
    {0.741531185599394440, 0.140653259715525919, 0.279705391489276668},
    {0.586087235467691130, 0.169004726639267903, 0},
    {0.405845151377397167, 0.190350578064785410, 0.381830050505118945},
    {0.207784955007898468, 0.204432940075298892, 0},
    {0, 0.209482141084727828, 0.417959183673469388},
};

/* The two points that de Casteljau's last step blends are Beziers of degree p-1. These are their
 * control points, from the piece's start, times the binomial coefficients, for Horner's rule. */
typedef struct last_step {
    int degree;
    double terms[KW_MAX_DEGREE][8];
} last_step;

static void prepare(const kwi_piece *piece, last_step *step) {
    const int p = step->degree = piece->degree;
    double binomial = 1 / piece->homogeneous[0][3];
    for (int i = 0; i < p; i++) {
        for (int side = 0; side < 2; side++) {
            const double weight = binomial * piece->homogeneous[i + side][3];
            for (int c = 0; c < 3; c++) {
                step->terms[i][4 * side + c] =
                    weight * (piece->points[i + side][c] - piece->points[0][c]);
            }
            step->terms[i][4 * side + 3] = weight;
        }
        binomial = binomial * (p - 1 - i) / (i + 1);
    }
}

/* With those points as (L, l) and (R, r): C' = p (l R - r L) / w^2, where w = (1-t) l + t r. */
static inline double speed_at(const last_step *step, double t, double *from_start) {
    double sum[8] = {0}, power = 1, velocity[3], point[3];
    for (int i = 0; i < step->degree; i++) {
        for (int c = 0; c < 8; c++) {
            sum[c] = sum[c] * (1 - t) + power * step->terms[i][c];
        }
        power *= t;
    }
    const double weight = (1 - t) * sum[3] + t * sum[7];
    for (int c = 0; c < 3; c++) {
        velocity[c] = sum[3] * sum[4 + c] - sum[7] * sum[c];
        point[c] = (1 - t) * sum[c] + t * sum[4 + c];
    }
    if (from_start) {
        *from_start = kwi_length3(point) / weight;
    }
    return step->degree * kwi_length3(velocity) / (weight * weight);
}

static double integrate(const last_step *step, double end, double *estimate) {
    double fine = 0, coarse = 0;
    for (int i = 0; i < 8; i++) {
        double speeds = speed_at(step, end * (1 + rule[i].node) / 2, NULL);
        speeds += i < 7 ? speed_at(step, end * (1 - rule[i].node) / 2, NULL) : 0;
        fine += rule[i].kronrod * speeds;
        coarse += rule[i].gauss * speeds;
    }
    *estimate = fabs(fine - coarse) * end / 2;
    return fine * end / 2;
}

bool kwi_piece_has_even_weights(const kwi_piece *piece) {
    double least = INFINITY, most = 0;
    for (int i = 0; i <= piece->degree; i++) {
        least = kwi_min(least, piece->homogeneous[i][3]);
        most = kwi_max(most, piece->homogeneous[i][3]);
    }
    return most <= 4 * least; /* the weights then change the speed by a factor of 16 at most */
}

bool kwi_measure_piece(const kwi_piece *piece, double precision, kwi_piece_length *length) {
    double direction[3], polygon = 0;
    kwi_subtract3(piece->points[piece->degree], piece->points[0], direction);
    const double chord = kwi_normalize3(direction);
    bool aligned = true; /* every leg is within 60 degrees of the chord */
    for (int i = 0; i < piece->degree; i++) {
        double leg[3];
        kwi_subtract3(piece->points[i + 1], piece->points[i], leg);
        const double leg_length = kwi_length3(leg);
        polygon += leg_length;
        aligned = aligned && kwi_dot3(leg, direction) >= leg_length / 2 - piece->noise;
    }
    const double allowed = precision * chord + piece->noise;
    *length = (kwi_piece_length){(chord + polygon) / 2, true};
    if (!(polygon - chord > allowed) || piece->final) {
        return true;
    }
    if (!aligned || !kwi_piece_has_even_weights(piece)) {
        return false;
    }
    last_step step;
    double estimate = 0;
    prepare(piece, &step);
    *length = (kwi_piece_length){integrate(&step, 1, &estimate), false};
    return !(estimate > allowed);
}

/* Newton's method, kept inside a bracket. */
double kwi_piece_parameter_at_length(const kwi_piece *piece, kwi_piece_length length,
                                     double target) {
    if (!(target > 0) || target >= length.value) {
        return target > 0;
    }
    last_step step;
    prepare(piece, &step);
    double low = 0, high = 1, t = target / length.value;
    for (int round = 0; round < 64; round++) {
        double from_start = 0, estimate = 0;
        const double speed = speed_at(&step, t, &from_start);
        const double excess =
            (length.straight ? from_start : integrate(&step, t, &estimate)) - target;
        if (fabs(excess) <= 1e-15 * length.value) {
            break;
        }
        *(excess < 0 ? &low : &high) = t;
        const double next = speed > 0 ? t - excess / speed : low;
        t = next > low && next < high ? next : (low + high) / 2;
    }
    return t;
}
