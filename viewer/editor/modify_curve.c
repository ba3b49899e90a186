#include "viewer/editor/modify_curve.h"

#include "viewer/editor/control_points.h"
#include "viewer/failure.h"

#include <knotwork/reshape.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A curve's arrays, with room for one more point and one more knot. */
typedef struct curve_arrays {
    control_points old;
    size_t degree, count;
    double *knots, *points, *weights, *colors;
} curve_arrays;

static kw_status start(const kw_curve *curve, curve_arrays *d, kw_error *error) {
    const control_points old = control_points_of_curve(curve);
    const size_t room = old.count + 1;
    double *values = calloc(9 * room + old.degree + 1, sizeof *values);
    if (!values) {
        return OUT_OF_MEMORY(error);
    }
    *d = (curve_arrays){old,    old.degree,        old.count,        values + 8 * room,
                        values, values + 3 * room, values + 4 * room};
    memcpy(d->knots, old.knots, old.desc.knots.count * sizeof *values);
    memcpy(d->points, old.desc.points, 3 * old.count * sizeof *values);
    for (size_t i = 0; i < old.count; i++) {
        d->weights[i] = control_point_weight(&old, i);
    }
    if (old.desc.colors) {
        memcpy(d->colors, old.desc.colors, 4 * old.count * sizeof *values);
    }
    return KW_OK;
}

static kw_status finish(curve_arrays *d, kw_curve **made, kw_error *error) {
    kw_curve_desc desc = d->old.desc;
    desc.degree = (int)d->degree;
    desc.point_count = d->count;
    desc.points = d->points;
    desc.weights = d->weights;
    desc.colors = desc.colors ? d->colors : NULL;
    desc.knots = (kw_knots){.values = d->knots, .count = d->count + d->degree + 1};
    const kw_status status = kw_curve_create(&desc, made, error);
    free(d->points);
    return status;
}

static void copy_points(curve_arrays *d, size_t to, size_t from, size_t count) {
    memmove(d->points + 3 * to, d->points + 3 * from, 3 * count * sizeof(double));
    memmove(d->weights + to, d->weights + from, count * sizeof(double));
    memmove(d->colors + 4 * to, d->colors + 4 * from, 4 * count * sizeof(double));
}

/* Makes the later points repeats of the first `distinct`. */
static void wrap_points(curve_arrays *d, size_t distinct) {
    for (size_t i = distinct; i < d->count; i++) {
        copy_points(d, i, i - distinct, 1);
    }
}

/* Makes the knots outside the domain repeat the gaps inside it. */
static void wrap_knots(curve_arrays *d) {
    double *t = d->knots;
    const size_t p = d->degree, n = d->count;
    const size_t overlap = d->old.count - d->old.distinct, shift = n - overlap;
    for (size_t i = overlap; i-- > 0;) {
        t[i] = t[i + 1] - (t[i + shift + 1] - t[i + shift]);
    }
    for (size_t i = n + 1; i <= n + p; i++) {
        t[i] = t[i - 1] + (t[i - shift] - t[i - shift - 1]);
    }
}

/* To 1e-9 of a span, which allows for knots that a file has rounded. */
static bool has_even_knots(const control_points *of) {
    const double *t = of->knots, gap = t[of->degree + 1] - t[of->degree];
    for (size_t i = of->degree; i < of->count; i++) {
        if (fabs(t[i + 1] - t[i] - gap) > 1e-9 * gap) {
            return false;
        }
    }
    return true;
}

/* After the number of points has changed, what was even or closed is so again. */
static void restore_spacing_and_seam(curve_arrays *d) {
    const size_t p = d->degree, n = d->count;
    double *t = d->knots;
    for (size_t i = has_even_knots(&d->old) ? p + 1 : n; i < n; i++) {
        t[i] = t[p] + (t[n] - t[p]) * (double)(i - p) / (double)(n - p);
    }
    wrap_points(d, n - (d->old.count - d->old.distinct));
    if (d->old.periodic) {
        wrap_knots(d);
    }
}

static size_t clamp_index(size_t index, size_t low, size_t high) {
    return index < low ? low : index > high ? high : index;
}

static void place(curve_arrays *d, size_t point, const double position[3], double weight) {
    d->weights[point] = weight;
    for (size_t c = 0; c < 3; c++) {
        d->points[3 * point + c] = position[c] * (d->old.desc.homogeneous ? weight : 1);
    }
}

