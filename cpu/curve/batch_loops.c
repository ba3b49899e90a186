/* The inner loops of batch evaluation, compiled once for any processor and once for AVX2. */
#include "cpu/curve/batch.h"

#include <string.h>
#ifdef __x86_64__
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline))

/* One register of AVX2. Compilers split a vector that is too wide for the processor through memory,
 * so the portable loops work on the pairs (x, y) and (z, w) themselves. */
typedef double quad __attribute__((vector_size(4 * sizeof(double))));

/* What the compiler is told of a loop, as constants where it can be. */
typedef struct form {
    int degree;
    bool rational, wide;
} form;

/* Horner's rule on the Bernstein form: ((c0 s + c1 t) s + c2 t^2) s + ... No coefficient is
 * negative, so nothing cancels at any degree, as it would in powers of t alone. */
#define BERNSTEIN_SUM(vector, sum, terms, degree, s, t)                                            \
    do {                                                                                           \
        vector term, power = (t); /* NOLINT(bugprone-macro-parentheses): a type */                 \
        memcpy(&(sum), terms, sizeof(sum));                                                        \
        for (size_t i = 1; i <= (size_t)(degree); i++) {                                           \
            memcpy(&term, (terms) + 4 * i, sizeof term);                                           \
            (sum) = (sum) * (s) + term * power;                                                    \
            power *= (t);                                                                          \
        }                                                                                          \
    } while (0)

INLINE void bezier_point(const double *span, form as, double u, double *point) {
    const double *terms = span + KWI_SPAN_TERMS, scale = span[KWI_SPAN_SCALE];
    kwi_pair xy, zw;
    if (as.wide) {
        const quad at = {u, u, u, u};
        const quad t = (at - span[KWI_SPAN_START]) * scale, s = (span[KWI_SPAN_END] - at) * scale;
        quad sum;
        BERNSTEIN_SUM(quad, sum, terms, as.degree, s, t);
        xy = (kwi_pair){sum[0], sum[1]};
        zw = (kwi_pair){sum[2], sum[3]};
    } else {
        const kwi_pair at = {u, u};
        const kwi_pair t = (at - span[KWI_SPAN_START]) * scale,
                       s = (span[KWI_SPAN_END] - at) * scale;
        BERNSTEIN_SUM(kwi_pair, xy, terms, as.degree, s, t);
        BERNSTEIN_SUM(kwi_pair, zw, terms + 2, as.degree, s, t);
    }
    if (as.rational) {
        xy /= zw[1];
        zw /= zw[1];
    }
    kwi_pair_put(point, xy);
    point[2] = zw[0];
}

INLINE size_t run_as(form as, const double *restrict span, const double *parameters, size_t count,
                     double *restrict points) {
    const double start = span[KWI_SPAN_START], end = span[KWI_SPAN_END];
    size_t i = 0;
    for (; i < count && parameters[i] >= start && parameters[i] < end; i++) {
        bezier_point(span, as, parameters[i], points + 3 * i);
    }
    return i;
}

/* Most buckets hold one knot or none, and are settled by a step with no branch. */
INLINE const double *look_up(const kwi_span_table *table, size_t stride, double u) {
    const uint32_t *first = table->first + kwi_bucket_of(table, u);
    const double *ends = table->spans + KWI_SPAN_END;
    size_t low = first[0], high = first[1];
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (u >= ends[middle * stride]) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return table->spans + (low + (u >= ends[low * stride])) * stride;
}

/* Spans are found a block ahead, so that the reads of many parameters are under way at once. */
INLINE void scatter_as(form as, const kw_curve *curve, const kwi_span_table *table,
                       const double *parameters, size_t count, double *restrict points) {
    enum {
        BLOCK = 64
    };
    for (size_t done = 0; done < count; done += BLOCK) {
        const size_t size = count - done < BLOCK ? count - done : BLOCK;
        const double *spans[BLOCK], *u = parameters + done;
        for (size_t i = 0; i < size; i++) {
            const bool inside = u[i] > table->start && u[i] < table->end;
            spans[i] = inside ? look_up(table, kwi_prepared_size(as.degree), u[i]) : NULL;
        }
        for (size_t i = 0; i < size; i++) {
            double *point = points + 3 * (done + i);
            if (!spans[i]) {
                kw_curve_evaluate(curve, u[i], point, NULL);
            } else if (spans[i][KWI_SPAN_SCALE] > 0) {
                bezier_point(spans[i], as, u[i], point);
            } else {
                kwi_curve_span_point(curve, (size_t)spans[i][KWI_SPAN_INDEX], u[i], point);
            }
        }
    }
}

