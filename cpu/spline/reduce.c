/* Degree reduction: least squares at the Chebyshev nodes of each span, which comes close to the
 * least possible maximum. */
#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/spline/cox_de_boor.h"
#include "cpu/spline/spline.h"

#include <string.h>

/* Of the rows that hold the ends in place. Its square is past 1 / DBL_EPSILON, so they are met to
 * rounding. */
#define END_WEIGHT 1e9

/* The triangular factor of a banded QR. Normal equations would square the condition, which at
 * degree 24 leaves no digits. The spline's values are the right-hand sides, and then the solution.
 */
typedef struct banded_qr {
    kwi_spline fitted;
    double *band;       /* row i has the columns i to i + degree */
    double *right_side; /* of the row that is being added */
} banded_qr;

static void rotate(double *kept, double *added, size_t count, double cosine, double sine) {
    for (size_t i = 0; i < count; i++) {
        const double a = kept[i], b = added[i];
        kept[i] = cosine * a + sine * b;
        added[i] = cosine * b - sine * a;
    }
}

static void add_row(banded_qr *qr, const kwi_spline *source, const size_t spans[2], double u,
                    double weight) {
    const kwi_spline *fitted = &qr->fitted;
    const size_t p = (size_t)source->degree, q = (size_t)fitted->degree;
    double row[KWI_MAX_ORDER];
    kwi_basis_values(source->degree, source->knots + spans[0] + 1 - p, u, 0, row);
    for (size_t c = 0; c < source->dimension; c++) {
        qr->right_side[c] = 0;
        for (size_t j = 0; j <= p; j++) { /* from the first value, so that a constant stays exact */
            qr->right_side[c] +=
                weight * row[j] *
                (kwi_spline_value(source, spans[0] - p + j)[c] - source->values[c]);
        }
    }
    kwi_basis_values(fitted->degree, fitted->knots + spans[1] + 1 - q, u, 0, row);
    for (size_t j = 0; j <= q; j++) {
        row[j] *= weight;
    }
    for (size_t j = 0; j <= q; j++) {
        const size_t i = spans[1] - q + j;
        double *kept = qr->band + i * (q + 1);
        const double length = kwi_length2(kept[0], row[j]);
        if (row[j] != 0 && length > 0) {
            const double cosine = kept[0] / length, sine = row[j] / length;
            rotate(kept, row + j, q + 1 - j, cosine, sine);
            rotate(kwi_spline_value(fitted, i), qr->right_side, source->dimension, cosine, sine);
        }
    }
}

static void solve(banded_qr *qr, const kwi_spline *source) {
    const kwi_spline *fitted = &qr->fitted;
    const size_t p = (size_t)source->degree, q = (size_t)fitted->degree;
    memset(fitted->values, 0, fitted->count * fitted->dimension * sizeof(double));
    add_row(qr, source, (const size_t[2]){p, q}, source->knots[0], END_WEIGHT);
    for (size_t span = p; span < source->count; span++) {
        const double *t = source->knots + span;
        const size_t spans[2] = {span, kwi_find_span(kwi_spline_basis(fitted), t[0])};
        for (size_t node = 0; t[0] < t[1] && node <= p; node++) {
            const double place = (1 - cos(KWI_PI * ((double)node + 0.5) / (double)(p + 1))) / 2;
            add_row(qr, source, spans, t[0] + place * (t[1] - t[0]), 1);
        }
    }
    add_row(qr, source, (const size_t[2]){source->count - 1, fitted->count - 1},
            source->knots[source->count], END_WEIGHT);
    for (size_t c = 0; c < fitted->dimension; c++) {
        for (size_t i = fitted->count; i-- > 0;) {
            double *value = kwi_spline_value(fitted, i) + c;
            for (size_t j = 1; j <= q && i + j < fitted->count; j++) {
                *value -= qr->band[i * (q + 1) + j] * value[j * fitted->dimension];
            }
            *value /= qr->band[i * (q + 1)];
        }
        for (size_t i = 0; i < fitted->count; i++) {
            kwi_spline_value(fitted, i)[c] += source->values[c];
        }
        fitted->values[c] = source->values[c];
        kwi_spline_value(fitted, fitted->count - 1)[c] =
            kwi_spline_value(source, source->count - 1)[c];
    }
}

