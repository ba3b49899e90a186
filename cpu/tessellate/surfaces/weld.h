/* Welding: finding the borders that patches share, at a seam, at a knot that stands p+1 times, or
 * between two surfaces, and making their control points equal to the last bit. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_WELD_H
#define KNOTWORK_TESSELLATE_SURFACES_WELD_H

#include "cpu/tessellate/surfaces/table.h"

/* Welds the grids in these slots to each other, where their points are within `tolerance`, and sets
 * their strips and groups. False if memory runs out. */
bool kwi_weld(kwi_surface_table *table, const kwi_indexes *slots, double tolerance);

/* If a new grid has the borders of the one that it replaces, gives it those very points and their
 * strips, so that it needs no welding. */
bool kwi_weld_inherit(kwi_patch_grid *grid, const kwi_patch_grid *old, double tolerance);

#endif
