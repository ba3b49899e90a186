/* One surface as a grid of Bezier patches, in record space. Degrees under 3 are raised to it, so
 * that one program draws most files. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_PATCH_GRID_H
#define KNOTWORK_TESSELLATE_SURFACES_PATCH_GRID_H

#include "cpu/surface/solid/topology.h"
#include "cpu/tessellate/surfaces/patch_bound.h"
#include "cpu/tessellate/surfaces/trim_map.h"

/* One knot span of one direction, and so a row or a column of patches. */
typedef struct kwi_knot_interval {
    double range[2]; /* the part of the span that is drawn */
    uint32_t span;
    bool after_gap; /* or at the start: it shares no border with the interval before it */
    /* Set by welding. */
    uint32_t strip;
    bool reversed; /* it runs against its strip */
    bool twisted;  /* its strip meets itself reversed, as in a Moebius band */
} kwi_knot_interval;

typedef struct kwi_patch {
    kwi_patch_bound bound;
    kwi_trim_cell *cell; /* NULL if no loop comes near: then `state` holds at any zoom */
    kwi_trim_map *map;   /* if it is partly kept */
    struct kwi_tangent_planes *tangent_planes; /* once its outline has been sought */
    uint32_t attributes, trim;                 /* among the grid's texels */
    uint8_t state;                             /* a kwi_trim_state */
    uint8_t grid_power;                        /* the logarithm of its trim grid's side */
} kwi_patch;

/* Where a grid stands in its table. That outlasts edits to its surface. */
typedef struct kwi_grid_links {
    uint32_t surface; /* its index in the part */
    /* Its weld group, known by the slot of one member; and the next member, in a ring. */
    uint32_t group, next_in_group;
    uint32_t shell; /* the closed one that it is a face of, or KWI_NO_SHELL */
    bool reversed;  /* in that, Su x Sv points inward */
    bool loose;     /* it has yet to be welded, and is in no group */
    /* Of the group, in the member that it is known by. The box has the anchor in it. */
    kwi_box group_box;
    double anchor[3];
    size_t first_record,
        texel_count; /* its room in the store: the patches' records, then `texels` */
    size_t first_strip, strip_count; /* a number for each interval, which its strip may take */
} kwi_grid_links;

typedef struct kwi_patch_grid {
    uint64_t stamp; /* of the surface that it was made from */
    int degrees[2];
    size_t counts[2];
    kwi_knot_interval *intervals[2]; /* one block */
    kwi_patch *patches;              /* number i counts[1] + j is in interval i of u and j of v */
    double *nets;                    /* each patch's control net, as (wx, wy, wz, w) */
    kwi_box box;
    bool has_attributes, is_flat;
    /* Trim grids, and attributes: (s, t, ds, dt) for a texture with no coordinates of its own, and
     * then (w rgba) (w s, w t, w, 0) for each control point. */
    kwi_texels texels;
    kwi_grid_links links;
} kwi_patch_grid;

static inline size_t kwi_grid_patch_count(const kwi_patch_grid *grid) {
    return grid->counts[0] * grid->counts[1];
}

static inline double *kwi_grid_net(const kwi_patch_grid *grid, size_t patch) {
    return grid->nets + 4 * kwi_patch_point_count(grid->degrees) * patch;
}

static inline const kwi_knot_interval *kwi_grid_interval(const kwi_patch_grid *grid, size_t patch,
                                                         int direction) {
    return &grid->intervals[direction]
                           [direction ? patch % grid->counts[1] : patch / grid->counts[1]];
}

/* The original parameter at the place t, from 0 to 1, in an interval. */
static inline double kwi_interval_parameter(const kwi_knot_interval *interval, double t) {
    return t >= 1 ? interval->range[1]
                  : interval->range[0] + t * (interval->range[1] - interval->range[0]);
}

/* A side of a patch that has no neighbour in its own grid. Only such a border can be welded. */
typedef struct kwi_border {
    double *first; /* of its control points */
    ptrdiff_t stride;
    int degree;
    size_t interval; /* that it runs along, counted through both directions */
} kwi_border;

/* `side` is 0 and 1 for the start and the end of u, and 2 and 3 for those of v. False if it is no
 * border. */
bool kwi_grid_border(const kwi_patch_grid *grid, size_t patch, int side, kwi_border *border);

/* False if memory runs out. Free the grid even then. */
bool kwi_patch_grid_make(kwi_patch_grid *grid, const kwi_surface_item *item,
                         const kwi_record_space *space);
void kwi_patch_grid_free(kwi_patch_grid *grid);

/* Remakes the nets that a moved control point shapes, and gives their intervals. It does nothing,
 * and is false, if one of those patches has a border. */
bool kwi_patch_grid_move_point(kwi_patch_grid *grid, const kw_surface *surface,
                               const kwi_record_space *space, size_t point,
                               kwi_index_range changed[2]);

#endif