/* Each knot stands `by` times fewer, which keeps its continuity, but at least once. */
static size_t lower_knots(const kwi_spline *spline, size_t by, double *knots) {
    size_t count = 0;
    for (size_t i = 0, run = 0; i < kwi_knot_count(kwi_spline_basis(spline)); i++) {
        run = i > 0 && spline->knots[i] == spline->knots[i - 1] ? run + 1 : 0;
        if (run == 0 || run > by) {
            if (knots) {
                knots[count] = spline->knots[i];
            }
            count++;
        }
    }
    return count;
}

static kw_status reduce_open(kwi_spline *spline, int by, kw_error *error) {
    KWI_TRY(kwi_spline_clamp(spline, error));
    const size_t order = (size_t)(spline->degree - by) + 1;
    const size_t count = lower_knots(spline, (size_t)by, NULL) - order;
    banded_qr qr = {0};
    KWI_TRY(kwi_spline_allocate(&qr.fitted, spline->degree - by, count, spline->dimension, error));
    qr.band = calloc(count * order + spline->dimension, sizeof *qr.band);
    if (!qr.band) {
        kwi_spline_free(&qr.fitted);
        return KWI_NO_MEMORY(error);
    }
    qr.right_side = qr.band + count * order;
    lower_knots(spline, (size_t)by, qr.fitted.knots);
    solve(&qr, spline);
    free(qr.band);
    kwi_spline_free(spline);
    *spline = qr.fitted;
    return KW_OK;
}

/* The pull of an end dies away geometrically, so the middle of several periods is periodic. It
 * falls by about exp(-pi^2 / 2(p+1)) a span, so 16 (p+1)^2 spans each way leave none of it. */
static kw_status unroll(const kwi_spline *spline, size_t overlap, kwi_spline *unrolled,
                        kw_error *error) {
    const size_t p = (size_t)spline->degree, period = spline->count - overlap;
    const size_t turns = 1 + 16 * (p + 1) * (p + 1) / period;
    KWI_TRY(kwi_spline_allocate(unrolled, spline->degree, (2 * turns + 1) * period + overlap,
                                spline->dimension, error));
    const double start = spline->knots[p], end = spline->knots[spline->count];
    for (size_t i = 0; i < kwi_knot_count(kwi_spline_basis(unrolled)); i++) {
        const size_t shifted = i + p * period - overlap, whole = shifted / period;
        const double knot = spline->knots[overlap + shifted % period];
        const double turn = (double)whole - (double)(turns + p);
        unrolled->knots[i] = turn == 1 && knot == start ? end : knot + turn * (end - start);
        if (i < unrolled->count) {
            memcpy(kwi_spline_value(unrolled, i), kwi_spline_value(spline, i % period),
                   spline->dimension * sizeof(double));
        }
    }
    return KW_OK;
}

static kw_status keep_one_period(const kwi_spline *unrolled, kwi_spline *spline, kw_error *error) {
    const kwi_basis basis = kwi_spline_basis(unrolled);
    const size_t q = (size_t)basis.degree,
                 first = kwi_find_span(basis, spline->knots[spline->degree]) - q;
    const size_t count = kwi_find_span_left(basis, spline->knots[spline->count]) + 1 - first;
    kwi_spline made;
    KWI_TRY(kwi_spline_allocate(&made, basis.degree, count, spline->dimension, error));
    memcpy(made.knots, basis.knots + first, (count + q + 1) * sizeof(double));
    size_t period = count;
    while (made.knots[count - period] < made.knots[q]) {
        period--;
    }
    for (size_t i = 0; i < count; i++) {
        memcpy(kwi_spline_value(&made, i), kwi_spline_value(unrolled, first + i % period),
               spline->dimension * sizeof(double));
    }
    kwi_spline_free(spline);
    *spline = made;
    return KW_OK;
}

kw_status kwi_spline_reduce(kwi_spline *spline, int by, kw_error *error) {
    if (by < 0 || by >= spline->degree) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "degree %d cannot be lowered by %d: the lowest is 1", spline->degree, by);
    }
    const size_t overlap = kwi_spline_overlap(spline);
    if (by == 0 || overlap == 0) {
        return by ? reduce_open(spline, by, error) : KW_OK;
    }
    kwi_spline unrolled;
    KWI_TRY(unroll(spline, overlap, &unrolled, error));
    kw_status status = reduce_open(&unrolled, by, error);
    status = status == KW_OK ? keep_one_period(&unrolled, spline, error) : status;
    kwi_spline_free(&unrolled);
    return status;
}
