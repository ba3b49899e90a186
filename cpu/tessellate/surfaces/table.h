/* A scene's surfaces as sheets of Bezier patches, with their records for the GPU.
 *
 * No crack can open where patches meet, for two reasons.
 * - Bands that cross a shared border form one strip, and all of a strip's patches are cut into the
 *   same steps. Each patch is then a regular grid, for which the error bound holds.
 * - Sheets that share a border form one shell, whose records are measured from one anchor. A shared
 *   control point is the same floats on both sides.
 *
 * A record is that anchor, and then each control point as (w (P - anchor), w). */
#ifndef KNOTWORK_TESSELLATE_SURFACES_TABLE_H
#define KNOTWORK_TESSELLATE_SURFACES_TABLE_H

#include "cpu/tessellate/surfaces/patch_grid.h"

typedef struct kwi_weld_group {
    kwi_box box; /* with the anchor in it */
    double anchor[3];
} kwi_weld_group;

typedef KWI_ARRAY(kwi_patch_grid) kwi_patch_grids;

typedef struct kwi_surface_table {
    kwi_record_store store;
    kwi_patch_grids grids;           /* one for each surface */
    KWI_ARRAY(kwi_weld_group) weld_groups; /* numbered as one of their sheets is */
    KWI_ARRAY(bool) twisted; /* for each strip: it meets itself reversed, as in a Moebius band */
    size_t patch_count;
    uint64_t revision;
} kwi_surface_table;

/* As kwi_curve_table_update. */
kw_status kwi_surface_table_update(kwi_surface_table *table, const kw_scene *scene,
                                   const kwi_record_space *space, kw_error *error);
void kwi_surface_table_free(kwi_surface_table *table);

/* Makes border points that are within `tolerance` of each other equal, and sets the strips and the
 * sheets' shells. False if memory runs out. */
bool kwi_weld(kwi_surface_table *table, double tolerance);

static inline size_t kwi_grid_record(const kwi_patch_grid *grid, size_t patch) {
    return grid->first_record + patch * (1 + kwi_patch_point_count(grid->degrees));
}

#endif
