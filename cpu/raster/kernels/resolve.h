/* Averages each pixel's samples into the tile's colours, and seals the cracks between trimmed
 * faces. shaders/resolve.frag has the same rule, and the reasons for it. */
#ifndef KNOTWORK_RASTER_KERNELS_RESOLVE_H
#define KNOTWORK_RASTER_KERNELS_RESOLVE_H

#include "cpu/raster/kernels/layers.h"

/* A sample that is far behind the pixels on both sides of it takes the colour of its pixel's
 * nearest sample. */
INLINE void seal_cracks(const tile *at, int x, int y, const floats depths[SAMPLES],
                        pixels colors[SAMPLES]) {
    const floats nearest = lesser(lesser(depths[0], depths[1]), lesser(depths[2], depths[3]));
    const floats farthest = greater(greater(depths[0], depths[1]), greater(depths[2], depths[3]));
    const floats limit =
        nearest + greater(2 * depth_slack(at, nearest), 0.5F * (farthest - nearest));
    if (!any(farthest >= limit)) {
        return;
    }
    pixels heir = colors[0];
    for (int s = 1; s < SAMPLES; s++) {
        heir = choose_pixels(depths[s] == nearest, colors[s], heir);
    }
    for (int axis = 0; axis < 2; axis++) {
        floats before[SAMPLES], after[SAMPLES];
        load_depths(at, x - !axis, y - axis, before);
        load_depths(at, x + !axis, y + axis, after);
        ints count = {0}, alone[SAMPLES];
        for (int s = 0; s < SAMPLES; s++) {
            const ints here = depths[s] >= limit,
                       beside = (before[s] >= limit) + (after[s] >= limit);
            count -= here + beside;
            alone[s] = here & (beside == 0);
        }
        for (int s = 0; s < SAMPLES; s++) {
            colors[s] = choose_pixels(alone[s] & (count <= 2), heir, colors[s]);
        }
    }
}

/* The area is whole spans. */
static void resolve_samples(const tile *at, kwi_rectangle area) {
    const pixels background = splat_color(at->background);
    for (int y = area.top; y < area.bottom; y += SPAN_HEIGHT) {
        for (int x = area.left; x < area.right; x += SPAN_WIDTH) {
            floats depths[SAMPLES];
            pixels colors[SAMPLES];
            load_depths(at, x, y, depths);
            load_colors(at, x, y, colors);
            UNROLL
            for (int s = 0; s < SAMPLES; s++) {
                colors[s] = choose_pixels(depths[s] < KWI_NO_DEPTH, colors[s] | CHANNEL_BITS(3),
                                          background);
            }
            if (at->veil) {
                pixels blended[SAMPLES] = {colors[0], colors[1], colors[2], colors[3]};
                blend_layers(at, x, y, blended); /* a copy, which lets these stay in registers */
                memcpy(colors, blended, sizeof blended);
            }
            if (at->job->seals) {
                seal_cracks(at, x, y, depths, colors);
            }
            store_span(colors_at(at, x, y), at->color_stride, (floats)mean_of_four(colors));
        }
    }
}

static void clear_depths(const tile *at) {
    const kwi_rectangle area = at->covered;
    const ptrdiff_t plane = at->samples.plane;
    const int rows = area.bottom - area.top;
    for (int i = 0; i < rows * (1 + at->space->layers_used); i++) {
        float *row = depths_at(at, 0, area.top + i % rows) + i / rows * at->samples.layer;
        for (int x = area.left & -LANES; x < area.right; x += LANES) {
            UNROLL
            for (int s = 0; s < SAMPLES; s++) {
                store(row + s * plane + x, splat(KWI_NO_DEPTH));
            }
        }
    }
}

#endif
