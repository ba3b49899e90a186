/* A trim cell as the fragment shader reads it, in the patch's own parameters from 0 to 1.
 *
 * The loops become quadratic arcs that rise in v, whose crossings have a closed form. A square grid
 * lists the arcs of each of its cells. The texels are: for every two cells, (first, 2 count + odd)
 * of each, with `first` counted from the grid's start; then for each arc (x0,y0,x1,y1) (x2,y2,0,0).
 * shaders/trim.glsl reads the same. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_TRIM_GRID_H
#define KNOTWORK_TESSELLATE_SURFACES_TRIM_GRID_H

#include "cpu/surface/trim_cell.h"
#include "cpu/tessellate/record_store.h"

typedef enum kwi_trim_state {
    KWI_CUT_AWAY,
    KWI_PARTLY_KEPT,
    KWI_WHOLLY_KEPT
} kwi_trim_state;

/* A quadratic Bezier arc in (u, v) whose v never falls. */
typedef struct kwi_rising_arc {
    float x[3], y[3];
} kwi_rising_arc;

/* Starts zeroed, and serves for any number of patches in turn. */
typedef struct kwi_trimmer {
    kwi_region region;  /* the one in hand */
    kwi_trim_cell cell; /* the loops, narrowed to it */
    KWI_ARRAY(kwi_rising_arc)
    arcs, row;        /* all that follow those, and those in one row of the grid */
    kwi_flips flips;  /* of one cell of the grid */
    double tolerance; /* of the arcs, as a part of the region */
    int side;         /* of the grid, in cells */
    bool out_of_memory;
} kwi_trimmer;

/* Loops within a millionth of the region's border count as on it. Faces of CAD parts have many. */
kwi_trim_state kwi_trimmer_classify(kwi_trimmer *trimmer, const kwi_trim_cell *wider,
                                    kwi_region region);

/* Appends the grid of the region that was last classified, and returns the logarithm of its side.
 * `tolerance` is a part of the region. */
uint32_t kwi_trimmer_write(kwi_trimmer *trimmer, double tolerance, kwi_texels *texels);

void kwi_trimmer_free(kwi_trimmer *trimmer);

#endif
