/* Knot insertion, subdivision and degree elevation: each only chooses the knots of the new basis.
 */
#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/spline/bezier.h"
#include "cpu/spline/spline.h"

#include <knotwork/knots.h>

#include <math.h>

/* Rebases on a rising list, cut to the p+1 knots at each side that shape the domain. */
static kw_status change_knots(kwi_spline *spline, int degree, const double *knots, size_t count,
                              kw_error *error) {
    const double start = spline->knots[spline->degree], end = spline->knots[spline->count];
    const size_t p = (size_t)degree;
    const bool periodic = kwi_spline_overlap(spline) > 0;
    while (knots[p + 1] <= start) {
        knots++;
        count--;
    }
    while (knots[count - p - 2] >= end) {
        count--;
    }
    KWI_TRY(kwi_spline_change_basis(spline, (kwi_basis){degree, count - p - 1, knots}, error));
    size_t overlap = 0;
    while (periodic && knots[overlap] < start) {
        overlap++;
    }
    /* The repeated values agree only to a rounding. They may overlap their originals. */
    for (size_t i = 0; i < overlap * spline->dimension; i++) {
        spline->values[(spline->count - overlap) * spline->dimension + i] = spline->values[i];
    }
    return KW_OK;
}

typedef KWI_ARRAY(double) knot_list;

/* In a periodic spline a knot comes again in every period that the outer knots reach. */
static bool add_knot(knot_list *list, const kwi_spline *spline, bool periodic, double u) {
    const double *t = spline->knots, start = t[spline->degree], end = t[spline->count];
    if (!periodic) {
        return KWI_PUSH(*list, u);
    }
    const double period = end - start, first = u == end ? start : u;
    bool added = true;
    for (int turn = -spline->degree; added && turn <= spline->degree + 1; turn++) {
        const double image = first == start && turn == 1 ? end : first + turn * period;
        if (image >= t[0] && image <= t[spline->count + (size_t)spline->degree]) {
            added = KWI_PUSH(*list, image);
        }
    }
    return added;
}

static kw_status gather(const kwi_spline *spline, const double *knots, size_t count,
                        knot_list *list, kw_error *error) {
    const kwi_basis basis = kwi_spline_basis(spline);
    const bool periodic = kwi_spline_overlap(spline) > 0;
    for (size_t i = 0; i < count; i++) {
        double u = knots[i];
        KWI_TRY(kwi_accept_parameter(basis, &u, error));
        if (!add_knot(list, spline, periodic, u)) {
            return KWI_NO_MEMORY(error);
        }
    }
    size_t added = list->count, old = kwi_knot_count(basis);
    if (!KWI_RESERVE(*list, added + old) || !list->items) {
        return KWI_NO_MEMORY(error);
    }
    double *merged = list->items;
    qsort(merged, added, sizeof *merged, kwi_compare_doubles);
    list->count += old;
    for (size_t run = 0; added + old > 0;) {
        const size_t at = added + old - 1;
        const bool is_new = added > 0 && (old == 0 || merged[added - 1] > basis.knots[old - 1]);
        merged[at] = is_new ? merged[--added] : basis.knots[--old];
        run = at + 1 < list->count && merged[at] == merged[at + 1] ? run + 1 : 1;
        if (is_new && run > (size_t)spline->degree + 1) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "the knot %s would stand more than %d times, the most for degree %d",
                            KWI_NUMBER(merged[at]), spline->degree + 1, spline->degree);
        }
    }
    return KW_OK;
}

kw_status kwi_spline_refine(kwi_spline *spline, const double *knots, size_t count,
                            kw_error *error) {
    knot_list list = {0};
    kw_status status = gather(spline, knots, count, &list, error);
    if (status == KW_OK) {
        status = change_knots(spline, spline->degree, list.items, list.count, error);
    }
    KWI_RELEASE(list);
    return status;
}

kw_status kwi_spline_insert(kwi_spline *spline, double u, int times, kw_error *error) {
    if (times < 0 || times > spline->degree + 1) {
        return KWI_FAIL(
            error, KW_ERROR_ARGUMENT,
            "the knot %s cannot be inserted %d times: at degree %d it stands at most %d",
            KWI_NUMBER(u), times, spline->degree, spline->degree + 1);
    }
    double copies[KWI_MAX_ORDER];
    for (int i = 0; i < times; i++) {
        copies[i] = u;
    }
    return kwi_spline_refine(spline, copies, (size_t)times, error);
}

/* Adds a knot for each distinct one: in the middle of the span before it, or on top of it if the
 * degree rises, which keeps the continuity there. The spans outside the domain take part, so that
 * uniform knots stay uniform. */
static kw_status double_knots(kwi_spline *spline, bool elevate, kw_error *error) {
    const size_t count = kwi_knot_count(kwi_spline_basis(spline));
    double *knots = kwi_allocate(2 * count, sizeof *knots);
    if (!knots) {
        return KWI_NO_MEMORY(error);
    }
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        double t = 0;
        if (elevate && (i == 0 || spline->knots[i] > spline->knots[i - 1])) {
            knots[total++] = spline->knots[i];
        } else if (!elevate && i > 0) {
            total += kwi_interval_middle(spline->knots + i - 1, knots + total, &t);
        }
        knots[total++] = spline->knots[i];
    }
    const kw_status status = change_knots(spline, spline->degree + elevate, knots, total, error);
    free(knots);
    return status;
}

kw_status kwi_spline_subdivide(kwi_spline *spline, int rounds, kw_error *error) {
    const size_t spans = kwi_span_count(kwi_spline_basis(spline));
    if (rounds < 0) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "cannot halve the spans %d times", rounds);
    }
    if (ldexp((double)spans * (double)spline->dimension / 4, rounds) > KW_MAX_POINTS) {
        return KWI_FAIL(error, KW_ERROR_LIMIT,
                        "halving %zu spans %d times would make more than %d points", spans, rounds,
                        KW_MAX_POINTS);
    }
    for (int round = 0; round < rounds; round++) {
        KWI_TRY(double_knots(spline, false, error));
    }
    return KW_OK;
}

kw_status kwi_spline_elevate(kwi_spline *spline, int by, kw_error *error) {
    if (by < 0 || by > KW_MAX_DEGREE - spline->degree) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "degree %d cannot be raised by %d: the highest is %d", spline->degree, by,
                        KW_MAX_DEGREE);
    }
    for (int step = 0; step < by; step++) {
        KWI_TRY(double_knots(spline, true, error));
    }
    return KW_OK;
}
