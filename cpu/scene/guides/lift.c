/* A face's trim loops, lifted into space. On one patch of degrees p and q, a piece of degree d is a
 * rational Bezier of degree d (p + q). Where that is too high, it is interpolated. */
#include "cpu/base/vector.h"
#include "cpu/scene/guides/face.h"
#include "cpu/spline/bezier.h"
#include "cpu/surface/patch.h"

#include <string.h>

enum {
    FITTED_DEGREE = 6,
    DEEPEST_HALVING = 16
};

/* The sum of terms[i] t^i (1-t)^(degree-i). In this basis a product is a convolution. */
typedef struct polynomial {
    int degree;
    double terms[KWI_MAX_ORDER];
} polynomial;

static polynomial multiply(const polynomial *a, const polynomial *b) {
    polynomial product = {.degree = a->degree + b->degree};
    for (int i = 0; i <= a->degree; i++) {
        for (int j = 0; j <= b->degree; j++) {
            product.terms[i + j] += a->terms[i] * b->terms[j];
        }
    }
    return product;
}

static double choose(int n, int k) {
    double ways = 1;
    for (int i = 0; i < k; i++) {
        ways = ways * (n - i) / (i + 1);
    }
    return ways;
}

/* `weights` may be NULL. */
static kw_status add_bezier(const kwi_face *face, int degree, const double *points,
                            const double *weights) {
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = degree,
                                .point_count = (size_t)degree + 1,
                                .points = points,
                                .weights = weights,
                                .homogeneous = true};
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_create(&desc, &curve, face->error));
    return kwi_face_take(KW_OK, face, curve);
}

/* The piece's degree in one parameter: 0 if that is constant. */
static int degree_in(const kwi_face *face, const kwi_trim_piece *piece, int direction) {
    const double *points = piece->points, first = points[direction] / points[3];
    for (const double *at = points; at <= points + 4 * (size_t)piece->degree; at += 4) {
        if (fabs(at[direction] - first * at[3]) > 1e-6 * kwi_face_margin(face, direction) * at[3]) {
            return piece->degree;
        }
    }
    return 0;
}

/* The p+1 Bernstein polynomials of a span, along the piece and times w^p. */
static void bernstein_along(const kwi_trim_piece *piece, int direction, int degree,
                            const double span[2], int p, polynomial *basis) {
    polynomial to_start = {.degree = degree}, to_end = {.degree = degree};
    for (int i = 0; i <= degree; i++) {
        const double *point = piece->points + 4 * (size_t)i;
        const double scale = choose(degree, i) / piece->points[3] / (span[1] - span[0]);
        to_start.terms[i] = scale * (point[direction] - span[0] * point[3]);
        to_end.terms[i] = scale * (span[1] * point[3] - point[direction]);
    }
    for (int i = 0; i <= p; i++) {
        basis[i] = (polynomial){0, {choose(p, i)}};
        for (int k = 0; k < p; k++) {
            basis[i] = multiply(&basis[i], k < i ? &to_start : &to_end);
        }
    }
}

static kw_status compose(const kwi_face *face, const kwi_trim_piece *piece, const size_t spans[2],
                         const int degrees[2]) {
    const kw_surface *surface = face->surface;
    polynomial bases[2][KWI_MAX_ORDER];
    kwi_region patch;
    for (int d = 0; d < 2; d++) {
        memcpy(patch.sides[d], surface->bases[d].knots + spans[d], sizeof patch.sides[d]);
        bernstein_along(piece, d, degrees[d], patch.sides[d], surface->bases[d].degree, bases[d]);
    }
    double net[4 * KWI_MOST_PATCH_POINTS], origin[3];
    kwi_surface_span_origin(surface, spans, origin);
    kwi_surface_span_net(surface, spans, origin, net);
    kwi_spans_to_patch(surface, spans, patch, net, 4);
    double points[KWI_MAX_ORDER][3] = {{0}}, weights[KWI_MAX_ORDER] = {0};
    const int degree = bases[0][0].degree + bases[1][0].degree;
    const double *point = net;
    for (int i = 0; i <= surface->bases[0].degree; i++) {
        for (int j = 0; j <= surface->bases[1].degree; j++, point += 4) {
            const polynomial share = multiply(&bases[0][i], &bases[1][j]);
            for (int k = 0; k <= degree; k++) {
                for (int c = 0; c < 3; c++) {
                    points[k][c] += share.terms[k] * point[c];
                }
                weights[k] += share.terms[k] * point[3];
            }
        }
    }
    bool rational = false;
    for (int k = 0; k <= degree; k++) {
        const double ways = choose(degree, k);
        weights[k] = fabs(weights[k] / ways - 1) < 1e-14 ? 1 : weights[k] / ways;
        rational |= weights[k] != 1;
        for (int c = 0; c < 3; c++) {
            points[k][c] = points[k][c] / ways + weights[k] * origin[c];
        }
    }
    return add_bezier(face, degree, (const double *)points, rational ? weights : NULL);
}

static void lift_point(const kwi_face *face, const kwi_trim_piece *piece, const size_t spans[2],
                       double t, double point[3]) {
    double at[2];
    kwi_trim_piece_point(piece, t, at);
    kwi_surface_span_point(face->surface, spans, at, point, NULL);
}

