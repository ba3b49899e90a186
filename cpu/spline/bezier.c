#include "cpu/spline/bezier.h"

#include "cpu/base/vector.h"

#include <assert.h>
#include <string.h>

static inline void blend(double *target, double own_factor, const double *other,
                         double other_factor, size_t dimension) {
    for (size_t c = 0; c < dimension; c++) {
        target[c] = own_factor * target[c] + other_factor * other[c];
    }
}

static inline kwi_pair mix(kwi_pair coefficients, kwi_pair one, kwi_pair other) {
    return coefficients[0] * one + coefficients[1] * other;
}

/* The insertions below for the whole span of a cubic curve, with no loop or branch. The inner two
 * points lie on the middle leg, and each end between one of them and a point on an outer leg. */
static void cubic_span_to_bezier(const double *restrict k, double *restrict points) {
    const kwi_pair outer[2] = {(kwi_pair){k[3] - k[2], k[2] - k[0]} / (k[3] - k[0]),
                               (kwi_pair){k[5] - k[3], k[3] - k[2]} / (k[5] - k[2])};
    const kwi_pair inner[2] = {(kwi_pair){k[4] - k[2], k[2] - k[1]} / (k[4] - k[1]),
                               (kwi_pair){k[4] - k[3], k[3] - k[1]} / (k[4] - k[1])};
    const kwi_pair ends[2] = {(kwi_pair){k[3] - k[2], k[2] - k[1]} / (k[3] - k[1]),
                              (kwi_pair){k[4] - k[3], k[3] - k[2]} / (k[4] - k[2])};
    for (double *x = points; x < points + 4; x += 2) {
        const kwi_pair a = kwi_pair_at(x + 4), b = kwi_pair_at(x + 8);
        const kwi_pair second = mix(inner[0], a, b), third = mix(inner[1], a, b);
        kwi_pair_put(x, mix(ends[0], mix(outer[0], kwi_pair_at(x), a), second));
        kwi_pair_put(x + 4, second);
        kwi_pair_put(x + 8, third);
        kwi_pair_put(x + 12, mix(ends[1], third, mix(outer[1], b, kwi_pair_at(x + 12))));
    }
}

/* In blossom terms, point i starts as b(k[i], ..., k[i+p-1]). Each insertion (Boehm) trades one
 * of its knots for the new one, until it is b(start x (p-i), end x i). */
__attribute__((noinline)) static void insert_ends(int degree, const double *knots,
                                                  const double part[2], double *points,
                                                  size_t dimension) {
    const size_t p = (size_t)degree;
    const double start = part[0], end = part[1];
    for (size_t round = 0; round < p && knots[round] < start; round++) {
        for (size_t i = 0; i + round < p && knots[i + round] < start; i++) {
            const double left = knots[i + round], right = knots[i + p];
            blend(points + i * dimension, (right - start) / (right - left),
                  points + (i + 1) * dimension, (start - left) / (right - left), dimension);
        }
    }
    for (size_t round = 1; round <= p; round++) {
        for (size_t i = p; i >= round && knots[p + i - round] > end; i--) {
            const double right = knots[p + i - round];
            blend(points + i * dimension, (end - start) / (right - start),
                  points + (i - 1) * dimension, (right - end) / (right - start), dimension);
        }
    }
}

void kwi_span_to_bezier(int degree, const double *knots, const double part[2], double *points,
                        size_t dimension) {
    assert(knots[degree - 1] <= part[0] && part[1] <= knots[degree]);
    if (degree == 3 && dimension == 4 && part[0] == knots[2] && part[1] == knots[3]) {
        cubic_span_to_bezier(knots, points);
    } else {
        insert_ends(degree, knots, part, points, dimension);
    }
}

void kwi_bezier_split(int degree, double t, double *points, double *left, size_t dimension) {
    const size_t p = (size_t)degree;
    for (size_t round = 0; round <= p; round++) {
        memcpy(left + round * dimension, points, dimension * sizeof *points);
        for (size_t i = 0; i + round < p; i++) {
            blend(points + i * dimension, 1 - t, points + (i + 1) * dimension, t, dimension);
        }
    }
}

/* Q[i] = i/(p+1) P[i-1] + (1 - i/(p+1)) P[i] */
void kwi_bezier_elevate(int degree, double *points, size_t dimension) {
    const size_t p = (size_t)degree;
    memcpy(points + (p + 1) * dimension, points + p * dimension, dimension * sizeof *points);
    for (size_t i = p; i > 0; i--) {
        blend(points + i * dimension, (double)(p + 1 - i) / (double)(p + 1),
              points + (i - 1) * dimension, (double)i / (double)(p + 1), dimension);
    }
}
