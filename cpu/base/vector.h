/* Small vector and scalar helpers. */
#ifndef KNOTWORK_BASE_VECTOR_H
#define KNOTWORK_BASE_VECTOR_H

#include <math.h>
#include <stddef.h>
#include <string.h>

#define KWI_PI 3.14159265358979323846

/* A unit vector that no likely face is square to, so few points have the same height along it. */
#define KWI_OBLIQUE ((const double[3]){0.4362718, 0.5377319, 0.7214618})

/* One register of SSE2 or NEON. Values that are read in pairs are best written in pairs too: a read
 * that spans two recent writes has to wait for both to reach the cache. */
typedef double kwi_pair __attribute__((vector_size(2 * sizeof(double))));

static inline kwi_pair kwi_pair_at(const double *values) {
    kwi_pair pair;
    memcpy(&pair, values, sizeof pair);
    return pair;
}

static inline void kwi_pair_put(double *values, kwi_pair pair) {
    memcpy(values, &pair, sizeof pair);
}

/* Unlike fmin and fmax, these compile to one instruction. With a NaN they give b. */
static inline double kwi_min(double a, double b) {
    return a < b ? a : b;
}

static inline double kwi_max(double a, double b) {
    return a > b ? a : b;
}

static inline double kwi_clamp(double value, double low, double high) {
    return kwi_min(kwi_max(value, low), high);
}

static inline size_t kwi_min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

/* For qsort. */
static inline int kwi_compare_doubles(const void *one, const void *other) {
    const double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

static inline double kwi_dot3(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double kwi_dot4(const double a[4], const double b[4]) {
    return kwi_dot3(a, b) + a[3] * b[3];
}

static inline double kwi_length2(double x, double y) {
    return sqrt(x * x + y * y);
}

static inline double kwi_length3(const double a[3]) {
    return sqrt(kwi_dot3(a, a));
}

static inline void kwi_subtract3(const double a[3], const double b[3], double difference[3]) {
    for (int i = 0; i < 3; i++) {
        difference[i] = a[i] - b[i];
    }
}

static inline double kwi_distance3(const double a[3], const double b[3]) {
    double difference[3];
    kwi_subtract3(a, b, difference);
    return kwi_length3(difference);
}

/* `product` must not be a or b. */
static inline void kwi_cross3(const double a[3], const double b[3], double product[3]) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

/* Returns the length that the vector had. A zero vector stays zero. */
static inline double kwi_normalize3(double a[3]) {
    const double length = kwi_length3(a);
    for (int i = 0; i < 3 && length > 0; i++) {
        a[i] /= length;
    }
    return length;
}

/* The distance from a point to the chord from a to b, in the plane. `along` gets the place of the
 * nearest point, from 0 at a to 1 at b. */
static inline double kwi_chord_distance(const double point[2], const double a[2], const double b[2],
                                        double *along) {
    const double dx = b[0] - a[0], dy = b[1] - a[1], px = point[0] - a[0], py = point[1] - a[1];
    *along = kwi_clamp((px * dx + py * dy) / kwi_max(dx * dx + dy * dy, 1e-300), 0, 1);
    return kwi_length2(px - *along * dx, py - *along * dy);
}

/* 1 if the chord from a to b crosses the ray from a point toward +x upward, -1 if downward, and
 * else 0. The sum over a closed polygon is its winding number (Sunday, 2001). */
static inline int kwi_ray_crossing(const double point[2], const double a[2], const double b[2]) {
    const int rise = (b[1] > point[1]) - (a[1] > point[1]);
    const double side = (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]);
    return rise * side > 0 ? rise : 0;
}

/* The sine and cosine of an angle in degrees, exact at the multiples of 90. */
static inline void kwi_sincos_degrees(double degrees, double *sine, double *cosine) {
    int quarters = 0;
    const double rest = remquo(degrees, 90, &quarters) * (KWI_PI / 180);
    const double turn[4] = {sin(rest), cos(rest), -sin(rest), -cos(rest)};
    *sine = turn[(unsigned)quarters & 3U];
    *cosine = turn[((unsigned)quarters + 1) & 3U];
}

#endif
