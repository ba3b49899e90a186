/* Conics other than the arcs about a centre, as quadratic Beziers. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"

#include <knotwork/make.h>
#include <knotwork/reshape.h>

enum {
    HYPERBOLA_REACH = 32 /* cosh 32 is 4e13: further out, a double cannot tell it from a line */
};

static kw_status join_quadratics(const double *points, const double *weights, size_t count,
                                 kw_curve **curve, kw_error *error) {
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = 2,
                                .point_count = count,
                                .points = points,
                                .weights = weights,
                                .knots.kind = KW_KNOTS_BEZIER};
    return kw_curve_create(&desc, curve, error);
}

kw_status kw_curve_make_conic(const double start[3], const double apex[3], const double end[3],
                              double rho, kw_curve **curve, kw_error *error) {
    *curve = NULL;
    if (!(rho > 0 && rho < 1)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "rho must be between 0 and 1, not %s",
                        KWI_NUMBER(rho));
    }
    const double points[9] = {start[0], start[1], start[2], apex[0], apex[1],
                              apex[2],  end[0],   end[1],   end[2]};
    return join_quadratics(points, (const double[]){1, rho / (1 - rho), 1}, 3, curve, error);
}

/* The control points are the blossom, vertex + a s t + b (s + t) / 2. */
kw_status kw_curve_make_parabola(const double vertex[3], const double a[3], const double b[3],
                                 double from, double to, kw_curve **curve, kw_error *error) {
    *curve = NULL;
    if (!isfinite(from) || !isfinite(to) || from == to) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "a parabola needs two different finite ends, not %s and %s",
                        KWI_NUMBER(from), KWI_NUMBER(to));
    }
    double points[9];
    for (int i = 0; i < 9; i++) {
        const double s = i < 6 ? from : to, t = i < 3 ? from : to;
        points[i] = vertex[i % 3] + a[i % 3] * s * t + b[i % 3] * (s + t) / 2;
    }
    return join_quadratics(points, NULL, 3, curve, error);
}

/* As an elliptic arc, with cosh for cos. Pieces of at most 2 in s keep the weights near 1. */
kw_status kw_curve_make_hyperbola(const double center[3], const double a[3], const double b[3],
                                  double from, double to, kw_curve **curve, kw_error *error) {
    *curve = NULL;
    if (!(fabs(from) <= HYPERBOLA_REACH && fabs(to) <= HYPERBOLA_REACH) || from == to) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "a hyperbola needs two different ends from -%d to %d, not %s and %s",
                        HYPERBOLA_REACH, HYPERBOLA_REACH, KWI_NUMBER(from), KWI_NUMBER(to));
    }
    const size_t halves = 2 * (size_t)kwi_max(ceil(fabs(to - from) / 2), 1);
    const double half = (to - from) / (double)halves;
    double points[3 * (2 * HYPERBOLA_REACH + 1)], weights[2 * HYPERBOLA_REACH + 1];
    for (size_t i = 0; i <= halves; i++) {
        const double s = i == halves ? to : from + half * (double)i;
        weights[i] = i % 2 ? cosh(half) : 1;
        for (size_t c = 0; c < 3; c++) {
            points[3 * i + c] = center[c] + (cosh(s) * a[c] + sinh(s) * b[c]) / weights[i];
        }
    }
    return join_quadratics(points, weights, halves + 1, curve, error);
}

/* An arc with a bulge on a unit chord, moved into place, since a flat arc's centre is too far away
 * to work from. The chords turn at `through` by half the arc's angle. */
kw_status kw_curve_make_arc_through(const double start[3], const double through[3],
                                    const double end[3], kw_curve **curve, kw_error *error) {
    *curve = NULL;
    double in[3], out[3], normal[3], matrix[16] = {[15] = 1};
    kwi_subtract3(through, start, in);
    kwi_subtract3(end, through, out);
    kwi_normalize3(in);
    kwi_normalize3(out);
    kwi_cross3(in, out, normal);
    const double sine = kwi_normalize3(normal), cosine = kwi_dot3(in, out);
    if (!(sine > 1e-14)) { /* the rounding of two unit vectors, with room to spare */
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "no arc passes (%s, %s, %s): the three points must be finite, and not on "
                        "one line",
                        KWI_NUMBER(through[0]), KWI_NUMBER(through[1]), KWI_NUMBER(through[2]));
    }
    kwi_subtract3(end, start, matrix);
    kwi_cross3(normal, matrix, matrix + 4);
    for (int c = 0; c < 3; c++) {
        matrix[12 + c] = start[c];
    }
    const double bulge = cosine > 0 ? sine / (1 + cosine) : (1 - cosine) / sine;
    const kw_polyline_desc chord = {.size = sizeof chord,
                                    .dimension = 2,
                                    .point_count = 2,
                                    .points = (const double[]){0, 0, 1, 0},
                                    .bulges = (const double[]){bulge, 0}};
    KWI_TRY(kw_curve_make_polyline(&chord, curve, error));
    const kw_status status = kw_curve_transform(*curve, matrix, error);
    if (status != KW_OK) {
        kw_curve_destroy(*curve);
        *curve = NULL;
    }
    return status;
}
