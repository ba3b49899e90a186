/* Scan conversion of one triangle, a vector of pixels in a row at a time, at four samples a pixel.
 * Samples are tested against the edges, then for depth, and only then trimmed and shaded. */
#ifndef KNOTWORK_RASTER_KERNELS_TRIANGLES_H
#define KNOTWORK_RASTER_KERNELS_TRIANGLES_H

#include "cpu/raster/kernels/shading.h"
#include "cpu/raster/kernels/trim.h"

/* Takes out of `won` the samples that the view's planes or the trim loops cut away. */
INLINE void drop_cut_samples(const tile *at, const triangle *shape, fragments *found) {
    if (shape->mesh->clipped) {
        UNROLL
        for (int s = 0; s < SAMPLES; s++) {
            found->won[s] &=
                (found->depths[s] >= at->job->nearest) & (found->depths[s] <= at->job->farthest);
        }
    }
    if (shape->mesh->meshlet->features & KWI_PATCH_TRIMMED) {
        fragments copy = *found; /* which lets the caller's stay in registers */
        trim_samples(at, shape, &copy);
        memcpy(found->won, copy.won, sizeof copy.won);
    }
}

INLINE void write_samples(float *depths, ptrdiff_t plane, const fragments *found, pixels colors) {
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        float *depth = depths + s * plane, *color = depths + (SAMPLES + s) * plane;
        store(depth, choose(found->won[s], found->depths[s], load(depth)));
        store_pixels(color, choose_pixels(found->won[s], colors, load_pixels(color)));
    }
}

/* An edge's function is never stepped from pixel to pixel. So the triangle on its other side gets
 * exactly the negative, and no sample falls between the two. */
INLINE void draw_fragments(const tile *at, const triangle *shape, int x, int y) {
    const floats across = lane_numbers() + (float)x, down = splat((float)y);
    const ptrdiff_t plane = at->samples.plane;
    float *depths = depths_at(at, x, y);
    fragments found = {.x = x, .y = y};
    UNROLL
    for (int i = 0; i < 3; i++) {
        found.edges[i] =
            multiply_add(shape->a[i], across, multiply_add(shape->b[i], down, shape->c[i]));
    }
    /* The plane of a sliver is steep, and rounding may take it past the corners. */
    const floats depth =
        multiply_add(shape->depth_x, across, multiply_add(shape->depth_y, down, shape->depth));
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        found.depths[s] =
            lesser(greater(depth + shape->sample_depths[s], shape->nearest), shape->farthest);
        found.won[s] = (found.edges[0] > shape->thresholds[0][s]) &
                       (found.edges[1] > shape->thresholds[1][s]) &
                       (found.edges[2] > shape->thresholds[2][s]) &
                       (found.depths[s] < load(depths + s * plane));
    }
    if (any(pixels_won(&found))) {
        drop_cut_samples(at, shape, &found);
        write_samples(depths, plane, &found, shade(at, shape, &found));
    }
}

/* The pixels of a lane of rows that may have a sample inside each edge. */
INLINE void find_spans(const triangle *shape, kwi_rectangle box, int top, ints *lefts,
                       ints *rights) {
    const floats down = lane_numbers() + (float)top;
    floats left = splat((float)box.left), right = splat((float)box.right);
    UNROLL
    for (int i = 0; i < 3; i++) {
        const floats spare =
            (SAMPLE_REACH + 0.02F) * (magnitude(shape->a[i]) + magnitude(shape->b[i]));
        const floats past =
            1 - (multiply_add(shape->b[i], down, shape->c[i]) + spare) / shape->a[i];
        left = choose(shape->a[i] > 0, greater(past, left), left);
        right = choose(shape->a[i] < 0, lesser(past, right), right);
    }
    const float first = (float)box.left, width = (float)(box.right - box.left);
    *lefts = to_ints(clamp(left - first, 0, width)) + box.left;
    *rights = to_ints(clamp(right - first, 0, width)) + box.left;
}

INLINE void draw_triangle(const tile *at, const triangle *shape, kwi_rectangle box) {
    ints lefts = box.left + (ints){0}, rights = box.right + (ints){0};
    for (int y = box.top; y < box.bottom; y++) {
        const int lane = (y - box.top) & (LANES - 1);
        if (lane == 0 && box.right - box.left > LANES) {
            find_spans(shape, box, y, &lefts, &rights);
        }
        for (int x = lefts[lane], right = rights[lane]; x < right; x += LANES) {
            draw_fragments(at, shape, x, y);
        }
    }
}

#endif