static double chebyshev_node(double index) {
    return (1 - cos(KWI_PI * index / FITTED_DEGREE)) / 2;
}

/* The Bezier through values at the nodes: Newton's divided differences, and then Horner's rule. */
static void interpolate(double (*values)[3], double (*points)[3]) {
    for (int c = 0; c < 3; c++) {
        for (int order = 1; order <= FITTED_DEGREE; order++) {
            for (int i = FITTED_DEGREE; i >= order; i--) {
                values[i][c] = (values[i][c] - values[i - 1][c]) /
                               (chebyshev_node(i) - chebyshev_node(i - order));
            }
        }
        polynomial sum = {0, {values[FITTED_DEGREE][c]}};
        for (int i = FITTED_DEGREE - 1; i >= 0; i--) {
            sum = multiply(&sum, &(polynomial){1, {-chebyshev_node(i), 1 - chebyshev_node(i)}});
            for (int k = 0; k <= sum.degree; k++) {
                sum.terms[k] += choose(sum.degree, k) * values[i][c];
            }
        }
        for (int k = 0; k <= FITTED_DEGREE; k++) {
            points[k][c] = sum.terms[k] / choose(FITTED_DEGREE, k);
        }
    }
}

static kw_status fit(const kwi_face *face, kwi_trim_piece piece, const size_t spans[2], int depth) {
    double values[FITTED_DEGREE + 1][3], points[FITTED_DEGREE + 1][3], worst = 0;
    for (int i = 0; i <= FITTED_DEGREE; i++) {
        lift_point(face, &piece, spans, chebyshev_node(i), values[i]);
    }
    interpolate(values, points);
    for (int i = 0; i < FITTED_DEGREE; i++) { /* the error peaks between the nodes */
        double truth[3], first[3 * (FITTED_DEGREE + 1)];
        lift_point(face, &piece, spans, chebyshev_node(i + 0.5), truth);
        memcpy(values, points, sizeof values);
        kwi_bezier_split(FITTED_DEGREE, chebyshev_node(i + 0.5), (double *)values, first, 3);
        worst = kwi_max(worst, kwi_distance3(values[0], truth));
    }
    if (worst <= 5e-8 * face->size + face->merge_distance || depth == DEEPEST_HALVING) {
        return add_bezier(face, FITTED_DEGREE, (const double *)points, NULL);
    }
    kwi_trim_piece first = {.degree = piece.degree};
    kwi_bezier_split(piece.degree, 0.5, piece.points, first.points, 4);
    KWI_TRY(fit(face, first, spans, depth + 1));
    return fit(face, piece, spans, depth + 1);
}

/* A part of a piece that crosses no knot. One along a border is left to that border. */
static kw_status lift_part(const kwi_face *face, kwi_trim_piece piece, const double part[2]) {
    double knots[2 * KW_MAX_DEGREE], inside[2];
    for (int i = 0; i < 2 * piece.degree; i++) {
        knots[i] = i >= piece.degree;
    }
    kwi_span_to_bezier(piece.degree, knots, part, piece.points, 4);
    kwi_trim_piece_point(&piece, 0.4142, inside); /* not the middle, where an arc may just touch */
    size_t spans[2];
    int degrees[2], degree = 0;
    for (int d = 0; d < 2; d++) {
        const double *range = face->range.sides[d], margin = kwi_face_margin(face, d);
        if (!(inside[d] > range[0] + margin && inside[d] < range[1] - margin)) {
            return KW_OK;
        }
        spans[d] = kwi_find_span(face->surface->bases[d], inside[d]);
        degrees[d] = degree_in(face, &piece, d);
        degree += degrees[d] * face->surface->bases[d].degree;
    }
    if (degree > KW_MAX_DEGREE) {
        return fit(face, piece, spans, 0);
    }
    return degree > 0 ? compose(face, &piece, spans, degrees) : KW_OK;
}

static kw_status cut_at_knots(kwi_face *face, const kwi_trim_piece *piece, int direction) {
    const kwi_basis basis = face->surface->bases[direction];
    const double *range = face->range.sides[direction];
    double part[2];
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        if (kwi_span_part(basis, span, range, part)) {
            KWI_TRY(kwi_face_cut_piece(face, piece, direction, part[0]));
        }
    }
    return kwi_face_cut_piece(face, piece, direction, range[1]);
}

kw_status kwi_face_add_loops(kwi_face *face) {
    for (size_t i = 0; i < face->outline.count; i++) {
        const kwi_trim_piece *piece = &face->outline.items[i];
        face->cuts.count = 0;
        if (!KWI_PUSH(face->cuts, 0) || !KWI_PUSH(face->cuts, 1)) {
            return KWI_NO_MEMORY(face->error);
        }
        for (int d = 0; d < 2; d++) {
            KWI_TRY(degree_in(face, piece, d) > 0 ? cut_at_knots(face, piece, d) : KW_OK);
        }
        kwi_cuts_sort(&face->cuts);
        for (size_t k = 0; k + 1 < face->cuts.count; k++) {
            const double *part = face->cuts.items + k;
            KWI_TRY(part[1] - part[0] > 1e-12 ? lift_part(face, *piece, part) : KW_OK);
        }
    }
    return KW_OK;
}
