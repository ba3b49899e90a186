/* The curves that a surface carries: its trim loops and its edges. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/spline/bezier.h"
#include "cpu/surface/surface.h"

kw_status kwi_curves_append(kwi_curves *list, const kw_curve *curve, kw_error *error) {
    kw_curve copy;
    KWI_TRY(kwi_curve_copy_into(curve, &copy, error));
    if (!KWI_PUSH(*list, copy)) {
        free(copy.data);
        return KWI_NO_MEMORY(error);
    }
    return KW_OK;
}

void kwi_curves_truncate(kwi_curves *list, size_t count) {
    while (list->count > count) {
        free(list->items[--list->count].data);
    }
}

kw_status kw_surface_add_loop(kw_surface *surface, const kw_curve *const *curves, size_t count,
                              kw_error *error) {
    if (count == 0) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "a trim loop has no curves");
    }
    kwi_curves loop = {0}; /* apart at first, since the curves may be the surface's own */
    kw_status status = KW_OK;
    for (size_t i = 0; status == KW_OK && i < count; i++) {
        status = kwi_curves_append(&loop, curves[i], error);
    }
    if (status == KW_OK && !(KWI_RESERVE(surface->trims, surface->trims.count + count) &&
                             KWI_PUSH(surface->loop_ends, surface->trims.count + count))) {
        status = KWI_NO_MEMORY(error);
    }
    if (status == KW_OK) {
        surface->labels.edges.count = 0;
    }
    for (size_t i = 0; status == KW_OK && i < loop.count; i++) {
        surface->trims.items[surface->trims.count++] = loop.items[i];
    }
    kwi_curves_truncate(&loop, status == KW_OK ? count : 0);
    KWI_RELEASE(loop);
    return status;
}

size_t kw_surface_loop_count(const kw_surface *surface) {
    return surface->loop_ends.count;
}

size_t kw_surface_loop_size(const kw_surface *surface, size_t loop) {
    const size_t *ends = surface->loop_ends.items;
    return loop < surface->loop_ends.count ? ends[loop] - (loop ? ends[loop - 1] : 0) : 0;
}

const kw_curve *kw_surface_loop_curve(const kw_surface *surface, size_t loop, size_t index) {
    const size_t size = kw_surface_loop_size(surface, loop);
    return index < size ? &surface->trims.items[surface->loop_ends.items[loop] - size + index]
                        : NULL;
}

kw_status kw_surface_add_edge(kw_surface *surface, const kw_curve *edge, kw_error *error) {
    return kwi_curves_append(&surface->edges, edge, error);
}

void kwi_surface_forget_edges(kw_surface *surface) {
    kwi_curves_truncate(&surface->edges, 0);
    surface->labels.face_count = 0;
    surface->labels.edges.count = 0;
}

size_t kw_surface_edge_count(const kw_surface *surface) {
    return surface->edges.count;
}

const kw_curve *kw_surface_edge(const kw_surface *surface, size_t index) {
    return index < surface->edges.count ? &surface->edges.items[index] : NULL;
}

/* A walk along a loop, measured from the point in question, that counts how often it crosses the
 * ray toward +u. */
typedef struct crossing_walk {
    double first[2], last[2];
    bool started, odd;
} crossing_walk;

static void walk_to(crossing_walk *walk, double u, double v) {
    const double *from = walk->last;
    if (!walk->started) {
        *walk = (crossing_walk){{u, v}, {u, v}, true, walk->odd};
    } else if ((from[1] > 0) != (v > 0)) {
        walk->odd ^= from[0] + (u - from[0]) * (from[1] / (from[1] - v)) > 0;
    }
    walk->last[0] = u;
    walk->last[1] = v;
}

/* A Bezier whose hull is all on one side of the point crosses as its chord does. */
static void walk_bezier(crossing_walk *walk, int degree, double *points, int depth) {
    unsigned sides = 15; /* a bit each for right, left, above and below */
    for (const double *at = points; at <= points + 4 * degree; at += 4) {
        sides &= at[3] > 0 ? (at[0] > 0 ? 1U : 2U) | (at[1] > 0 ? 4U : 8U) : 0;
    }
    if (sides == 0 && depth < 60) { /* past the bits of a double, the point is on the loop */
        double first[4 * KWI_MAX_ORDER];
        kwi_bezier_split(degree, 0.5, points, first, 4);
        walk_bezier(walk, degree, first, depth + 1);
        walk_bezier(walk, degree, points, depth + 1);
        return;
    }
    const double *end = points + 4 * degree;
    walk_to(walk, points[0] / points[3], points[1] / points[3]);
    walk_to(walk, end[0] / end[3], end[1] / end[3]);
}

bool kwi_loop_encloses(const kw_surface *surface, size_t loop, const double at[2]) {
    const size_t *ends = surface->loop_ends.items;
    crossing_walk walk = {0};
    for (size_t i = loop ? ends[loop - 1] : 0; i < ends[loop]; i++) {
        const kw_curve *curve = &surface->trims.items[i];
        const kwi_basis basis = kwi_curve_basis(curve);
        for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
            if (basis.knots[span] < basis.knots[span + 1]) {
                double controls[4 * KWI_MAX_ORDER];
                kwi_curve_span_controls(curve, span, (const double[3]){at[0], at[1]}, controls);
                kwi_span_to_bezier(basis.degree, kwi_span_knots(basis, span), basis.knots + span,
                                   controls, 4);
                walk_bezier(&walk, basis.degree, controls, 0);
            }
        }
    }
    walk_to(&walk, walk.first[0], walk.first[1]);
    return walk.odd;
}

bool kw_surface_keeps(const kw_surface *surface, double u, double v) {
    bool kept = surface->loop_ends.count == 0;
    for (size_t loop = 0; loop < surface->loop_ends.count; loop++) {
        kept ^= kwi_loop_encloses(surface, loop, (const double[2]){u, v});
    }
    return kept;
}
