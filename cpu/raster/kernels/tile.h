/* The tile in hand. Its pixels are counted from its top left one, and a pixel's centre is at whole
 * coordinates. */
#ifndef KNOTWORK_RASTER_KERNELS_TILE_H
#define KNOTWORK_RASTER_KERNELS_TILE_H

#include "cpu/raster/kernels/colors.h"

enum {
    SAMPLES = KWI_RASTER_SAMPLES,
    TILE_COLUMNS = KWI_BIN_WIDTH / LANES /* each is one vector wide */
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

    /* The stroke in hand, which is yet to be blended. */
    const kwi_pen *pen; /* one of its own, or NULL */
    uint64_t inked_columns, inked_rows[TILE_COLUMNS];
} tile;

INLINE uint32_t *colors_at(const tile *at, int x, int y) {
    return at->space->colors + (ptrdiff_t)y * KWI_COLOR_STRIDE + x;
}

/* Its other samples follow, a plane apart, and then its samples' colours. */
INLINE float *depths_at(const tile *at, int x, int y) {
    return at->samples.origin + y * at->samples.row + x;
}

INLINE void load_depths(const tile *at, int x, int y, floats depths[SAMPLES]) {
    const float *first = depths_at(at, x, y);
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        depths[s] = load(first + s * at->samples.plane);
    }
}

/* In a veil: the mean opacity of a pixel's layers, from 0 to 1. Once they have been blended, it
 * takes the place of the first colour. */
INLINE float *opacity_at(const tile *veil, int x, int y) {
    return depths_at(veil, x, y) + SAMPLES * veil->samples.plane;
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
