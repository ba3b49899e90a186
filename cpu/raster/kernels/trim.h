/* Drops the samples that a patch's trim loops cut away, as shaders/trim.glsl does.
 * cpu/tessellate/surfaces/trim_grid.h has the layout of the texels. */
#ifndef KNOTWORK_RASTER_KERNELS_TRIM_H
#define KNOTWORK_RASTER_KERNELS_TRIM_H

#include "cpu/raster/kernels/fragments.h"

#define TRIM_BORDER 2e-6F /* loops that are nearer the patch's border than this were left out */

/* The lanes whose ray toward +u crosses a rising quadratic arc. */
INLINE ints crosses_arc(const kwi_texel arc[2], floats u, floats v) {
    const float *start = arc[0].v, *middle = arc[0].v + 2, *end = arc[1].v;
    const float way_u = middle[0] - start[0], way_v = middle[1] - start[1];
    const float bend_u = end[0] - middle[0] - way_u, bend_v = end[1] - middle[1] - way_v;
    const floats rise = v - start[1];
    const floats root = square_root(
        greater(multiply_add(splat(bend_v), rise, splat(way_v * way_v)), splat(1e-30F)));
    const floats t = lesser(rise / (way_v + root), splat(1));
    const floats crossing =
        multiply_add(t, multiply_add(t, splat(bend_u), splat(2 * way_u)), splat(start[0]));
    return (v >= start[1]) & (v < end[1]) & (crossing > u);
}

/* Settles the samples whose cells have no arc, and returns the others that were won: a bit each. */
INLINE uint64_t trim_in_empty_cells(const kwi_texel *grid, const ints cells[SAMPLES],
                                    fragments *found) {
    uint64_t left = 0;
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        const floats sizes = gather(grid->v + 1, cells[s] + cells[s]);
        found->won[s] &= sizes > 0;
        left |= (uint64_t)lanes_of(found->won[s] & (sizes > 1)) << s * LANES;
    }
    return left;
}

INLINE void trim_samples(const tile *at, const triangle *shape, fragments *found) {
    const kwi_patch_entry *entry = shape->mesh->meshlet->entry;
    const kwi_texel *grid = kwi_job_texels(at->job, KW_SURFACE, entry->trim);
    const int power = kwi_entry_grid_power(entry);
    const float side = (float)(1 << power);
    floats u[SAMPLES], v[SAMPLES];
    ints cells[SAMPLES];
    uint64_t untried = 0;
    ints strays = {0}; /* outside the cell of the first */
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        floats edges[3], place[2];
        for (int i = 0; i < 3; i++) {
            edges[i] = found->edges[i] - OWN(shape, thresholds[i][s]);
        }
        parameters_at(shape, edges, place);
        u[s] = clamp(place[0], TRIM_BORDER, 1 - TRIM_BORDER);
        v[s] = clamp(place[1], TRIM_BORDER, 1 - TRIM_BORDER);
        cells[s] = (to_ints(v[s] * side) << power) + to_ints(u[s] * side);
        untried |= (uint64_t)lanes_of(found->won[s]) << s * LANES;
        strays |= cells[s] != cells[0][0];
    }
    if (any(strays)) {
        untried = trim_in_empty_cells(grid, cells, found);
    }
    /* Each round takes all the samples in one cell. */
    while (untried) {
        const int first = __builtin_ctzll(untried), cell = cells[first / LANES][first % LANES];
        const float *header = grid[cell / 2].v + (cell % 2 ? 2 : 0);
        const int size = (int)header[1];
        const kwi_texel *arcs = grid + (int)header[0];
        const ints odd = -(size & 1) + (ints){0};
        ints kept[SAMPLES] = {odd, odd, odd, odd};
        for (int arc = 0; arc + 1 < size; arc += 2) {
            UNROLL
            for (int s = 0; s < SAMPLES; s++) {
                kept[s] ^= crosses_arc(arcs + arc, u[s], v[s]);
            }
        }
        UNROLL
        for (int s = 0; s < SAMPLES; s++) {
            const ints here = cells[s] == cell;
            found->won[s] &= kept[s] | ~here;
            untried &= ~((uint64_t)lanes_of(here) << s * LANES);
        }
    }
}

#endif
