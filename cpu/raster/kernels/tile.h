/* The tile in hand. Its pixels are counted from its top left one, and a pixel's centre is at whole
 * coordinates. */
#ifndef KNOTWORK_RASTER_KERNELS_TILE_H
#define KNOTWORK_RASTER_KERNELS_TILE_H

#include "cpu/raster/kernels/colors.h"
#include "cpu/raster/kernels/prefetch.h"

enum {
    SAMPLES = KWI_RASTER_SAMPLES,
    TILE_COLUMNS = KWI_BIN_WIDTH / SPAN_WIDTH
};

_Static_assert(KWI_BIN_HEIGHT <= 64 && TILE_COLUMNS <= 64, "rows and columns are bits of a word");

/* From a pixel's centre: the standard pattern of the Vulkan specification's "Multisampling". The
 * last two are opposite the first two. */
static const float sample_x[SAMPLES] = {-0.125F, 0.375F, -0.375F, 0.125F};
static const float sample_y[SAMPLES] = {-0.375F, -0.125F, 0.125F, 0.375F};
#define SAMPLE_REACH 0.375F

typedef struct tile {
    const kwi_raster_job *job;
    kwi_workspace *space;
    int x, y, width, height; /* in the image */
    kw_color background;     /* premultiplied */

    bool has_surfaces;
    kwi_sample_buffer samples;
    kwi_rectangle sampled; /* the tile and its apron, inside the image */
    kwi_rectangle covered; /* of that; outside it no sample has a depth */
    /* A pixel is depth_unit[0] + depth_unit[1] |depth| long, as a difference of depths. */
    float depth_unit[2], depth_bias, stroke_bias;
    /* If there are translucent surfaces: the same tile, with the nearest of them for its samples.
     */
    const struct tile *veil;

    /* A sparse tile is drawn in the caller's pixels, and any other in the workspace's. */
    uint32_t *colors;
    ptrdiff_t color_stride;
    bool is_inked;             /* a stroke has been blended */
    prefetch_cursor next_tile; /* the one that this thread is likely to draw */

    /* The stroke in hand, which is yet to be blended. */
    const kwi_pen *pen; /* one of its own, or NULL */
    /* So far it has one width, and in place of each pixel's coverage it keeps the radius squared
     * less the distance squared. The root is then taken once a pixel, and not once a chord. */
    bool keeps_squares;
    uint64_t inked_columns, inked_spans[TILE_COLUMNS]; /* the second by their first rows */
} tile;

INLINE uint32_t *colors_at(const tile *at, int x, int y) {
    return at->colors + y * at->color_stride + x;
}

INLINE unsigned char *target_row(const tile *at, int y) {
    const kwi_raster_target *target = &at->job->target;
    return target->pixels + (at->y + y) * target->stride + at->x * (ptrdiff_t)sizeof(kw_color);
}

INLINE void fill_background(const tile *at, int y, int left, int right) {
    const pixels background = splat_color(at->background);
    uint32_t *colors = colors_at(at, 0, y);
    if (left >= right) {
        return;
    }
    /* Between the first vector and the last they are aligned, since one across two cache lines
     * costs double. */
    const int last = left + ((right - left - 1) & -LANES),
              past_line = (int)((uintptr_t)(colors + left) / sizeof *colors % LANES);
    store_pixels(colors + left, background);
    UNROLL
    for (int x = left + LANES - past_line; x < last; x += LANES) {
        store_pixels(colors + x, background);
    }
    store_pixels(colors + last, background);
}

/* Its other samples follow, a plane apart, and then its samples' colours. */
INLINE float *depths_at(const tile *at, int x, int y) {
    return at->samples.origin + y * at->samples.row + x;
}

/* Each sample of a span, from the first of its depths or of its colours. */
INLINE void load_samples(const tile *at, const float *first, floats samples[SAMPLES]) {
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        samples[s] = load_span(first + s * at->samples.plane, at->samples.row);
    }
}

INLINE void load_depths(const tile *at, int x, int y, floats depths[SAMPLES]) {
    load_samples(at, depths_at(at, x, y), depths);
}

INLINE void load_colors(const tile *at, int x, int y, pixels colors[SAMPLES]) {
    floats bits[SAMPLES];
    load_samples(at, depths_at(at, x, y) + SAMPLES * at->samples.plane, bits);
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        colors[s] = (pixels)bits[s];
    }
}

/* In a veil: the mean opacity of a pixel's layers, from 0 to 1. Once they have been blended, it
 * takes the place of the first colour. */
INLINE float *opacity_at(const tile *veil, int x, int y) {
    return depths_at(veil, x, y) + SAMPLES * veil->samples.plane;
}

INLINE floats load_opacities(const tile *veil, int x, int y) {
    return load_span(opacity_at(veil, x, y), veil->samples.row);
}

/* As shaders/surface_depths.glsl. */
INLINE floats depth_of_pixel(const tile *at, floats depths) {
    return multiply_add(magnitude(depths), splat(at->depth_unit[1]), splat(at->depth_unit[0]));
}

/* How far apart two depths of one and the same surface may be. */
INLINE floats depth_slack(const tile *at, floats depths) {
    return multiply_add(depth_of_pixel(at, depths), splat(at->depth_bias),
                        1e-6F * magnitude(depths));
}

#endif
