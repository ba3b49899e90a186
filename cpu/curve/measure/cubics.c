/* Cubic Beziers within a tolerance: pieces are halved until their Hermite cubics are that near. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/measure/options.h"
#include "cpu/curve/measure/pieces.h"

#include <float.h>
#include <string.h>

typedef struct fitter {
    const kw_curve *curve;
    double tolerance, rounding;
    kw_cubic_fn *on_cubic;
    void *user;
    bool begun;
    double latest[3];
} fitter;

/* Weights move only the parameters of a straight line. */
static bool is_exact(const kwi_piece *piece) {
    bool even = piece->degree <= 3;
    for (int i = 1; even && i <= piece->degree; i++) {
        even = fabs(piece->homogeneous[i][3] - piece->homogeneous[0][3]) <=
               8 * DBL_EPSILON * piece->homogeneous[0][3];
    }
    return even || piece->degree == 1;
}

/* The cubic with the piece's ends and end derivatives, R'(0) = p (w1 / w0) (P1 - P0). */
static void hermite(const kwi_piece *piece, double cubic[4][3]) {
    const int p = piece->degree;
    const double ahead = p * piece->homogeneous[1][3] / (3 * piece->homogeneous[0][3]);
    const double behind = p * piece->homogeneous[p - 1][3] / (3 * piece->homogeneous[p][3]);
    for (int c = 0; c < 3; c++) {
        cubic[0][c] = piece->points[0][c];
        cubic[3][c] = piece->points[p][c];
        cubic[1][c] = cubic[0][c] + ahead * (piece->points[1][c] - cubic[0][c]);
        cubic[2][c] = cubic[3][c] + behind * (piece->points[p - 1][c] - cubic[3][c]);
    }
}

/* R - C is a rational Bezier of degree p+3 with positive weights, so it is no longer than its
 * longest control point. Point k is the mean of P[i] - C[j] over i + j = k, weighted by
 * w[i] (p choose i) (3 choose j). */
static double distance_bound(const kwi_piece *piece, double cubic[4][3]) {
    double sums[KWI_MAX_ORDER + 3][4] = {{0}}, choose = 1, longest = 0;
    for (int i = 0; i <= piece->degree; i++) {
        for (int j = 0; j < 4; j++) {
            const double weight = piece->homogeneous[i][3] * choose * (j % 3 ? 3 : 1);
            for (int c = 0; c < 3; c++) {
                sums[i + j][c] += weight * (piece->points[i][c] - cubic[j][c]);
            }
            sums[i + j][3] += weight;
        }
        choose = choose * (piece->degree - i) / (i + 1);
    }
    for (int k = 0; k <= piece->degree + 3; k++) {
        longest = kwi_max(longest, kwi_safe_length3(sums[k]) / sums[k][3]);
    }
    return longest;
}

static kwi_walk_action fit(void *user, const kwi_piece *piece) {
    fitter *state = user;
    kw_cubic made = {.degree = 3, .u = {piece->part[0], piece->part[1]}};
    if (is_exact(piece)) {
        made.degree = piece->degree;
        memcpy(made.points, piece->points, (size_t)(made.degree + 1) * sizeof *made.points);
    } else {
        hermite(piece, made.points);
        const double allowed = kwi_max(state->tolerance / piece->scale, piece->noise);
        if (!piece->final && distance_bound(piece, made.points) > allowed) {
            return KWI_HALVE;
        }
    }
    for (int i = 1; i < made.degree; i++) {
        for (int c = 0; c < 3; c++) {
            made.points[i][c] = piece->origin[c] + piece->scale * made.points[i][c];
        }
    }
    kwi_piece_end(state->curve, piece, 0, made.points[0]);
    kwi_piece_end(state->curve, piece, 1, made.points[made.degree]);
    const double *knot = state->curve->data + piece->span;
    made.starts =
        !state->begun || (piece->first && knot[-piece->degree] == *knot &&
                          kwi_safe_distance3(made.points[0], state->latest) > state->rounding);
    if (!made.starts) {
        memcpy(made.points[0], state->latest, sizeof state->latest);
    }
    state->begun = true;
    memcpy(state->latest, made.points[made.degree], sizeof state->latest);
    return state->on_cubic(state->user, &made) ? KWI_NEXT : KWI_STOP;
}

kw_status kw_curve_cubics(const kw_curve *curve, const kw_measure_options *given,
                          kw_cubic_fn *on_cubic, void *user, kw_error *error) {
    kw_measure_options options;
    KWI_TRY(kwi_measure_options(curve, given, &options, error));
    const double largest = kwi_default_tolerance(curve, 1e-5, &options);
    KWI_TRY(kwi_check_tolerance(options.tolerance, largest, error));
    fitter state = {.curve = curve,
                    .tolerance = options.tolerance,
                    .rounding = 1e-15 * largest,
                    .on_cubic = on_cubic,
                    .user = user};
    return kwi_walk_pieces(curve, options.range, fit, &state)
               ? KW_OK
               : KWI_FAIL(error, KW_ERROR_CANCELLED, "the cubics were cancelled");
}
