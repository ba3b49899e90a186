/* A net's memory, and its change of basis. */
#include "cpu/spline/spline.h"

#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/spline/cox_de_boor.h"

#include <string.h>

kw_status kwi_spline_allocate(kwi_spline *net, int degree, size_t count, size_t dimension,
                           kw_error *error) {
    const size_t knot_count = count + (size_t)degree + 1;
    *net = (kwi_spline){degree, count, dimension,
                     kwi_allocate(knot_count, (dimension + 1) * sizeof(double)), NULL};
    if (!net->knots) {
        return KWI_NO_MEMORY(error);
    }
    net->values = net->knots + knot_count;
    return KW_OK;
}

void kwi_spline_free(kwi_spline *net) {
    free(net->knots);
    net->knots = net->values = NULL;
}

size_t kwi_spline_overlap(const kwi_spline *net) {
    return kwi_repeats(kwi_spline_basis(net), net->values, net->dimension);
}

/* The Oslo algorithm. New value i is the blossom at the new knots i+1 to i+p, on any span under its
 * function. Taking those knots from the span outward keeps every share between 0 and 1.
 *
 * One degree up, it is the mean of the p+1 blossoms that each leave one knot out. Their sum follows
 * the same recursion, and at each step gains the term that leaves the latest knot out. */
static void find_shares(kwi_basis source, size_t span, const double *arguments, int count,
                        double *shares) {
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
    shares[0] = 1;
    for (int k = 1; k <= p; k++) {
        kwi_raise_shares(p, knots, k, order[k - 1 + count - p], shares);
        if (count > p) {
            kwi_raise_shares(p, knots, k, order[k - 1], plain);
            for (int j = 0; j <= k; j++) {
                shares[j] = (k * shares[j] + plain[j]) / (k + 1);
            }
        }
    }
}

/* Measured from the value with the largest share, so that equal values stay exactly equal. */
static void combine(const double *values, const double *shares, size_t count, size_t dimension,
                    double *sum) {
    size_t most = 0;
    for (size_t j = 1; j < count; j++) {
        most = shares[j] > shares[most] ? j : most;
    }
    for (size_t c = 0; c < dimension; c++) {
        const double base = values[most * dimension + c];
        double offset = 0;
        for (size_t j = 0; j < count; j++) {
            offset += shares[j] * (values[j * dimension + c] - base);
        }
        sum[c] = base + offset;
    }
}

kw_status kwi_spline_rebase(kwi_spline *net, kwi_basis target, kw_error *error) {
    const kwi_basis source = kwi_spline_basis(net);
    const size_t p = (size_t)net->degree, dimension = net->dimension;
    kwi_spline made;
    KWI_TRY(kwi_spline_allocate(&made, target.degree, target.count, dimension, error));
    memcpy(made.knots, target.knots, kwi_knot_count(target) * sizeof *made.knots);
    size_t span = kwi_find_span(source, target.knots[target.degree]);
    const size_t last = kwi_find_span_left(source, target.knots[target.count]);
    for (size_t i = 0; i < target.count; i++) {
        while (span < last && source.knots[span + 1] <= target.knots[i]) {
            span++;
        }
        double shares[KWI_MAX_ORDER];
        find_shares(source, span, target.knots + i + 1, target.degree, shares);
        combine(net->values + (span - p) * dimension, shares, p + 1, dimension,
                made.values + i * dimension);
    }
    kwi_spline_free(net);
    *net = made;
    return KW_OK;
}
