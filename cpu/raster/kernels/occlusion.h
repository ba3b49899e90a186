/* How much of a stroke's pixel the surfaces leave in view. shaders/occlusion.glsl has the same
 * rule, and the reasons for it. */
#ifndef KNOTWORK_RASTER_KERNELS_OCCLUSION_H
#define KNOTWORK_RASTER_KERNELS_OCCLUSION_H

#include "cpu/raster/kernels/tile.h"

#define FLANK_SLOPE 8.0F /* a face that is turned 83 degrees from the eye */
#define CLEAR_SLOPE 1.5F /* the flank of a hidden curve shows only over what falls away faster */
#define PROBE_REACH                                                                                \
    1.5F /* pixels from the curve, where the face under a flank is taken to start                  \
          */

/* Pixels in a row, and the point of a chord that is nearest to each. */
typedef struct stroke_pixels {
    int x, y;               /* of the first */
    floats along;           /* the chord, from 0 to 1 */
    floats away_x, away_y;  /* from that point to the pixel */
    floats distance, depth; /* the second is the point's */
} stroke_pixels;

/* Whether one of the four samples nearest to a point of the curve has no surface nearer than
 * `limit`. */
INLINE bool curve_is_in_view(const tile *at, float x, float y, float limit) {
    const kwi_rectangle area = at->sampled;
    const float shift = 2 * KWI_FURTHEST_PROBE; /* makes them positive, to be rounded down */
    for (int i = 0; i < SAMPLES; i++) {
        const int column = (int)(x + (shift + 0.5F - sample_x[i])) - (int)shift,
                  row = (int)(y + (shift + 0.5F - sample_y[i])) - (int)shift;
        const float *depths =
            depths_at(at, greater_int(lesser_int(column, area.right - 1), area.left),
                      greater_int(lesser_int(row, area.bottom - 1), area.top));
        if (depths[i * at->samples.plane] >= limit) {
            return true;
        }
    }
    return false;
}

INLINE floats share_behind(const floats surfaces[SAMPLES], floats limit) {
    const ints count = (surfaces[0] >= limit) + (surfaces[1] >= limit) + (surfaces[2] >= limit) +
                       (surfaces[3] >= limit);
    return to_floats(count) * (-1.0F / SAMPLES);
}

/* The share of each pixel's samples that is in view. It may be too low where its product with the
 * strength cannot pass `to_beat`, which is not negative. */
INLINE floats share_before_samples(const tile *at, const stroke_pixels *nearby, floats strength,
                                   floats to_beat) {
    floats surfaces[SAMPLES];
    load_depths(at, nearby->x, nearby->y, surfaces);
    const floats limit =
        nearby->depth - multiply_add(depth_of_pixel(at, nearby->depth), splat(at->stroke_bias),
                                     1e-6F * magnitude(nearby->depth));
    const floats flank =
        FLANK_SLOPE * (nearby->distance + PROBE_REACH) * depth_of_pixel(at, nearby->depth);
    const floats flank_share = share_behind(surfaces, limit - flank);
    floats share = share_behind(surfaces, limit + CLEAR_SLOPE * nearby->distance *
                                                      depth_of_pixel(at, nearby->depth));
    share = only(share >= 0.5F, share); /* a single sample may show through a crack */

    uint64_t untried = lanes_of(strength * flank_share > greater(strength * share, to_beat));
    if (untried) {
        const floats reach = lesser(KWI_FURTHEST_PROBE / nearby->distance, splat(1));
        const floats x = lane_numbers() + (float)nearby->x - nearby->away_x * reach,
                     y = (float)nearby->y - nearby->away_y * reach;
        while (untried) {
            const int lane = take_lowest(&untried);
            if (curve_is_in_view(at, x[lane], y[lane], limit[lane])) {
                share = choose(lane_numbers() == (float)lane, flank_share, share);
            }
        }
    }
    return share;
}

/* What the translucent surfaces leave of a stroke that may be behind the nearest of them. */
NOT_INLINE floats share_through_veil(const tile *veil, stroke_pixels nearby, floats strength) {
    const floats behind = 1 - share_before_samples(veil, &nearby, strength, splat(0));
    const bool is_blended = nearby.y >= veil->covered.top && nearby.y < veil->covered.bottom &&
                            nearby.x + LANES > veil->covered.left && nearby.x < veil->covered.right;
    return is_blended ? 1 - behind * load(opacity_at(veil, nearby.x, nearby.y)) : splat(1);
}

/* As share_before_samples, and dimmed by the translucent surfaces. */
INLINE floats share_in_view(const tile *at, const stroke_pixels *nearby, floats strength,
                            floats to_beat) {
    const floats share = share_before_samples(at, nearby, strength, to_beat);
    return at->veil ? share * share_through_veil(at->veil, *nearby, strength * share) : share;
}

#endif
