/* Translucent surfaces. Each sample keeps its nearest KW_TRANSLUCENT_LAYERS in order, as in a
 * k-buffer (Bavoil et al., "Multi-fragment effects on the GPU using the k-buffer", 2007). */
#ifndef KNOTWORK_RASTER_KERNELS_LAYERS_H
#define KNOTWORK_RASTER_KERNELS_LAYERS_H

#include "cpu/raster/kernels/fragments.h"

/* A layer's buffer is laid out as that of the opaque surfaces, and follows it. */
INLINE float *layer_at(const tile *at, int layer, int x, int y) {
    return depths_at(at, x, y) + (layer + 1) * at->samples.layer;
}

/* Depths that differ by less are one layer, as in shaders/peel.glsl. */
INLINE floats layer_gap(const tile *at, const triangle *shape, floats depths) {
    const floats slope =
        2 * (magnitude(OWN(shape, sample_depths[0])) + magnitude(OWN(shape, sample_depths[1])));
    return (float)KWI_LAYER_GAP * (depth_of_pixel(at, depths) + slope) + 2e-6F * magnitude(depths);
}

/* Keeps the samples that are before the opaque surfaces, or on them. */
INLINE void test_layer_depths(const tile *at, const triangle *shape, fragments *found) {
    floats opaque[SAMPLES];
    load_depths(at, found->x, found->y, opaque);
    for (int s = 0; s < SAMPLES; s++) {
        found->won[s] &= found->depths[s] - layer_gap(at, shape, found->depths[s]) < opaque[s];
    }
}

/* An insertion sort. What is carried on is the fragment until it has its place, and then each layer
 * that it pushes back. */
INLINE void insert_sample(const tile *at, float *place, ints carried, floats depth, pixels color,
                          floats gap) {
    const ptrdiff_t to_colors = SAMPLES * at->samples.plane, row = at->samples.row;
    int layer = 0;
    for (; layer < KW_TRANSLUCENT_LAYERS && any(carried); layer++, place += at->samples.layer) {
        const floats there = load_span(place, row);
        const pixels its_color = (pixels)load_span(place + to_colors, row);
        const ints takes = carried & (depth < there);
        update_span(place, row, takes, depth);
        update_span(place + to_colors, row, takes, (floats)color);
        carried &= (magnitude(depth - there) > gap) & (there < KWI_NO_DEPTH);
        depth = choose(takes, there, depth);
        color = choose_pixels(takes, its_color, color);
        gap = only(~takes, gap);
    }
    at->space->layers_used = greater_int(at->space->layers_used, layer);
}

NOT_INLINE void insert_layer(const tile *at, const triangle *shape, const fragments *found,
                             pixels colors) {
    const ints shows = (ints)(colors & CHANNEL_BITS(3)) != 0;
    for (int s = 0; s < SAMPLES; s++) {
        insert_sample(at, layer_at(at, 0, found->x, found->y) + s * at->samples.plane,
                      found->won[s] & shows, found->depths[s], colors,
                      layer_gap(at, shape, found->depths[s]));
    }
}

/* Blends the layers over the samples' colours. */
NOT_INLINE void blend_layers(const tile *at, int x, int y, pixels colors[SAMPLES]) {
    const ptrdiff_t plane = at->samples.plane, row = at->samples.row;
    floats opacity = {0};
    for (int s = 0; s < SAMPLES; s++) {
        pixels all = {0};
        for (int layer = at->space->layers_used - 1; layer >= 0; layer--) {
            const float *depth = layer_at(at, layer, x, y) + s * plane;
            const pixels there = (pixels)(load_span(depth, row) < KWI_NO_DEPTH);
            all = pixels_over((pixels)load_span(depth + SAMPLES * plane, row) & there, all);
        }
        colors[s] = pixels_over(all, colors[s]);
        opacity += alpha_of(all);
    }
    store_span(opacity_at(at->veil, x, y), row, opacity * (1.0F / (255 * SAMPLES)));
}

#endif
