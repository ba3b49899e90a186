/* Vectors of the processor's own width, in the extension that GCC and clang share. A lane is a
 * pixel, a vertex, a segment or a cell. A comparison gives a mask: -1 in each lane where it holds.
 *
 * The compiler fuses no product with a sum here; only multiply_add does. Where two triangles or two
 * patches must get the same bits, the code can therefore count on a + b = b + a. */
#ifndef KNOTWORK_RASTER_KERNELS_LANES_H
#define KNOTWORK_RASTER_KERNELS_LANES_H

#include "cpu/raster/kernels.h"

#include <assert.h>

#if defined(KWI_AVX512)
#define LANES 16
#define INSTRUCTIONS "AVX-512"
#define X86(name) _mm512_##name
#elif defined(KWI_AVX2)
#define LANES 8
#define INSTRUCTIONS "AVX2"
#define X86(name) _mm256_##name
#elif defined(__SSE2__)
#include <emmintrin.h>
#define LANES 4
#define INSTRUCTIONS "SSE2"
#define X86(name) _mm_##name
#elif defined(__aarch64__)
#include <arm_neon.h>
#define LANES 4
#define INSTRUCTIONS "NEON"
#define NEON
#else
#define LANES 4
#define INSTRUCTIONS "plain C"
#endif

/* A span is the block of pixels that fills a vector, row by row. Strokes and most triangles are too
 * thin to fill a row of sixteen. */
enum {
    SPAN_WIDTH = LANES < KWI_WIDEST_SPAN ? LANES : KWI_WIDEST_SPAN,
    SPAN_HEIGHT = LANES / SPAN_WIDTH
};

#define INLINE static inline __attribute__((always_inline))
#define NOT_INLINE static __attribute__((noinline))
#define UNROLL _Pragma("GCC unroll 4")

typedef float floats __attribute__((vector_size(4 * LANES)));
typedef int32_t ints __attribute__((vector_size(4 * LANES)));
typedef uint32_t pixels __attribute__((vector_size(4 * LANES))); /* kw_color's bytes */
typedef uint16_t halves __attribute__((vector_size(4 * LANES)));
typedef float quad __attribute__((vector_size(16))); /* one texel */

INLINE floats splat(float value) {
    return value - (floats){0};
}

