/* Batch evaluation. A span is turned into a Bezier segment once, and each of its points then costs
 * O(p) and no search. Spans on which that could stray from de Boor are left to de Boor. */
#ifndef KNOTWORK_CURVE_BATCH_H
#define KNOTWORK_CURVE_BATCH_H

#include "cpu/curve/curve.h"

#include <stdint.h>

/* A prepared span is these values, and then C(p,i) (wx, wy, wz, w) for each Bezier point. */
enum {
    KWI_SPAN_START,
    KWI_SPAN_END,
    KWI_SPAN_SCALE, /* 1 / (end - start), or 0 if the span is left to de Boor */
    KWI_SPAN_INDEX,
    KWI_SPAN_TERMS,
};

static inline size_t kwi_prepared_size(int degree) {
    return KWI_SPAN_TERMS + 4 * ((size_t)degree + 1);
}

/* Every span prepared, and the domain cut into equal buckets that lead to them. */
typedef struct kwi_span_table {
    double *spans;   /* the non-empty ones, kwi_prepared_size values each */
    uint32_t *first; /* a parameter of bucket b is in one of the spans first[b] to first[b+1] */
    double start, end, buckets_per_unit; /* the domain, and the buckets in one unit of it */
} kwi_span_table;

/* It never falls as u rises, however it rounds. */
static inline size_t kwi_bucket_of(const kwi_span_table *table, double u) {
    return (size_t)(int64_t)((u - table->start) * table->buckets_per_unit);
}

/* The inner loops, compiled for one set of instructions. */
typedef struct kwi_batch_loops {
    /* Evaluates until a parameter is outside the prepared span, and returns how many it did. */
    size_t (*run)(const kw_curve *curve, const double *span, const double *parameters, size_t count,
                  double *points);
    /* Evaluates accepted parameters in any order. */
    void (*scatter)(const kw_curve *curve, const kwi_span_table *table, const double *parameters,
                    size_t count, double *points);
} kwi_batch_loops;

kwi_batch_loops kwi_portable_loops(void);
kwi_batch_loops kwi_fastest_loops(void); /* that this processor can run */

/* kw_curve_evaluate_many, for parameters that have been accepted. */
void kwi_curve_evaluate_batch(const kw_curve *curve, kwi_batch_loops loops,
                              const double *parameters, size_t count, double *points);

#endif
