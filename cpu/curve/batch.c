/* Points at many parameters: preparing spans, and choosing how to reach them. */
#include "cpu/curve/batch.h"

#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/spline/basis.h"
#include "cpu/spline/bezier.h"

#include <float.h>

#define AGREEMENT 1e-12 /* with de Boor, as a part of the curve's size */
#define ORDINARY 1e70   /* products of three numbers within this of 1 keep all their digits */

enum {
    SIZE_SAMPLES = 6,       /* points that stand for the curve's size */
    FEWEST_PARAMETERS = 16, /* that repay those samples */
    BUCKETS_PER_SPAN = 4,   /* so that most buckets hold no knot, even if the spans are uneven */
};

/* With positive weights, both methods round in proportion to the degree and to the largest
 * coordinate of the span's control points. This is the largest at which they still agree. A few
 * points stand for the curve's size, which they can only understate. */
static double largest_safe_coordinate(const kw_curve *curve) {
    double domain[2], first[3], point[3], size = 0;
    kw_curve_domain(curve, domain);
    kw_curve_evaluate(curve, domain[0], first, NULL);
    for (int i = 1; i < SIZE_SAMPLES; i++) {
        const double share =
            fmod(i * 0.6180339887, 1); /* the golden ratio: in step with no period */
        const double u = kwi_min(domain[0] + share * (domain[1] - domain[0]), domain[1]);
        kw_curve_evaluate(curve, u, point, NULL);
        for (int c = 0; c < 3; c++) {
            size = kwi_max(size, fabs(point[c] - first[c]));
        }
    }
    return size > 1 / ORDINARY ? AGREEMENT * size / (4 * (curve->degree + 1) * DBL_EPSILON) : 0;
}

static void prepare_span(const kw_curve *curve, size_t span, double safe, double *prepared) {
    const kwi_basis basis = kwi_curve_basis(curve);
    const size_t p = (size_t)curve->degree;
    const double width = basis.knots[span + 1] - basis.knots[span];
    double *terms = prepared + KWI_SPAN_TERMS;
    kwi_curve_span_controls(curve, span, (const double[3]){0}, terms);
    bool agrees = width >= DBL_MIN;
    for (const double *point = terms; point <= terms + 4 * p; point += 4) {
        const double largest = kwi_max(kwi_max(fabs(point[0]), fabs(point[1])), fabs(point[2]));
        agrees &= point[3] > 1 / ORDINARY && point[3] < ORDINARY && largest < safe * point[3];
    }
    prepared[KWI_SPAN_START] = basis.knots[span];
    prepared[KWI_SPAN_END] = basis.knots[span + 1];
    prepared[KWI_SPAN_SCALE] = agrees ? 1 / width : 0;
    prepared[KWI_SPAN_INDEX] = (double)span;
    if (!agrees) {
        return;
    }
    kwi_span_to_bezier(curve->degree, kwi_span_knots(basis, span), basis.knots + span, terms, 4);
    double binomial = 1;
    for (size_t i = 1; i < p; i++) {
        binomial = binomial * (double)(p + 1 - i) / (double)i;
        for (size_t c = 0; c < 4; c++) {
            terms[4 * i + c] *= binomial;
        }
    }
}

static void fill_table(const kw_curve *curve, double safe, size_t buckets, kwi_span_table *table) {
    const kwi_basis basis = kwi_curve_basis(curve);
    size_t bucket = 0;
    uint32_t count = 0;
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        if (basis.knots[span] < basis.knots[span + 1]) {
            prepare_span(curve, span, safe, table->spans + count * kwi_prepared_size(basis.degree));
            for (const size_t last = kwi_bucket_of(table, basis.knots[span + 1]); bucket <= last;) {
                table->first[bucket++] = count;
            }
            count++;
        }
    }
    while (bucket < buckets + 2) {
        table->first[bucket++] = count - 1;
    }
}

/* False, with nothing done, if there is no room for the table. */
static bool evaluate_by_table(const kw_curve *curve, kwi_batch_loops loops, double safe,
                              const double *parameters, size_t count, double *points) {
    const size_t spans = kw_curve_segment_count(curve), buckets = BUCKETS_PER_SPAN * spans;
    kwi_span_table table = {.start = curve->data[curve->degree], .end = curve->data[curve->count]};
    table.buckets_per_unit = kwi_min((double)buckets / (table.end - table.start), DBL_MAX);
    table.spans = kwi_allocate(spans, kwi_prepared_size(curve->degree) * sizeof *table.spans);
    table.first = kwi_allocate(buckets + 2, sizeof *table.first);
    const bool made = table.spans && table.first && spans <= UINT32_MAX;
    if (made) {
        fill_table(curve, safe, buckets, &table);
        loops.scatter(curve, &table, parameters, count, points);
    }
    free(table.spans);
    free(table.first);
    return made;
}

static bool is_in_span(kwi_basis basis, size_t span, double u) {
    return u >= basis.knots[span] && u < basis.knots[span + 1];
}

/* Evaluates the first parameter and those after it that stay in its span, and returns how many
 * they were. `span` comes in as that of the run before. */
static size_t evaluate_run(const kw_curve *curve, kwi_batch_loops loops, double safe, size_t *span,
                           const double *parameters, size_t count, double *points) {
    const kwi_basis basis = kwi_curve_basis(curve);
    const double u = parameters[0];
    if (u <= basis.knots[basis.degree] || u >= basis.knots[basis.count]) {
        kw_curve_evaluate(curve, u, points, NULL); /* a clamped curve's ends come out exactly */
        return 1;
    }
    *span = is_in_span(basis, *span + 1, u) ? *span + 1 : kwi_find_span(basis, u);
    if (count > 1 && is_in_span(basis, *span, parameters[1])) {
        double prepared[KWI_SPAN_TERMS + 4 * KWI_MAX_ORDER];
        prepare_span(curve, *span, safe, prepared);
        if (prepared[KWI_SPAN_SCALE] > 0) {
            return loops.run(curve, prepared, parameters, count, points);
        }
    }
    size_t done = 0;
    for (; done < count && is_in_span(basis, *span, parameters[done]); done++) {
        kwi_curve_span_point(curve, *span, parameters[done], points + 3 * done);
    }
    return done;
}

/* Sorted parameters make at most one run a span. More runs than that have cost as much as a table
 * of every span would, so only then is one made: a few parameters never pay for the whole curve. */
void kwi_curve_evaluate_batch(const kw_curve *curve, kwi_batch_loops loops,
                              const double *parameters, size_t count, double *points) {
    const double safe = count >= FEWEST_PARAMETERS ? largest_safe_coordinate(curve) : 0;
    size_t span = (size_t)curve->degree - 1;
    for (size_t done = 0, runs = 0; done < count; runs++) {
        const size_t left = count - done;
        if (runs == curve->count + 2 && left > curve->count && safe > 0 &&
            evaluate_by_table(curve, loops, safe, parameters + done, left, points + 3 * done)) {
            return;
        }
        done += evaluate_run(curve, loops, safe, &span, parameters + done, left, points + 3 * done);
    }
}

kw_status kw_curve_evaluate_many(const kw_curve *curve, const double *parameters, size_t count,
                                 double *points, kw_error *error) {
    KWI_TRY(kwi_accept_parameters(kwi_curve_basis(curve), parameters, count, error));
    kwi_curve_evaluate_batch(curve, kwi_fastest_loops(), parameters, count, points);
    return KW_OK;
}