kw_status modify_curve_weight(const kw_curve *curve, size_t point, double weight, kw_curve **made,
                              kw_error *error) {
    curve_arrays d;
    TRY_STATUS(start(curve, &d, error));
    for (size_t i = point % d.old.distinct; i < d.count; i += d.old.distinct) {
        double position[3];
        control_point_handle(&d.old, i, position);
        if (weight != d.weights[i]) {
            place(&d, i, position, weight);
        }
    }
    return finish(&d, made, error);
}

kw_status modify_curve_add_point(const kw_curve *curve, size_t point, const double position[3],
                                 kw_curve **made, kw_error *error) {
    curve_arrays d;
    TRY_STATUS(start(curve, &d, error));
    const size_t p = d.degree, n = d.count, neighbour = point > 0 ? point - 1 : 0;
    const size_t span =
        control_points_find_span(&d.old, d.knots[clamp_index(point + p / 2, p, n - 1)]);
    memmove(d.knots + span + 1, d.knots + span, (n + p + 1 - span) * sizeof(double));
    d.knots[span + 1] = d.knots[span] / 2 + d.knots[span + 2] / 2;
    copy_points(&d, neighbour + 1, neighbour, n - neighbour);
    place(&d, point, position, d.weights[point] != 0 ? d.weights[point] : 1);
    d.count++;
    restore_spacing_and_seam(&d);
    return finish(&d, made, error);
}

kw_status modify_curve_delete_point(const kw_curve *curve, size_t point, kw_curve **made,
                                    kw_error *error) {
    const control_points old = control_points_of_curve(curve);
    const size_t p = old.degree, n = old.count, fewest = old.distinct < n ? 3 : 2;
    if (old.distinct <= fewest) {
        return FAIL_WITH(error, KW_ERROR_ARGUMENT, "this curve needs at least %zu points", fewest);
    }
    curve_arrays d;
    TRY_STATUS(start(curve, &d, error));
    point %= old.distinct;
    copy_points(&d, point, point + 1, n - 1 - point);
    d.count--;
    if (n == p + 1) {
        d.degree--;
        for (size_t i = 0; i < 2 * p; i++) {
            d.knots[i] = old.knots[i < p ? p : n];
        }
    } else {
        const size_t knot = clamp_index(point + (p + 1) / 2, p + 1, n - 1);
        memmove(d.knots + knot, d.knots + knot + 1, (n + p - knot) * sizeof(double));
    }
    restore_spacing_and_seam(&d);
    return finish(&d, made, error);
}

/* How far the knot may go toward its neighbour on one side: onto it, unless that is an end of the
 * domain or would then stand p+1 times. It then stops 1e-3 of the way short, which is under a pixel
 * of the basis panel. */
static double knot_limit(const control_points *of, size_t knot, bool upward) {
    const double *t = of->knots, next = upward ? t[knot + 1] : t[knot - 1];
    const double other = upward ? t[knot - 1] : t[knot + 1];
    const bool full = next == (upward ? t[knot + of->degree] : t[knot - of->degree]);
    const bool end = next == t[of->degree] || next == t[of->count];
    return full || end ? next + 1e-3 * (other - next) : next;
}

kw_status modify_curve_move_knot(const kw_curve *curve, size_t knot, double *u, kw_curve **made,
                                 kw_error *error) {
    curve_arrays d;
    TRY_STATUS(start(curve, &d, error));
    const double now = d.knots[knot];
    *u = *u > now ? fmax(now, fmin(*u, knot_limit(&d.old, knot, true)))
                  : fmin(now, fmax(*u, knot_limit(&d.old, knot, false)));
    d.knots[knot] = *u;
    if (d.old.periodic) {
        wrap_knots(&d);
    }
    return finish(&d, made, error);
}

static kw_status keep_if_done(kw_status status, kw_curve **made) {
    if (status != KW_OK) {
        kw_curve_destroy(*made);
        *made = NULL;
    }
    return status;
}

kw_status modify_curve_insert_knot(const kw_curve *curve, double u, kw_curve **made,
                                   kw_error *error) {
    const control_points old = control_points_of_curve(curve);
    if (u <= old.knots[old.degree] || u >= old.knots[old.count]) {
        return FAIL_WITH(error, KW_ERROR_DOMAIN, "%g is an end of the curve's domain", u);
    }
    TRY_STATUS(kw_curve_copy(curve, made, error));
    return keep_if_done(kw_curve_insert_knot(*made, u, 1, error), made);
}

kw_status modify_curve_elevate(const kw_curve *curve, kw_curve **made, kw_error *error) {
    TRY_STATUS(kw_curve_copy(curve, made, error));
    return keep_if_done(kw_curve_elevate(*made, 1, error), made);
}
