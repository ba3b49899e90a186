/* A feature cut into cells, as in a cell complex: smooth pieces of 0, 1 or 2 parameters, each from
 * 0 to 1. They are a point, the spans of an edge, or the patches of a face and the pieces of its
 * boundary. The nearest points of two features are a local minimum on some pair of their cells. */
#ifndef KNOTWORK_SURFACE_FEATURE_CELLS_H
#define KNOTWORK_SURFACE_FEATURE_CELLS_H

#include "cpu/surface/feature/feature.h"

enum {
    KWI_MAX_CELL_SIDE = 9, /* samples */
    KWI_MAX_CELL_SAMPLES = KWI_MAX_CELL_SIDE * KWI_MAX_CELL_SIDE
};

typedef struct kwi_cell {
    int dimension;
    const kwi_coedge *coedge; /* that it is a piece of, or NULL */
    kwi_region range;         /* of the spline's or the coedge's own parameters */
} kwi_cell;

typedef struct kwi_cells {
    const kw_feature *feature;
    kwi_topology boundary; /* of a face */
    KWI_ARRAY(kwi_cell) list;
    /* A binary tree over runs of the list, in preorder: a run of n cells has 2n - 1 boxes. They are
     * around the cells' samples, with a margin for the bulge between those. */
    kwi_box *boxes;
} kwi_cells;

typedef struct kwi_cell_samples {
    int count;
    double at[KWI_MAX_CELL_SAMPLES][2], points[KWI_MAX_CELL_SAMPLES][3];
    double step; /* the most that neighbours are apart */
} kwi_cell_samples;

/* Free the cells even after a failure. */
kw_status kwi_cells_make(const kw_feature *feature, kwi_cells *cells, kw_error *error);
void kwi_cells_free(kwi_cells *cells);

/* The point, and its derivative by each of the cell's parameters. */
void kwi_cell_evaluate(const kwi_cells *cells, const kwi_cell *cell, const double *at,
                       double point[3], double tangents[][3]);
void kwi_cell_sample(const kwi_cells *cells, const kwi_cell *cell, kwi_cell_samples *samples);

/* False for a place of a patch that is trimmed away. */
bool kwi_cell_keeps(const kwi_cells *cells, const kwi_cell *cell, const double *at);

#endif
