/* A part's surfaces as grids of Bezier patches, with their records.
 *
 * No crack can open where patches meet, for two reasons.
 * - Knot intervals that run along a shared border form one strip, and all of a strip's patches are
 *   cut into the same steps. Each patch is then a regular grid, for which the error bound holds.
 * - Grids that share a border form one weld group, whose records are measured from one anchor. A
 *   shared control point is the same floats on both sides.
 *
 * A record is that anchor, and then each control point as (w (P - anchor), w). */
#ifndef KNOTWORK_TESSELLATE_SURFACES_TABLE_H
#define KNOTWORK_TESSELLATE_SURFACES_TABLE_H

#include "cpu/base/box_index.h"
#include "cpu/tessellate/surfaces/patch_grid.h"

/* Surfaces are culled this many pixels outside the image, which is more than floats can move them.
 */
#define KWI_SURFACE_MARGIN 1.0

/* Starts zeroed. A grid keeps its slot while other surfaces come and go. */
typedef struct kwi_surface_table {
    KWI_ARRAY(kwi_patch_grid) grids; /* by slot */
    kwi_indexes slots;               /* of each surface */
    kwi_indexes free_slots;
    kwi_box_index boxes; /* of the grids, by slot */
    /* For each closed shell, the widest gap between its faces; infinite once one has been edited.
     */
    KWI_ARRAY(double) shell_gaps;
    size_t edits_since_shells;
    size_t patch_count, live_texels;
    /* Bounds over every grid that it has had, by which a whole instance is planned at once. */
    double most_unit_steps;
    int most_degree_sum;
    bool has_attributes;
    kwi_box anchor_box;
    size_t strip_count; /* every strip's number is below it */
    uint64_t revision;  /* of the part's surfaces */
} kwi_surface_table;

/* Follows the part's edits. A surface is converted only if its shape changed, and welded again,
 * with the groups that it touches, only if a border did. `space` and `store` must stay the same
 * until the table is freed, which it is after a failure. */
kw_status kwi_surface_table_update(kwi_surface_table *table, const kw_scene *part,
                                   const kwi_record_space *space, kwi_record_store *store,
                                   kw_error *error);
void kwi_surface_table_free(kwi_surface_table *table);

/* Gives the anchor of a surface that may be in the frustum, if there is one. */
void kwi_surface_table_focus(const kwi_surface_table *table, const kwi_frustum *frustum,
                             double focus[3]);

static inline const kwi_grid_links *kwi_grid_group(const kwi_surface_table *table,
                                                   const kwi_patch_grid *grid) {
    return &table->grids.items[grid->links.group].links;
}

static inline size_t kwi_grid_record(const kwi_patch_grid *grid, size_t patch) {
    return grid->links.first_record + patch * (1 + kwi_patch_point_count(grid->degrees));
}

/* Where the grid's own texels start in the store. */
static inline size_t kwi_grid_first_texel(const kwi_patch_grid *grid) {
    return kwi_grid_record(grid, kwi_grid_patch_count(grid));
}

#endif
