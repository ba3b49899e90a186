/* A coarse map of what a patch's trim loops keep. With it, only the cells of the patch's
 * tessellation that a loop passes through get the test for each sample, and those that are cut away
 * are not drawn. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_TRIM_MAP_H
#define KNOTWORK_TESSELLATE_SURFACES_TRIM_MAP_H

#include "cpu/tessellate/surfaces/trim_grid.h"

enum {
    KWI_MAP_SIDE = 64
};

/* Bit i of word j is the square i along u and j along v. One that a loop meets is in both. */
typedef struct kwi_trim_map {
    uint64_t kept[KWI_MAP_SIDE], cut[KWI_MAP_SIDE];
} kwi_trim_map;

/* Of the grid that the trimmer last wrote. */
void kwi_trim_map_make(const kwi_trimmer *trimmer, kwi_trim_map *map);

/* A rectangle of the cells that a patch's two levels cut it into. */
typedef struct kwi_cell_block {
    uint8_t first[2], counts[2];
    bool trimmed; /* a loop may pass through it */
} kwi_cell_block;

/* Covers all that may be kept with a few blocks. */
typedef void kwi_cell_block_fn(void *user, const kwi_cell_block *block);
void kwi_trim_map_blocks(const kwi_trim_map *map, const uint32_t levels[2],
                         kwi_cell_block_fn *visit, void *user);

#endif
