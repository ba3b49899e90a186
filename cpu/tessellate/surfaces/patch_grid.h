/* One surface as a grid of Bezier patches, in the coordinates of the records. Degrees under 3 are
 * raised to it, so that one program draws most files. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_PATCH_GRID_H
#define KNOTWORK_TESSELLATE_SURFACES_PATCH_GRID_H

#include "cpu/tessellate/surfaces/patch_bound.h"
#include "cpu/tessellate/surfaces/trim_grid.h"

/* The patches of one knot span, in one direction. */
typedef struct kwi_knot_interval {
    double part[2];
    uint32_t span;
    bool after_gap; /* or at the start */

    /* Set by welding. */
    uint32_t strip;
    bool reversed; /* it runs against its strip */
} kwi_knot_interval;

typedef struct kwi_patch {
    kwi_patch_bound bound;
    kwi_trim_cell *cell; /* NULL if no loop comes near: then `state` holds at any zoom */
    uint32_t attributes, trim; /* among the sheet's texels */
    uint8_t state, grid_power;
} kwi_patch;

typedef struct kwi_patch_grid {
    uint64_t stamp;
    int degrees[2];
    size_t counts[2];
    kwi_knot_interval *intervals[2]; /* one block */
    kwi_patch *patches; /* number i counts[1] + j is in band i of u and band j of v */
    double *nets;
    kwi_box box;
    bool has_attributes;
    /* Trim grids, and looks: (s, t, ds, dt) for a texture with no coordinates of its own, and then
     * (w rgba) (w s, w t, w, 0) for each control point. */
    kwi_texels texels;

    /* Set by the table. */
    uint32_t weld_group;
    size_t first_record, first_texel;
} kwi_patch_grid;

static inline size_t kwi_grid_patch_count(const kwi_patch_grid *grid) {
    return grid->counts[0] * grid->counts[1];
}

static inline double *kwi_grid_net(const kwi_patch_grid *grid, size_t patch) {
    return grid->nets + 4 * kwi_patch_point_count(grid->degrees) * patch;
}

static inline const kwi_knot_interval *kwi_grid_interval(const kwi_patch_grid *grid, size_t patch, int direction) {
    return &grid
                ->intervals[direction][direction ? patch % grid->counts[1] : patch / grid->counts[1]];
}

/* The original parameter at the place t, from 0 to 1, in a band. */
static inline double kwi_interval_parameter(const kwi_knot_interval *interval, double t) {
    return t >= 1 ? interval->part[1] : interval->part[0] + t * (interval->part[1] - interval->part[0]);
}

/* False if memory runs out. Free the sheet even then. */
bool kwi_patch_grid_make(kwi_patch_grid *grid, const kwi_surface_item *item, const kwi_record_space *space);
void kwi_patch_grid_free(kwi_patch_grid *grid);

#endif
