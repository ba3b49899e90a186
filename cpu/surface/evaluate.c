/* Points, partial derivatives and normals of a surface. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/spline/cox_de_boor.h"
#include "cpu/spline/de_boor.h"
#include "cpu/surface/surface.h"

#include <string.h>

#define EACH_SPAN_POINT(surface, i, j)                                                             \
    for (size_t i = 0; (i) <= (size_t)(surface)->bases[0].degree; (i)++)     /* NOLINT: names */   \
        for (size_t j = 0; (j) <= (size_t)(surface)->bases[1].degree; (j)++) /* NOLINT */

void kwi_surface_span_origin(const kw_surface *surface, const size_t spans[2], double origin[3]) {
    size_t heaviest = kwi_surface_span_index(surface, spans, 0, 0);
    EACH_SPAN_POINT(surface, i, j) {
        const size_t index = kwi_surface_span_index(surface, spans, i, j);
        if (kwi_control_weight(surface->control, index) >
            kwi_control_weight(surface->control, heaviest)) {
            heaviest = index;
        }
    }
    origin[0] = origin[1] = origin[2] = 0;
    kwi_control_position(surface->control, heaviest, origin);
}

void kwi_surface_span_net(const kw_surface *surface, const size_t spans[2], const double origin[3],
                          double *net) {
    EACH_SPAN_POINT(surface, i, j) {
        kwi_control_homogeneous(surface->control, kwi_surface_span_index(surface, spans, i, j),
                                origin, net);
        net += 4;
    }
}

void kwi_surface_span_attributes(const kw_surface *surface, const size_t spans[2], double *net) {
    EACH_SPAN_POINT(surface, i, j) {
        const size_t index = kwi_surface_span_index(surface, spans, i, j);
        const double weight = net[6] = kwi_control_weight(surface->control, index);
        for (size_t c = 0; c < 4; c++) {
            net[c] =
                weight * (surface->control.colors ? surface->control.colors[4 * index + c] : 1);
        }
        for (size_t c = 0; c < 2; c++) {
            net[4 + c] = surface->uv ? weight * surface->uv[2 * index + c] : 0;
        }
        net[7] = 0;
        net += KWI_ATTRIBUTE_DIMENSION;
    }
}

void kwi_surface_de_boor(const kw_surface *surface, const size_t spans[2], const double at[2],
                         double *net, size_t dimension) {
    const kwi_basis *bases = surface->bases;
    kwi_de_boor(bases[0].degree, kwi_span_knots(bases[0], spans[0]), at[0], net,
                ((size_t)bases[1].degree + 1) * dimension);
    kwi_de_boor(bases[1].degree, kwi_span_knots(bases[1], spans[1]), at[1], net, dimension);
}

/* The derivatives of the homogeneous net, up to `highest` each way. */
static void differentiate(const kw_surface *surface, const size_t spans[2], const double at[2],
                          const double *net, size_t highest, double (*values)[4]) {
    const kwi_basis *bases = surface->bases;
    const size_t width = 4 * ((size_t)bases[1].degree + 1);
    for (size_t k = 0; k <= highest; k++) {
        double coefficients[KWI_MAX_ORDER], row[4 * KWI_MAX_ORDER];
        kwi_basis_values(bases[0].degree, kwi_span_knots(bases[0], spans[0]), at[0], (int)k,
                         coefficients);
        for (size_t c = 0; c < width; c++) {
            row[c] = 0;
            for (size_t i = 0; i <= (size_t)bases[0].degree; i++) {
                row[c] += coefficients[i] * net[i * width + c];
            }
        }
        for (size_t l = 0; l <= highest; l++, values++) {
            kwi_basis_values(bases[1].degree, kwi_span_knots(bases[1], spans[1]), at[1], (int)l,
                             coefficients);
            memset(values, 0, sizeof *values);
            for (size_t c = 0; c < width; c++) {
                (*values)[c % 4] += coefficients[c / 4] * row[c];
            }
        }
    }
}

/* With A = w S, Leibniz's rule each way gives S(k,l) from A(k,l) and the lower orders. Piegl and
 * Tiller, The NURBS Book, equation 4.20. */
static void divide_by_weight(size_t highest, double (*values)[4]) {
    const size_t side = highest + 1;
    for (size_t at = 0; at < side * side; at++) {
        const size_t k = at / side, l = at % side;
        double k_choose_i = 1;
        for (size_t i = 0; i <= k; k_choose_i *= (double)(k - i) / (double)(i + 1), i++) {
            double factor = k_choose_i;
            for (size_t j = 0; j <= l; factor *= (double)(l - j) / (double)(j + 1), j++) {
                for (int c = 0; c < 3 && i + j > 0; c++) {
                    values[at][c] -=
                        factor * values[i * side + j][3] * values[at - i * side - j][c];
                }
            }
        }
        for (int c = 0; c < 3; c++) {
            values[at][c] /= values[0][3];
        }
    }
}

/* Su x Sv, with the spans as units and `size` as the unit of length. Returns how far it stands
 * above rounding. */
