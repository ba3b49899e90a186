/* How much of a stroke's pixel the surfaces leave in view. shaders/occlusion.glsl has the same
 * rule, and the reasons for it. */
#ifndef KNOTWORK_RASTER_KERNELS_OCCLUSION_H
#define KNOTWORK_RASTER_KERNELS_OCCLUSION_H

#include "cpu/raster/kernels/tile.h"

#define FLANK_SLOPE 8.0F /* a face that is turned 83 degrees from the eye */
#define CLEAR_SLOPE 1.5F /* the flank of a hidden curve shows only over what falls away faster */
/* Pixels from the curve, where the face under a flank is taken to start. */
#define PROBE_REACH 1.5F

/* A span's pixels, and the point of a chord that is nearest to each. */
typedef struct stroke_pixels {
    int x, y;               /* of the first */
    floats along;           /* the chord, from 0 to 1 */
    floats away_x, away_y;  /* from that point to the pixel */
    floats distance, depth; /* the second is the point's */
} stroke_pixels;

/* Of the `wanted` points of the curve, those where one of the four nearest samples has no surface
 * nearer than `limit`. */
INLINE ints curve_is_in_view(const tile *at, floats x, floats y, floats limit, ints wanted) {
    const kwi_rectangle area = at->sampled;
    const float *corner = depths_at(at, area.left, area.top);
    const float last_column = (float)(area.right - 1 - area.left),
                last_row = (float)(area.bottom - 1 - area.top);
    x += 0.5F - (float)area.left;
    y += 0.5F - (float)area.top;
    ints hidden = wanted;
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        if (s == SAMPLES / 2 && !any(hidden)) {
            break;
        }
        const ints column = to_ints(clamp(x - sample_x[s], 0, last_column)),
                   row = to_ints(clamp(y - sample_y[s], 0, last_row));
        hidden &=
            gather(corner + s * at->samples.plane, row * (int)at->samples.row + column) < limit;
    }
    return wanted & ~hidden;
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

    const ints untried = strength * flank_share > greater(strength * share, to_beat);
    if (any(untried)) {
        const floats reach = lesser(KWI_FURTHEST_PROBE / nearby->distance, splat(1));
        const floats x = span_columns(splat((float)nearby->x)) - nearby->away_x * reach,
                     y = span_rows(splat((float)nearby->y)) - nearby->away_y * reach;
        share = choose(curve_is_in_view(at, x, y, limit, untried), flank_share, share);
    }
    return share;
}

/* The pixels whose point of the curve is behind a flat face that has all their samples. Those lie
 * on a square, whose two diagonals give the slopes. */
INLINE ints is_behind_flat_face(const tile *at, const stroke_pixels *nearby) {
    floats depths[SAMPLES];
    load_depths(at, nearby->x, nearby->y, depths);
    const floats first = depths[0] - depths[3], second = depths[1] - depths[2];
    const floats twist = 0.5F * ((depths[0] - depths[1]) + (depths[3] - depths[2]));
    const float scale = 0.5F / (sample_x[0] * sample_x[0] + sample_y[0] * sample_y[0]);
    const floats slope_x = first * (scale * sample_x[0]) + second * (scale * sample_x[1]),
                 slope_y = first * (scale * sample_y[0]) + second * (scale * sample_y[1]);
    const floats gap = (nearby->depth - depths[0]) + 0.5F * (first + twist) +
                       multiply_add(slope_x, nearby->away_x, slope_y * nearby->away_y);
    const floats bias = (float)KWI_FLAT_BIAS * (depth_of_pixel(at, depths[0]) + magnitude(slope_x) +
                                                magnitude(slope_y)) +
                        2e-6F * magnitude(depths[0]);
    ints behind = (magnitude(twist) < 0.5F * bias) & (gap >= bias * (1 + nearby->distance));
    if (!any(behind)) {
        return behind;
    }
    pixels colors[SAMPLES];
    load_colors(at, nearby->x, nearby->y, colors);
    const pixels tag = colors[0] & CHANNEL_BITS(3);
    for (int s = 0; s < SAMPLES; s++) {
        behind &= (depths[s] < KWI_NO_DEPTH) & ((colors[s] & CHANNEL_BITS(3)) == tag);
    }
    return behind & (tag != CHANNEL_BITS(3));
}

/* Whether the span from (x, y) has had its layers blended, and so has opacities. */
INLINE bool is_veiled(const tile *veil, int x, int y) {
    return y + SPAN_HEIGHT > veil->covered.top && y < veil->covered.bottom &&
           x + SPAN_WIDTH > veil->covered.left && x < veil->covered.right;
}

/* What the translucent surfaces leave of a stroke that may be behind the nearest of them. */
NOT_INLINE floats share_through_veil(const tile *veil, stroke_pixels nearby, floats strength) {
    const floats behind = 1 - share_before_samples(veil, &nearby, strength, splat(0));
    return is_veiled(veil, nearby.x, nearby.y)
               ? 1 - behind * load_opacities(veil, nearby.x, nearby.y)
               : splat(1);
}

/* As share_before_samples, and dimmed by the translucent surfaces. */
INLINE floats share_in_view(const tile *at, const stroke_pixels *nearby, floats strength,
                            floats to_beat) {
    floats share = share_before_samples(at, nearby, strength, to_beat);
    if (any(strength * share > to_beat)) {
        share = only(~is_behind_flat_face(at, nearby), share);
    }
    return at->veil ? share * share_through_veil(at->veil, *nearby, strength * share) : share;
}

#endif