INLINE floats lane_numbers(void) {
#if LANES == 16
    return (floats){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
#elif LANES == 8
    return (floats){0, 1, 2, 3, 4, 5, 6, 7};
#else
    return (floats){0, 1, 2, 3};
#endif
}

/* Of the pixels of a span whose first is in row y. */
INLINE floats span_rows(floats y) {
#if LANES == 16
    return y + (floats){0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
#else
    return y;
#endif
}

INLINE floats span_columns(floats x) {
    return x + (lane_numbers() - span_rows(splat(0)) * SPAN_WIDTH);
}

INLINE floats load(const float *values) {
    floats vector;
    memcpy(&vector, values, sizeof vector);
    return vector;
}

INLINE void store(float *values, floats vector) {
    memcpy(values, &vector, sizeof vector);
}

INLINE pixels load_pixels(const void *values) {
    pixels vector;
    memcpy(&vector, values, sizeof vector);
    return vector;
}

INLINE void store_pixels(void *values, pixels vector) {
    memcpy(values, &vector, sizeof vector);
}

/* From an image of floats or of pixels, whose rows are `stride` of those apart. */
INLINE floats load_span(const void *first, ptrdiff_t stride) {
#if LANES == 16
    return _mm512_insertf32x8(_mm512_castps256_ps512(_mm256_loadu_ps(first)),
                              _mm256_loadu_ps((const float *)first + stride), 1);
#else
    (void)stride;
    return (floats)load_pixels(first);
#endif
}

INLINE void store_span(void *first, ptrdiff_t stride, floats values) {
#if LANES == 16
    _mm256_storeu_ps(first, _mm512_castps512_ps256(values));
    _mm256_storeu_ps((float *)first + stride, _mm512_extractf32x8_ps(values, 1));
#else
    (void)stride;
    store_pixels(first, (pixels)values);
#endif
}

INLINE quad load_quad(const kwi_texel *texel) {
    quad vector;
    memcpy(&vector, texel, sizeof vector);
    return vector;
}

INLINE floats to_floats(ints values) {
    return __builtin_convertvector(values, floats);
}

/* Toward zero. */
INLINE ints to_ints(floats values) {
    return __builtin_convertvector(values, ints);
}

INLINE floats choose(ints mask, floats chosen, floats other) {
#if defined(KWI_AVX512)
    return (floats)_mm512_ternarylogic_epi32((__m512i)mask, (__m512i)chosen, (__m512i)other, 0xca);
#elif defined(KWI_AVX2)
    return _mm256_blendv_ps(other, chosen, (floats)mask);
#else
    return (floats)((mask & (ints)chosen) | (~mask & (ints)other));
#endif
}

INLINE pixels choose_pixels(ints mask, pixels chosen, pixels other) {
    return (pixels)choose(mask, (floats)chosen, (floats)other);
}

/* Stores only the lanes of the mask. */
INLINE void update_span(void *first, ptrdiff_t stride, ints mask, floats values) {
#if LANES == 16
    const __mmask16 lanes = _mm512_movepi32_mask((__m512i)mask);
    _mm256_mask_storeu_ps(first, (__mmask8)lanes, _mm512_castps512_ps256(values));
    _mm256_mask_storeu_ps((float *)first + stride, (__mmask8)_kshiftri_mask16(lanes, 8),
                          _mm512_extractf32x8_ps(values, 1));
#else
    store_span(first, stride, choose(mask, values, load_span(first, stride)));
#endif
}

/* 0 outside the mask. */
INLINE floats only(ints mask, floats values) {
    return (floats)(mask & (ints)values);
}

/* If a is NaN, these two give b. */
INLINE floats lesser(floats a, floats b) {
#if defined(X86)
    return X86(min_ps)(a, b);
#elif defined(NEON)
    return vminnmq_f32(a, b);
#else
    return choose(a < b, a, b);
#endif
}

INLINE floats greater(floats a, floats b) {
#if defined(X86)
    return X86(max_ps)(a, b);
#elif defined(NEON)
    return vmaxnmq_f32(a, b);
#else
    return choose(a > b, a, b);
#endif
}

INLINE floats clamp(floats values, float low, float high) {
    return lesser(greater(values, splat(low)), splat(high));
}

INLINE floats magnitude(floats values) {
    return (floats)((ints)values & INT32_MAX);
}

/* a b + c. */
INLINE floats multiply_add(floats a, floats b, floats c) {
#if defined(KWI_AVX512) || defined(KWI_AVX2)
    return X86(fmadd_ps)(a, b, c);
#elif defined(NEON)
    return vfmaq_f32(c, a, b);
#else
    return a * b + c;
#endif
}

INLINE floats square_root(floats values) {
#if defined(X86)
    return X86(sqrt_ps)(values);
#elif defined(NEON)
    return vsqrtq_f32(values);
#else
    for (int i = 0; i < LANES; i++) {
        values[i] = sqrtf(values[i]);
    }
    return values;
#endif
}

/* Bit i is set if the mask has lane i. */
INLINE unsigned lanes_of(ints mask) {
#if defined(KWI_AVX512)
    return _mm512_movepi32_mask((__m512i)mask);
#elif defined(X86)
    return (unsigned)X86(movemask_ps)((floats)mask);
#elif defined(NEON)
    return (unsigned)vaddvq_s32(mask & (ints){1, 2, 4, 8});
#else
    mask &= (ints){1, 2, 4, 8};
    return (unsigned)(mask[0] | mask[1] | mask[2] | mask[3]);
#endif
}

INLINE bool any(ints mask) {
    return lanes_of(mask) != 0;
}

/* Stores the lanes of a set in a row, and counts them. It may write a whole vector. */
INLINE int store_lanes(uint32_t *place, unsigned lanes, pixels values) {
#ifdef KWI_AVX512
    store_pixels(place, (pixels)_mm512_maskz_compress_epi32((__mmask16)lanes, (__m512i)values));
    return __builtin_popcount(lanes);
#else
    int count = 0;
    for (int lane = 0; lane < LANES; lane++) {
        place[count] = values[lane];
        count += (int)(lanes >> lane & 1);
    }
    return count;
#endif
}

/* Takes the lowest bit out of a set, and gives its number. */
INLINE int take_lowest(uint64_t *bits) {
    const int number = __builtin_ctzll(*bits);
    *bits &= *bits - 1;
    return number;
}

/* `count` is from 1 to 64. */
INLINE uint64_t bits_from(int first, int count) {
    return UINT64_MAX >> (64 - count) << first;
}

INLINE floats dot3(const floats a[3], const floats b[3]) {
    return multiply_add(a[0], b[0], multiply_add(a[1], b[1], a[2] * b[2]));
}

/* The same with one vector for all lanes. */
INLINE floats dot_constant(const floats a[3], const float b[3]) {
    return multiply_add(a[0], splat(b[0]), multiply_add(a[1], splat(b[1]), a[2] * b[2]));
}

INLINE floats squared_length(floats x, floats y) {
    return multiply_add(x, x, y * y);
}

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (ints){__VA_ARGS__})
#endif

/* Takes four lanes from each four of a and b, in which a has 0 to 3 and b 4 to 7. */
#define ONE(first, i) ((first) + (i) % 4 + (i) / 4 * LANES)
#define FOUR(first, i, j, k, l) ONE(first, i), ONE(first, j), ONE(first, k), ONE(first, l)
#if LANES == 16
#define PICK(a, b, ...)                                                                            \
    SHUFFLE(a, b, FOUR(0, __VA_ARGS__), FOUR(4, __VA_ARGS__), FOUR(8, __VA_ARGS__),                \
            FOUR(12, __VA_ARGS__))
#elif LANES == 8
#define PICK(a, b, ...) SHUFFLE(a, b, FOUR(0, __VA_ARGS__), FOUR(4, __VA_ARGS__))
#else
#define PICK(a, b, ...) SHUFFLE(a, b, __VA_ARGS__)
#endif

INLINE void transpose_fours(const floats rows[4], floats columns[4]) {
    const floats a = PICK(rows[0], rows[1], 0, 4, 1, 5), b = PICK(rows[0], rows[1], 2, 6, 3, 7),
                 c = PICK(rows[2], rows[3], 0, 4, 1, 5), d = PICK(rows[2], rows[3], 2, 6, 3, 7);
    columns[0] = PICK(a, c, 0, 1, 4, 5);
    columns[1] = PICK(a, c, 2, 3, 6, 7);
    columns[2] = PICK(b, d, 0, 1, 4, 5);
    columns[3] = PICK(b, d, 2, 3, 6, 7);
}

/* The four components of texel `number` of each lane's own record. */
INLINE void gather_texels(const kwi_texel *const records[LANES], int number, floats components[4]) {
    floats rows[4];
    UNROLL
    for (int i = 0; i < 4; i++) {
#if LANES == 16
        const __m256 low = _mm256_loadu2_m128(records[i + 4][number].v, records[i][number].v),
                     high = _mm256_loadu2_m128(records[i + 12][number].v, records[i + 8][number].v);
        rows[i] = _mm512_insertf32x8(_mm512_castps256_ps512(low), high, 1);
#elif LANES == 8
        rows[i] = _mm256_loadu2_m128(records[i + 4][number].v, records[i][number].v);
#else
        rows[i] = load(records[i][number].v);
#endif
    }
    transpose_fours(rows, components);
}

INLINE floats gather(const float *values, ints indexes) {
#if defined(KWI_AVX512)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wsign-conversion" /* inside GCC's own macro, at -O0 */
    return _mm512_i32gather_ps((__m512i)indexes, values, sizeof *values);
#pragma GCC diagnostic pop
#elif defined(KWI_AVX2)
    return _mm256_i32gather_ps(values, (__m256i)indexes, sizeof *values);
#else
    return (floats){values[indexes[0]], values[indexes[1]], values[indexes[2]], values[indexes[3]]};
#endif
}

/* The least lane of each of four vectors. */
INLINE quad least_lanes(const floats vectors[4]) {
    floats columns[4];
    transpose_fours(vectors, columns);
    floats least = lesser(lesser(columns[0], columns[1]), lesser(columns[2], columns[3]));
#if LANES == 16
    least = lesser(least, _mm512_shuffle_f32x4(least, least, _MM_SHUFFLE(1, 0, 3, 2)));
    least = lesser(least, _mm512_shuffle_f32x4(least, least, _MM_SHUFFLE(2, 3, 0, 1)));
#elif LANES == 8
    least = lesser(least, SHUFFLE(least, least, 4, 5, 6, 7, 0, 1, 2, 3));
#endif
    return (quad){least[0], least[1], least[2], least[3]};
}

/* For single numbers. If a is NaN, these give b. */
INLINE float lesser1(float a, float b) {
    return a < b ? a : b;
}

INLINE float greater1(float a, float b) {
    return a > b ? a : b;
}

INLINE float clamp1(float value, float low, float high) {
    return lesser1(greater1(value, low), high);
}

/* Neither is negative. */
INLINE int divide_up(int dividend, int divisor) {
    return (int)((unsigned)(dividend + divisor - 1) / (unsigned)divisor);
}

INLINE int lesser_int(int a, int b) {
    return a < b ? a : b;
}

INLINE int greater_int(int a, int b) {
    return a > b ? a : b;
}

#endif
