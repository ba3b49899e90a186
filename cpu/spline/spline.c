/* A spline's memory, and its change of basis. */
#include "cpu/spline/spline.h"

#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/spline/cox_de_boor.h"

#include <assert.h>
#include <string.h>

kw_status kwi_spline_allocate(kwi_spline *spline, int degree, size_t count, size_t dimension,
                              kw_error *error) {
    const size_t knot_count = count + (size_t)degree + 1;
    *spline = (kwi_spline){degree, count, dimension,
                           kwi_allocate(knot_count, (dimension + 1) * sizeof(double)), NULL};
    if (!spline->knots) {
        return KWI_NO_MEMORY(error);
    }
    spline->values = spline->knots + knot_count;
    return KW_OK;
}

void kwi_spline_free(kwi_spline *spline) {
    free(spline->knots);
    spline->knots = spline->values = NULL;
}

size_t kwi_spline_overlap(const kwi_spline *spline) {
    return kwi_periodic_overlap(kwi_spline_basis(spline), spline->values, spline->dimension);
}

/* The Oslo algorithm (Cohen, Lyche and Riesenfeld, 1980). New value i is the blossom at the new
 * knots i+1 to i+p, on any span under its function. Taking those knots from the span outward keeps
 * every coefficient between 0 and 1.
 *
 * One degree up, it is the mean of the p+1 blossoms that each leave one knot out. Their sum follows
 * the same recursion, and at each step gains the term that leaves the latest knot out. */
static void find_coefficients(kwi_basis source, size_t span, const double *arguments, int count,
                              double *coefficients) {
    const int p = source.degree;
    const double *knots = kwi_span_knots(source, span);
    double order[KWI_MAX_ORDER + 1] = {0}, plain[KWI_MAX_ORDER] = {1};
    int before = 0;
    while (before < count && arguments[before] < source.knots[span]) {
        before++;
    }
    for (int i = 0; i < count; i++) {
        order[i] = before + i < count ? arguments[before + i] : arguments[count - 1 - i];
    }
    coefficients[0] = 1;
    for (int k = 1; k <= p; k++) {
        kwi_cox_de_boor_step(p, knots, k, order[k - 1 + count - p], coefficients);
        if (count > p) {
            kwi_cox_de_boor_step(p, knots, k, order[k - 1], plain);
            for (int j = 0; j <= k; j++) {
                coefficients[j] = (k * coefficients[j] + plain[j]) / (k + 1);
            }
        }
    }
}

/* Measured from the value with the largest coefficient, so that equal values stay exactly equal. */
static void combine(const double *values, const double *coefficients, size_t count,
                    size_t dimension, double *sum) {
    size_t most = 0;
    for (size_t j = 1; j < count; j++) {
        most = coefficients[j] > coefficients[most] ? j : most;
    }
    for (size_t c = 0; c < dimension; c++) {
        const double base = values[most * dimension + c];
        double offset = 0;
        for (size_t j = 0; j < count; j++) {
            offset += coefficients[j] * (values[j * dimension + c] - base);
        }
        sum[c] = base + offset;
    }
}

kw_status kwi_spline_change_basis(kwi_spline *spline, kwi_basis target, kw_error *error) {
    assert(target.degree == spline->degree || target.degree == spline->degree + 1);
    const kwi_basis source = kwi_spline_basis(spline);
    const size_t p = (size_t)spline->degree, dimension = spline->dimension;
    kwi_spline made;
    KWI_TRY(kwi_spline_allocate(&made, target.degree, target.count, dimension, error));
    memcpy(made.knots, target.knots, kwi_knot_count(target) * sizeof *made.knots);
    size_t span = kwi_find_span(source, target.knots[target.degree]);
    const size_t last = kwi_find_span_left(source, target.knots[target.count]);
    for (size_t i = 0; i < target.count; i++) {
        while (span < last && source.knots[span + 1] <= target.knots[i]) {
            span++;
        }
        double coefficients[KWI_MAX_ORDER];
        find_coefficients(source, span, target.knots + i + 1, target.degree, coefficients);
        combine(spline->values + (span - p) * dimension, coefficients, p + 1, dimension,
                made.values + i * dimension);
    }
    kwi_spline_free(spline);
    *spline = made;
    return KW_OK;
}