/* Plain cubics, the commonest curves, get loops of their own with nothing left to decide. */
/* NOLINTBEGIN(bugprone-macro-parentheses): attributes take none */
#define DEFINE_LOOPS(name, wide, attributes)                                                       \
    attributes static size_t name##_run(const kw_curve *curve, const double *span,                 \
                                        const double *parameters, size_t count, double *points) {  \
        return curve->degree == 3 && !curve->rational                                              \
                   ? run_as((form){3, false, wide}, span, parameters, count, points)               \
                   : run_as((form){curve->degree, curve->rational, wide}, span, parameters, count, \
                            points);                                                               \
    }                                                                                              \
    attributes static void name##_scatter(const kw_curve *curve, const kwi_span_table *table,      \
                                          const double *parameters, size_t count,                  \
                                          double *points) {                                        \
        if (curve->degree == 3 && !curve->rational) {                                              \
            scatter_as((form){3, false, wide}, curve, table, parameters, count, points);           \
        } else {                                                                                   \
            scatter_as((form){curve->degree, curve->rational, wide}, curve, table, parameters,     \
                       count, points);                                                             \
        }                                                                                          \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_LOOPS(portable, false, )
#ifdef __x86_64__
#define AVX2 __attribute__((target("avx2,fma")))
DEFINE_LOOPS(avx2, true, AVX2)

/* Four points of a plain cubic fill three registers as they lie in memory, (x y z x) (y z x y)
 * (z x y z), so no lane is idle and nothing is shuffled on the way out. */
AVX2 static size_t avx2_run_by_fours(const kw_curve *curve, const double *span,
                                     const double *parameters, size_t count, double *points) {
    if (curve->degree != 3 || curve->rational) {
        return avx2_run(curve, span, parameters, count, points);
    }
    enum {
        AHEAD = 128
    }; /* points; a large batch is bound by memory, not by arithmetic */
    double terms[3][16];
    for (size_t i = 0; i < 4; i++) {
        const quad term = _mm256_loadu_pd(span + KWI_SPAN_TERMS + 4 * i);
        _mm256_storeu_pd(terms[0] + 4 * i, _mm256_permute4x64_pd(term, _MM_SHUFFLE(0, 2, 1, 0)));
        _mm256_storeu_pd(terms[1] + 4 * i, _mm256_permute4x64_pd(term, _MM_SHUFFLE(1, 0, 2, 1)));
        _mm256_storeu_pd(terms[2] + 4 * i, _mm256_permute4x64_pd(term, _MM_SHUFFLE(2, 1, 0, 2)));
    }
    const double start = span[KWI_SPAN_START], end = span[KWI_SPAN_END],
                 scale = span[KWI_SPAN_SCALE];
    size_t done = 0;
    for (; count - done >= 4; done += 4) {
        if (count - done > AHEAD) {
            __builtin_prefetch(parameters + done + AHEAD);
            __builtin_prefetch(points + 3 * (done + AHEAD), 1);
            __builtin_prefetch(points + 3 * (done + AHEAD) + 6, 1);
        }
        const quad u = _mm256_loadu_pd(parameters + done);
        if (_mm256_movemask_pd((quad)((u >= start) & (u < end))) != 0xf) {
            break;
        }
        const quad spread[3] = {_mm256_permute4x64_pd(u, _MM_SHUFFLE(1, 0, 0, 0)),
                                _mm256_permute4x64_pd(u, _MM_SHUFFLE(2, 2, 1, 1)),
                                _mm256_permute4x64_pd(u, _MM_SHUFFLE(3, 3, 3, 2))};
        for (size_t part = 0; part < 3; part++) {
            const quad t = (spread[part] - start) * scale, s = (end - spread[part]) * scale;
            quad sum;
            BERNSTEIN_SUM(quad, sum, terms[part], 3, s, t);
            _mm256_storeu_pd(points + 3 * done + 4 * part, sum);
        }
    }
    return done + avx2_run(curve, span, parameters + done, count - done, points + 3 * done);
}
#endif

kwi_batch_loops kwi_portable_loops(void) {
    return (kwi_batch_loops){portable_run, portable_scatter};
}

kwi_batch_loops kwi_fastest_loops(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return (kwi_batch_loops){avx2_run_by_fours, avx2_scatter};
    }
#endif
    return kwi_portable_loops();
}
