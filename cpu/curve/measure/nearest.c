/* The nearest point, by branch and bound over the whole curve and then Newton's method. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/measure/options.h"
#include "cpu/curve/measure/pieces.h"

#include <float.h>
#include <string.h>

typedef struct search {
    const kw_curve *curve;
    const double *target;
    double tolerance;
    kw_nearest best;
} search;

/* From the target to a control point, in world units. */
static void offset_of(const search *state, const kwi_piece *piece, int index, double offset[3]) {
    for (int c = 0; c < 3; c++) {
        offset[c] = (piece->origin[c] - state->target[c]) + piece->scale * piece->points[index][c];
    }
}

static kwi_walk_action try_ends(void *user, const kwi_piece *piece) {
    search *state = user;
    for (int end = 0; end < 2; end++) {
        double offset[3];
        offset_of(state, piece, end * piece->degree, offset);
        const double distance = kwi_safe_length3(offset);
        if (distance < state->best.distance) {
            state->best = (kw_nearest){.u = piece->part[end],
                                       .side = end && piece->last ? KW_FROM_LEFT : KW_FROM_RIGHT,
                                       .distance = distance};
            kwi_piece_end(state->curve, piece, end, state->best.point);
        }
    }
    return KWI_NEXT;
}

/* No point of a piece is nearer than its control points are along any one direction. The direction
 * of its chord's nearest point makes that bound tight to second order. */
static kwi_walk_action narrow(void *user, const kwi_piece *piece) {
    search *state = user;
    try_ends(user, piece);
    double local[3], away[3], offset[3], bound = INFINITY;
    kwi_subtract3(state->target, piece->origin, offset);
    /* Seen from very far, only the target's direction counts. */
    const double scale = kwi_max(piece->scale, 1e-100 * kwi_safe_length3(offset));
    for (int c = 0; c < 3; c++) {
        local[c] = offset[c] / scale;
    }
    kwi_piece_chord_offset(piece, local, away);
    kwi_normalize3(away);
    for (int i = 0; i <= piece->degree; i++) {
        offset_of(state, piece, i, offset);
        bound = kwi_min(bound, -kwi_dot3(offset, away));
    }
    const double noise = piece->noise * piece->scale + 8 * DBL_EPSILON * state->best.distance;
    return kwi_max(bound, 0) < state->best.distance - kwi_max(state->tolerance, noise) ? KWI_HALVE
                                                                                       : KWI_NEXT;
}

/* A distance right to e leaves the place open to sqrt(e). Solving (C - target) . C' = 0 settles
 * it. */
static void refine_by_newton(search *state, size_t span, const double range[2]) {
    double part[2], u = state->best.u, d[9];
    if (!kwi_span_part(kwi_curve_basis(state->curve), span, range, part) || u < part[0] ||
        u > part[1]) {
        return;
    }
    const double unit = part[1] - part[0];
    for (int round = 0; round < 8; round++) { /* each doubles the digits */
        kwi_curve_span_derivatives(state->curve, span, u, unit, 2, d);
        kwi_subtract3(d, state->target, d);
        const double speed = kwi_max(kwi_safe_length3(d + 3), DBL_MIN);
        for (int i = 0; i < 9; i++) {
            d[i] /= speed;
        }
        const double step = kwi_dot3(d, d + 3) / (1 + kwi_dot3(d, d + 6));
        if (!isfinite(step)) {
            break;
        }
        u = kwi_clamp(u - step * unit, part[0], part[1]);
    }
    kw_nearest found = {.u = u, .side = u == part[1] ? KW_FROM_LEFT : KW_FROM_RIGHT};
    kwi_curve_span_point(state->curve, span, u, found.point);
    found.distance = kwi_safe_distance3(found.point, state->target);
    const double noise = 4 * DBL_EPSILON * (found.distance + kwi_safe_length3(found.point));
    if (found.distance <= state->best.distance + kwi_min(noise, state->tolerance)) {
        state->best = found;
    }
}

kw_status kw_curve_nearest(const kw_curve *curve, const kw_measure_options *given,
                           const double target[3], kw_nearest *nearest, kw_error *error) {
    kw_measure_options options;
    KWI_TRY(kwi_measure_options(curve, given, &options, error));
    for (int c = 0; c < 3; c++) {
        if (!(fabs(target[c]) <= KW_MAX_COORDINATE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "the target's %c (%s) is not a number within 1e150", 'x' + c,
                            KWI_NUMBER(target[c]));
        }
    }
    kwi_default_tolerance(curve, 1e-10, &options);
    search state = {curve, target, options.tolerance, {.u = options.range[0]}};
    KWI_TRY(kw_curve_evaluate(curve, state.best.u, state.best.point, error));
    state.best.distance = kwi_safe_distance3(state.best.point, target);
    /* The spans' ends go first, so that most spans are then ruled out whole. */
    kwi_walk_pieces(curve, options.range, try_ends, &state);
    kwi_walk_pieces(curve, options.range, narrow, &state);
    const double u = state.best.u;
    refine_by_newton(&state, kwi_find_span_left(kwi_curve_basis(curve), u), options.range);
    refine_by_newton(&state, kwi_find_span(kwi_curve_basis(curve), u), options.range);
    *nearest = state.best;
    return KW_OK;
}