static double cross_tangents(const kw_surface *surface, const size_t spans[2], const double at[2],
                             const double *net, double size, double normal[3]) {
    double values[4][4];
    differentiate(surface, spans, at, net, 1, values);
    divide_by_weight(1, values);
    for (int d = 0; d < 2; d++) {
        const double *t = surface->bases[d].knots + spans[d];
        for (int c = 0; c < 3; c++) {
            values[2 - d][c] = values[2 - d][c] * (t[1] - t[0]) / size;
        }
    }
    kwi_cross3(values[2], values[1], normal);
    /* Each tangent is off by a few ulps of the unit length, and is multiplied by the other. */
    const double noise = 1e-15 * (kwi_length3(values[2]) + kwi_length3(values[1]) + 1e-15);
    return kwi_normalize3(normal) / noise;
}

/* Where the tangents vanish or line up, the normal is taken ever further toward the patch's middle
 * until it is clear of rounding, and then extrapolated back (Richardson). A step in one parameter
 * is tried first: at a cone's tip, one in the other would turn the normal. */
static void find_normal(const kw_surface *surface, const size_t spans[2], const double at[2],
                        const double *net, const double origin[3], double normal[3]) {
    double size = 1e-300, heaviest = 0, inward[2];
    const double *point = net;
    EACH_SPAN_POINT(surface, i, j) {
        size = kwi_max(size, fabs(point[0]) + fabs(point[1]) + fabs(point[2]));
        heaviest = kwi_max(heaviest, point[3]);
        point += 4;
    }
    size /= heaviest;
    /* Far from (0,0,0), the points of a collapsed edge differ by the rounding of their coordinates.
     * A normal must stand 1000 times above that, and have at least six good digits. */
    const double clear = kwi_clamp(1e3 * kwi_length3(origin) / size, 1e6, 1e12);
    if (cross_tangents(surface, spans, at, net, size, normal) > clear) {
        return;
    }
    for (int d = 0; d < 2; d++) {
        const double *t = surface->bases[d].knots + spans[d];
        /* Just off the middle, so that no step runs along a line of symmetry. */
        inward[d] = t[0] + (t[1] - t[0]) * (d ? 0.53 : 0.48) - at[d];
    }
    /* Five lengths from 2^-18 to 2^-2 of the way, each along v, along u and along both. */
    for (int attempt = 0; attempt < 15; attempt++) {
        const int power = -18 + 4 * (attempt / 3);
        const double step[2] = {attempt % 3 == 0 ? 0 : ldexp(inward[0], power),
                                attempt % 3 == 1 ? 0 : ldexp(inward[1], power)};
        const double near[2] = {at[0] + step[0], at[1] + step[1]};
        const double far[2] = {at[0] + 2 * step[0], at[1] + 2 * step[1]};
        double further[3];
        if (cross_tangents(surface, spans, near, net, size, normal) >
            (attempt < 14 ? 10 * clear : 100)) {
            cross_tangents(surface, spans, far, net, size, further);
            for (int c = 0; c < 3; c++) {
                normal[c] = 2 * normal[c] - further[c];
            }
            kwi_normalize3(normal);
            return;
        }
    }
    normal[0] = normal[1] = normal[2] = 0;
}

void kwi_surface_span_point(const kw_surface *surface, const size_t spans[2], const double at[2],
                            double point[3], double normal[3]) {
    double net[4 * KWI_MOST_PATCH_POINTS], origin[3];
    if (normal) {
        kwi_surface_span_origin(surface, spans, origin);
        kwi_surface_span_net(surface, spans, origin, net);
        find_normal(surface, spans, at, net, origin, normal);
    }
    kwi_surface_span_net(surface, spans, (const double[3]){0}, net);
    kwi_surface_de_boor(surface, spans, at, net, 4);
    for (int c = 0; c < 3; c++) {
        point[c] = surface->control.weights ? net[c] / net[3] : net[c];
    }
}

static kw_status find_spans(const kw_surface *surface, double at[2], size_t spans[2],
                            kw_error *error) {
    for (int d = 0; d < 2; d++) {
        if (kwi_accept_parameter(surface->bases[d], &at[d], error) != KW_OK) {
            kwi_error_prefix(error, "along %c", "uv"[d]);
            return KW_ERROR_DOMAIN;
        }
        spans[d] = kwi_find_span(surface->bases[d], at[d]);
    }
    return KW_OK;
}

kw_status kw_surface_evaluate(const kw_surface *surface, double u, double v, double point[3],
                              double normal[3], kw_error *error) {
    double at[2] = {u, v};
    size_t spans[2];
    KWI_TRY(find_spans(surface, at, spans, error));
    kwi_surface_span_point(surface, spans, at, point, normal);
    return KW_OK;
}

kw_status kw_surface_derivatives(const kw_surface *surface, double u, double v, int highest,
                                 double *values, kw_error *error) {
    if (highest < 0 || highest > KW_MAX_DEGREE) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the order %d is outside 0 to %d", highest,
                        KW_MAX_DEGREE);
    }
    double at[2] = {u, v}, origin[3], net[4 * KWI_MOST_PATCH_POINTS],
           found[KWI_MOST_PATCH_POINTS][4];
    size_t spans[2];
    KWI_TRY(find_spans(surface, at, spans, error));
    kwi_surface_span_origin(surface, spans, origin);
    kwi_surface_span_net(surface, spans, origin, net);
    differentiate(surface, spans, at, net, (size_t)highest, found);
    if (surface->control.weights) {
        divide_by_weight((size_t)highest, found);
    }
    for (int i = 0; i < (highest + 1) * (highest + 1); i++) {
        memcpy(values + 3 * i, found[i], sizeof(double[3]));
    }
    kwi_surface_span_point(surface, spans, at, values, NULL);
    return KW_OK;
}
