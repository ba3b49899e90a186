/* In homogeneous pixels a span is a polynomial H. Over an interval of length h, any linear function
 * f of H stays within h^2/8 max|f(H'')| of its straight interpolation (the remainder of linear
 * interpolation; de Boor, A Practical Guide to Splines, chapter III). That one bound decides what
 * is out of view and how many chords the rest needs. */
#include "cpu/reference/curve_sampler.h"

#include "cpu/spline/de_boor.h"

#include <assert.h>
#include <string.h>

enum {
    MOST_EVEN_STEPS = 32 /* past this, halving pays: each half gets a tighter bound, or is culled */
};

typedef struct span_sampling {
    const kwi_sampler *sampler;
    const kwi_projected_span *span;
    double unit;                      /* the span's length */
    double second[4 * KWI_MAX_ORDER]; /* the control points of H'' */
    double nodes[KWI_MAX_ORDER], lebesgue;
    int node_count;
} span_sampling;

/* Values whose largest size, under any linear function, bounds how far H sags in an interval. */
typedef struct sag {
    double values[KWI_MAX_ORDER][4];
    int count;
} sag;

void kwi_project_span(const kwi_projection *projection, const kw_curve *curve, size_t span,
                      kwi_projected_span *projected) {
    projected->degree = curve->degree;
    projected->knots = kwi_span_knots(kwi_curve_basis(curve), span);
    kwi_curve_span_controls(curve, span, (const double[3]){0}, projected->net);
    for (size_t i = 0; i <= (size_t)curve->degree; i++) {
        kwi_project(projection, projected->net + 4 * i, projected->net + 4 * i);
    }
}

static void evaluate(int degree, const double *knots, const double *net, double u,
                     double value[4]) {
    double work[4 * KWI_MAX_ORDER];
    if (degree == 3) { /* as a constant, which unrolls the loops */
        memcpy(work, net, 4 * sizeof(double[4]));
        kwi_de_boor(3, knots, u, work, 4);
    } else {
        memcpy(work, net, ((size_t)degree + 1) * sizeof(double[4]));
        kwi_de_boor(degree, knots, u, work, 4);
    }
    memcpy(value, work, sizeof(double[4]));
}

kwi_sample kwi_span_sample(const kwi_projected_span *span, double u) {
    kwi_sample sample = {.u = u};
    evaluate(span->degree, span->knots, span->net, u, sample.point);
    return sample;
}

kwi_sample kwi_sample_between(const kwi_sample *start, const kwi_sample *end, double share) {
    kwi_sample sample = {.u = start->u + share * (end->u - start->u)};
    for (int c = 0; c < 4; c++) {
        sample.point[c] = start->point[c] + share * (end->point[c] - start->point[c]);
    }
    return sample;
}

bool kwi_clip_samples(const double plane[4], kwi_sample ends[2]) {
    const double sides[2] = {kwi_dot4(plane, ends[0].point), kwi_dot4(plane, ends[1].point)};
    if ((sides[0] < 0) != (sides[1] < 0)) {
        const int out = sides[0] < 0 ? 0 : 1, in = 1 - out;
        ends[out] = kwi_sample_between(&ends[in], &ends[out], sides[in] / (sides[in] - sides[out]));
    }
    return sides[0] >= 0 || sides[1] >= 0;
}

/* A polynomial of degree n is at most 1 + (2/pi) ln n times its largest value at the n+1
 * Chebyshev-Lobatto nodes (their Lebesgue constant; Trefethen, Approximation Theory and
 * Approximation Practice, theorem 15.2). H'' has degree p-2. */
static void prepare_second_derivative(span_sampling *sampling) {
    const int degree = sampling->span->degree, n = degree - 2;
    sampling->node_count = degree - 1;
    sampling->lebesgue = n > 1 ? 1 + 2 / KWI_PI * log(n) : 1;
    for (int i = 0; i <= n; i++) {
        sampling->nodes[i] = n > 1 ? (1 - cos(KWI_PI * i / n)) / 2 : i;
    }
    if (degree > 1) {
        memcpy(sampling->second, sampling->span->net, ((size_t)degree + 1) * sizeof(double[4]));
        kwi_differentiate(degree, sampling->span->knots, sampling->unit, sampling->second, 4);
        kwi_differentiate(degree - 1, sampling->span->knots + 1, sampling->unit, sampling->second,
                          4);
    }
}

static void measure_sag(const span_sampling *sampling, double start, double end, sag *found) {
    const double h = (end - start) / sampling->unit, factor = sampling->lebesgue * h * h / 8;
    found->count = sampling->node_count;
    for (int i = 0; i < found->count; i++) {
        evaluate(sampling->span->degree - 2, sampling->span->knots + 2, sampling->second,
                 start + sampling->nodes[i] * (end - start), found->values[i]);
        for (int c = 0; c < 4; c++) {
            found->values[i][c] *= factor;
        }
    }
}

