#include "cpu/surface/solid/coedge.h"

#include "cpu/surface/tangents.h"

#include <float.h>

void kwi_coedge_trace(const kwi_coedge *coedge, double t, double at[2], double velocity[2]) {
    if (coedge->curve) {
        kwi_trim_tangent(coedge->curve, t, at, velocity);
        return;
    }
    for (int d = 0; d < 2; d++) {
        velocity[d] = coedge->line[1][d] - coedge->line[0][d];
        at[d] = t == 1 ? coedge->line[1][d] : coedge->line[0][d] + t * velocity[d];
    }
}

void kwi_coedge_at(const kwi_face *face, const kwi_coedge *coedge, double t, double at[2],
                   double velocity[2]) {
    kwi_coedge_trace(coedge, t, at, velocity);
    for (int d = 0; d < 2; d++) {
        const double *side = face->range.sides[d], inside = kwi_clamp(at[d], side[0], side[1]);
        /* A curve that ends on the border may pass it by a rounding, and keeps its direction. */
        velocity[d] = fabs(inside - at[d]) > 1e-12 * (side[1] - side[0]) ? 0 : velocity[d];
        at[d] = inside;
    }
}

void kwi_coedge_point(const kwi_face *face, const kwi_coedge *coedge, double t, double point[3],
                      double tangent[3]) {
    double at[2], velocity[2], origin[3] = {0};
    kwi_coedge_at(face, coedge, t, at, velocity);
    kwi_control_position(face->surface->control, 0, origin);
    const kwi_tangents found = kwi_surface_tangents(face->surface, at, origin);
    for (int c = 0; c < 3; c++) {
        point[c] = origin[c] + found.point[c];
        tangent[c] = found.su[c] * velocity[0] + found.sv[c] * velocity[1];
    }
}

void kwi_coedge_sample(const kwi_face *face, kwi_coedge *coedge) {
    for (int i = 0; i < 4; i++) {
        double tangent[3];
        kwi_coedge_point(face, coedge, kwi_between(coedge->range, i / 3.0), coedge->points[i],
                         tangent);
    }
}

double kwi_coedge_length(const kwi_coedge *coedge) {
    double length = 0;
    for (int i = 0; i < 3; i++) {
        length += kwi_distance3(coedge->points[i], coedge->points[i + 1]);
    }
    return length;
}

/* Newton's method, kept inside a bracket. */
double kwi_coedge_crossing(const kwi_coedge *coedge, const double range[2], int direction,
                           double value) {
    double bracket[2] = {range[0], range[1]}, offsets[2], at[2], velocity[2];
    for (int end = 0; end < 2; end++) {
        kwi_coedge_trace(coedge, range[end], at, velocity);
        offsets[end] = at[direction] - value;
    }
    if ((offsets[0] < 0) == (offsets[1] < 0)) {
        return range[fabs(offsets[1]) < fabs(offsets[0])];
    }
    const double rounding = 4 * DBL_EPSILON * (fabs(value) + fabs(offsets[1] - offsets[0]));
    double t = kwi_between(range, offsets[0] / (offsets[0] - offsets[1]));
    for (int round = 0; round < DBL_MANT_DIG; round++) {
        kwi_coedge_trace(coedge, t, at, velocity);
        const double offset = at[direction] - value, next = t - offset / velocity[direction];
        if (fabs(offset) <= rounding || next == t) {
            break;
        }
        bracket[(offset < 0) != (offsets[0] < 0)] = t;
        t = (next - bracket[0]) * (next - bracket[1]) < 0 ? next : kwi_between(bracket, 0.5);
    }
    return t;
}

/* Appends the t in `part` at which the coedge passes knots of the surface, and the part's end.
 * `at` comes as (u, v) at its start, and leaves as that at its end. */
static bool add_part(const kwi_face *face, const kwi_coedge *coedge, const double part[2],
                     double at[2], kwi_parameters *breaks) {
    const double from[2] = {at[0], at[1]};
    const size_t first = breaks->count;
    double velocity[2];
    kwi_coedge_at(face, coedge, part[1], at, velocity);
    for (int d = 0; d < 2; d++) {
        const kwi_basis basis = face->surface->bases[d];
        /* A coedge that runs along a knot, to rounding, does not pass it. */
        const double margin = 1e-9 * (face->range.sides[d][1] - face->range.sides[d][0]);
        const double low = kwi_min(from[d], at[d]) + margin,
                     high = kwi_max(from[d], at[d]) - margin;
        for (size_t i = kwi_find_span(basis, low) + 1; i < basis.count && basis.knots[i] < high;
             i++) {
            if (basis.knots[i] > basis.knots[i - 1] &&
                !KWI_PUSH(*breaks, kwi_coedge_crossing(coedge, part, d, basis.knots[i]))) {
                return false;
            }
        }
    }
    if (breaks->count > first + 1) {
        qsort(breaks->items + first, breaks->count - first, sizeof(double), kwi_compare_doubles);
    }
    return KWI_PUSH(*breaks, part[1]);
}

