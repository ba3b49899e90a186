/* Finds where a rational surface's denominator reaches zero, as curve/denominator.c does for
 * curves. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/surface/patch.h"

#include <float.h>

enum {
    DEEPEST_HALVING = 24 /* a near-zero along a whole curve costs 2^12 patches at this depth */
};

static double least_of(const double *weights, size_t count) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        least = kwi_min(least, weights[i]);
    }
    return least;
}

static bool stays_above(const int degrees[2], double *weights, double floor, int depth) {
    for (int corner = 0; corner < 4; corner++) {
        if (weights[kwi_patch_corner(degrees, corner)] <= floor) {
            return false;
        }
    }
    if (least_of(weights, kwi_patch_point_count(degrees)) >= 0) {
        return true;
    }
    double first[KWI_MOST_PATCH_POINTS];
    kwi_patch_halve(degrees, depth % 2, weights, first, 1);
    return depth < DEEPEST_HALVING && stays_above(degrees, first, floor, depth + 1) &&
           stays_above(degrees, weights, floor, depth + 1);
}

static bool patch_is_positive(const kw_surface *surface, const size_t spans[2], kwi_region part) {
    const int degrees[2] = {surface->bases[0].degree, surface->bases[1].degree};
    const size_t count = kwi_patch_point_count(degrees), row = (size_t)degrees[1] + 1;
    double weights[KWI_MOST_PATCH_POINTS];
    for (size_t i = 0; i < count; i++) {
        weights[i] = kwi_control_weight(surface->control,
                                        kwi_surface_span_index(surface, spans, i / row, i % row));
    }
    const double least = least_of(weights, count);
    if (least > 0) {
        return true;
    }
    kwi_spans_to_patch(surface, spans, part, weights, 1);
    return stays_above(degrees, weights, -least * 8 * DBL_EPSILON, 0);
}

kw_status kwi_surface_check_denominator(kw_surface *surface, kw_error *error) {
    const kwi_region domain = kwi_surface_domain(surface);
    kwi_region part;
    size_t spans[2] = {0};
    surface->control.negated = false;
    for (bool first = true;
         surface->control.weights && kwi_next_spans(surface, &domain, spans, &part);
         first = false) {
        surface->control.negated |= first && !patch_is_positive(surface, spans, part);
        if (!patch_is_positive(surface, spans, part)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "the weights make a pole: the denominator reaches zero in the patch "
                            "[%s, %s] by [%s, %s]",
                            KWI_NUMBER(part.sides[0][0]), KWI_NUMBER(part.sides[0][1]),
                            KWI_NUMBER(part.sides[1][0]), KWI_NUMBER(part.sides[1][1]));
        }
    }
    return KW_OK;
}