static double sag_along(const sag *bound, const double direction[4]) {
    double most = 0;
    for (int i = 0; i < bound->count; i++) {
        most = kwi_max(most, fabs(kwi_dot4(bound->values[i], direction)));
    }
    return most;
}

static bool out_of_sight(const kwi_frustum *frustum, const sag *bound, const double a[4],
                         const double b[4]) {
    for (int i = 0; i < KWI_PLANE_COUNT; i++) {
        const double *plane = frustum->planes[i];
        const double nearer = kwi_max(kwi_dot4(plane, a), kwi_dot4(plane, b));
        if (nearer < 0 && nearer + sag_along(bound, plane) < 0) {
            return true;
        }
    }
    return false;
}

/* With e the sag of H and l a point of the chord, the curve is (e.xy - l e.w) / W from l. */
static double steps_needed(const kwi_sampler *sampler, const sag *bound, const double a[4],
                           const double b[4]) {
    const double least_w = kwi_min(a[3], b[3]) - sag_along(bound, (const double[4]){0, 0, 0, 1});
    if (!(least_w > 0)) {
        return INFINITY;
    }
    const double ends[2][2] = {{a[0] / a[3], a[1] / a[3]}, {b[0] / b[3], b[1] / b[3]}};
    double distance = 0;
    for (int i = 0; i < 2 * bound->count; i++) {
        const double *e = bound->values[i / 2], *l = ends[i % 2];
        distance = kwi_max(
            distance, kwi_length2((e[0] - l[0] * e[3]) / least_w, (e[1] - l[1] * e[3]) / least_w));
        if (sampler->depth_frame) {
            const double *end = i % 2 ? b : a, depth = end[2] / end[3];
            distance = kwi_max(fabs(e[2] - depth * e[3]) / least_w /
                                   kwi_depth_of_pixel(sampler->depth_frame, depth),
                               distance);
        }
    }
    const double length = distance + kwi_length2(ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]);
    return kwi_max(sqrt(distance / sampler->tolerance), length / sampler->longest_chord);
}

static void report_even_steps(const span_sampling *sampling, const kwi_sample *start,
                              const kwi_sample *end, int steps) {
    kwi_sample previous = *start;
    for (int i = 1; i < steps; i++) {
        const kwi_sample next =
            kwi_span_sample(sampling->span, start->u + (end->u - start->u) * i / steps);
        sampling->sampler->on_chord(sampling->sampler->user, &previous, &next);
        previous = next;
    }
    sampling->sampler->on_chord(sampling->sampler->user, &previous, end);
}

/* The steps for an interval, or -1 if it is out of view. */
static double visible_steps(const span_sampling *sampling, const kwi_sample *start,
                            const kwi_sample *end) {
    sag bound;
    measure_sag(sampling, start->u, end->u, &bound);
    if (out_of_sight(&sampling->sampler->frustum, &bound, start->point, end->point)) {
        return -1;
    }
    return steps_needed(sampling->sampler, &bound, start->point, end->point);
}

static void subdivide(const span_sampling *sampling, const kwi_sample *start,
                      const kwi_sample *end) {
    const double steps = visible_steps(sampling, start, end),
                 middle = start->u + (end->u - start->u) / 2;
    if (steps < 0 || isnan(steps)) {
        if (sampling->sampler->on_skipped) {
            sampling->sampler->on_skipped(sampling->sampler->user, start, end);
        }
        return;
    }
    if (steps <= MOST_EVEN_STEPS) {
        report_even_steps(sampling, start, end, (int)ceil(steps));
    } else if (middle > start->u && middle < end->u) {
        const kwi_sample between = kwi_span_sample(sampling->span, middle);
        subdivide(sampling, start, &between);
        subdivide(sampling, &between, end);
    } else if (start->point[3] > 0 && end->point[3] > 0) {
        report_even_steps(sampling, start, end, 1);
    }
}

void kwi_sample_span(const kwi_sampler *sampler, const kwi_projected_span *span,
                     const double part[2]) {
    assert(span->degree >= 1 && span->degree <= KW_MAX_DEGREE && sampler->tolerance > 0);
    if (!sampler->on_skipped &&
        kwi_frustum_rejects(&sampler->frustum, span->net, (size_t)span->degree + 1)) {
        return;
    }
    span_sampling sampling;
    sampling.sampler = sampler;
    sampling.span = span;
    sampling.unit = span->knots[span->degree] - span->knots[span->degree - 1];
    prepare_second_derivative(&sampling);
    const kwi_sample start = kwi_span_sample(span, part[0]), end = kwi_span_sample(span, part[1]);
    subdivide(&sampling, &start, &end);
}