bool kwi_coedge_breaks(const kwi_face *face, const kwi_coedge *coedge, kwi_parameters *breaks) {
    double at[2], velocity[2];
    kwi_coedge_at(face, coedge, coedge->range[0], at, velocity);
    breaks->count = 0;
    bool fine = KWI_PUSH(*breaks, coedge->range[0]);
    if (!coedge->curve) {
        return fine && add_part(face, coedge, coedge->range, at, breaks);
    }
    const kwi_basis basis = kwi_curve_basis(coedge->curve);
    for (size_t span = kwi_find_span(basis, coedge->range[0]);
         fine && span < basis.count && basis.knots[span] < coedge->range[1]; span++) {
        double part[2];
        fine = !kwi_span_part(basis, span, coedge->range, part) ||
               add_part(face, coedge, part, at, breaks);
    }
    return fine;
}

static kwi_foot foot_at(const kwi_face *face, const kwi_coedge *coedge, double t,
                        const double target[3]) {
    kwi_foot foot = {.t = t};
    kwi_coedge_point(face, coedge, t, foot.point, foot.tangent);
    foot.distance = kwi_distance3(foot.point, target);
    return foot;
}

/* Gauss-Newton steps, halved while they lead further away. Piegl and Tiller, section 6.1. */
kwi_foot kwi_coedge_project(const kwi_face *face, const kwi_coedge *coedge, const double range[2],
                            double guess, const double target[3]) {
    enum {
        MOST_STEPS = 24 /* a smooth curve takes under five; a corner is approached by halves */
    };
    const double rounding = 16 * DBL_EPSILON * (kwi_length3(target) + kwi_coedge_length(coedge));
    kwi_foot best = foot_at(face, coedge, kwi_clamp(guess, range[0], range[1]), target);
    double damping = 1;
    for (int round = 0; round < MOST_STEPS && best.distance > rounding; round++) {
        double offset[3];
        kwi_subtract3(target, best.point, offset);
        const double speed = kwi_length3(best.tangent);
        const double along = damping * kwi_dot3(offset, best.tangent) / speed;
        const double t = kwi_clamp(best.t + along / speed, range[0], range[1]);
        /* A slide of a tenth of the distance changes that by half a percent. */
        if (!(fabs(along) > best.distance / 10) || t == best.t) {
            break;
        }
        const kwi_foot next = foot_at(face, coedge, t, target);
        damping = next.distance < best.distance ? 1 : damping / 2;
        best = next.distance < best.distance ? next : best;
    }
    return best;
}

/* Every step that may hold a nearer point than the best so far is tried. A smooth step is taken to
 * be under twice as long as its chord. */
kwi_foot kwi_coedge_search(const kwi_face *face, const kwi_coedge *coedge, const double range[2],
                           const kwi_parameters *breaks, const double target[3]) {
    enum {
        STEPS = 4 /* between two breaks, which may be a whole turn apart */
    };
    kwi_foot best = foot_at(face, coedge, range[0], target), before = best;
    for (size_t i = 0; i + 1 < breaks->count; i++) {
        const double part[2] = {kwi_max(breaks->items[i], range[0]),
                                kwi_min(breaks->items[i + 1], range[1])};
        for (int k = 1; part[0] < part[1] && k <= STEPS; k++) {
            const kwi_foot after =
                foot_at(face, coedge, kwi_between(part, 1.0 * k / STEPS), target);
            const double step[2] = {before.t, after.t};
            best = after.distance < best.distance ? after : best;
            if (kwi_min(before.distance, after.distance) <
                best.distance + kwi_distance3(before.point, after.point)) {
                const kwi_foot found =
                    kwi_coedge_project(face, coedge, step, kwi_between(step, 0.5), target);
                best = found.distance < best.distance ? found : best;
            }
            before = after;
        }
    }
    return best;
}
