/* Several curves into one. */
#include "cpu/base/array.h"
#include "cpu/base/sized.h"
#include "cpu/base/vector.h"
#include "cpu/curve/reshape/tolerance.h"
#include "cpu/curve/spline_form.h"

#include <knotwork/reshape.h>

/* The curves so far, clamped. */
typedef struct chain {
    kw_join_options options;
    int degree;
    KWI_ARRAY(double) knots, values;
} chain;

static kw_status check_curves(const kw_curve *const *curves, size_t count, chain *links,
                              kw_error *error) {
    if (count == 0) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "there are no curves to join");
    }
    double first[3], middle[3], size = 0;
    kwi_curve_bounding_sphere(curves[0], first);
    for (size_t i = 0; i < count; i++) {
        if (curves[i]->colored != curves[0]->colored) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "of the curves 0 and %zu, only one has a colour for each point", i);
        }
        const double radius = kwi_curve_bounding_sphere(curves[i], middle);
        size = kwi_max(size, 2 * radius + kwi_distance3(first, middle));
        links->degree = curves[i]->degree > links->degree ? curves[i]->degree : links->degree;
    }
    return kwi_resolve_tolerance(&links->options.tolerance, size, first, error);
}

/* From the end point `end` toward its neighbour, as |w1 / w0 (P1 - P0)|. */
static double end_step(const double *end, const double *neighbour) {
    double step[3];
    for (int c = 0; c < 3; c++) {
        step[c] = (neighbour[c] - neighbour[3] * end[c] / end[3]) / end[3];
    }
    return kwi_length3(step);
}

/* What the next curve's parameter is stretched by. A clamped end has the speed p step / span. */
static double stretch_of(const chain *links, const kwi_spline *next) {
    const size_t p = (size_t)links->degree;
    const double *end = links->values.items + links->values.count - next->dimension;
    const double *last_span = links->knots.items + links->knots.count - p - 2;
    const double before = end_step(end, end - next->dimension) / (last_span[1] - last_span[0]);
    const double after =
        end_step(next->values, kwi_spline_value(next, 1)) / (next->knots[p + 1] - next->knots[p]);
    const double stretch = after / before;
    /* A speed near zero gives no useful ratio, and would crowd the knots into a few digits. */
    return links->options.fewest_knots && stretch > 1e-9 && stretch < 1e9 ? stretch : 1;
}

static kw_status append(chain *links, const kwi_spline *next, size_t index, kw_error *error) {
    const size_t knot_count = kwi_knot_count(kwi_spline_basis(next));
    if (!KWI_RESERVE(links->knots, links->knots.count + knot_count) ||
        !KWI_RESERVE(links->values, links->values.count + next->count * next->dimension)) {
        return KWI_NO_MEMORY(error);
    }
    double start = next->knots[0], stretch = 1, weight = 1;
    if (index > 0) {
        const double *end = links->values.items + links->values.count - next->dimension;
        weight = end[3] / next->values[3];
        double gap[3];
        for (int c = 0; c < 3; c++) {
            gap[c] = end[c] / end[3] - next->values[c] / next->values[3];
        }
        if (!(kwi_length3(gap) <= links->options.tolerance)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "curve %zu starts %s from the end of curve %zu, past the tolerance %s",
                            index, KWI_NUMBER(kwi_length3(gap)), index - 1,
                            KWI_NUMBER(links->options.tolerance));
        }
        stretch = stretch_of(links, next);
        start = links->knots.items[--links->knots.count]; /* the joint stands p times */
    }
    const bool in_place = start == next->knots[0] && stretch == 1;
    for (size_t i = index ? (size_t)links->degree + 1 : 0; i < knot_count; i++) {
        links->knots.items[links->knots.count++] =
            in_place ? next->knots[i] : start + stretch * (next->knots[i] - next->knots[0]);
    }
    for (size_t i = index ? next->dimension : 0; i < next->count * next->dimension; i++) {
        links->values.items[links->values.count++] = weight * next->values[i];
    }
    return KW_OK;
}

static kw_status add_link(chain *links, const kw_curve *curve, size_t index, kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_curve_to_spline(curve, &spline, error));
    kw_status status = kwi_spline_clamp(&spline, error);
    status = status == KW_OK ? kwi_spline_elevate(&spline, links->degree - spline.degree, error)
                             : status;
    status = status == KW_OK ? append(links, &spline, index, error) : status;
    kwi_spline_free(&spline);
    return status;
}

static kw_status link_all(chain *links, const kw_curve *const *curves, size_t count,
                          kw_curve **joined, kw_error *error) {
    KWI_TRY(check_curves(curves, count, links, error));
    for (size_t i = 0; i < count; i++) {
        KWI_TRY(add_link(links, curves[i], i, error));
    }
    const size_t points = links->knots.count - (size_t)links->degree - 1;
    const kwi_spline whole = {links->degree, points, curves[0]->colored ? 8 : 4, links->knots.items,
                              links->values.items};
    KWI_TRY(kwi_curve_of_spline(&whole, joined, error));
    return links->options.fewest_knots
               ? kw_curve_simplify(*joined, links->options.tolerance, NULL, error)
               : KW_OK;
}

kw_status kw_curve_join(const kw_curve *const *curves, size_t count, const kw_join_options *options,
                        kw_curve **joined, kw_error *error) {
    *joined = NULL;
    chain links = {0};
    KWI_TRY(KWI_READ_SIZED(&links.options, options, error));
    const kw_status status = link_all(&links, curves, count, joined, error);
    KWI_RELEASE(links.knots);
    KWI_RELEASE(links.values);
    if (status != KW_OK) {
        kw_curve_destroy(*joined);
        *joined = NULL;
    }
    return status;
}
