/* The edges of a shell as polylines that both their faces use, which is what makes its mesh
 * watertight. An edge is cut where it crosses a grid line of either face, at its kinks, and until
 * its chords are within the tolerance. */
#ifndef KNOTWORK_MESH_EDGES_H
#define KNOTWORK_MESH_EDGES_H

#include "cpu/mesh/grid.h"
#include "cpu/surface/solid/topology.h"

/* A point of an edge. Arrays of two are for its coedge with the lower number, and for the other. */
typedef struct kwi_cut {
    double t[2];
    double at[2][2]; /* (u, v), snapped to the face's grid */
    /* How far the coedge may be to the right and to the left of the chord that ends here, with u
     * and v scaled by the grid's speeds. */
    double bulges[2][2];
    uint32_t vertex;
    bool too_close; /* that chord passes another point of one of its faces */
} kwi_cut;

typedef KWI_ARRAY(kwi_cut) kwi_cuts;

/* A point in space that faces share. */
typedef struct kwi_shared_vertex {
    double point[3];
    uint32_t parent; /* one that it has been merged with, or else its own number */
} kwi_shared_vertex;

typedef struct kwi_edge_mesh {
    const kwi_topology *topology;
    const kwi_grid *grids; /* of the faces, with their lines */
    /* For each face, whether its boundary is here. If not, it is meshed from its own loops. */
    bool *stitched;
    kwi_cuts *cuts;                        /* for each coedge; empty for the second of an edge */
    KWI_ARRAY(kwi_shared_vertex) vertices; /* the first are the topology's corners */
    bool failed;                           /* memory ran out, or the vertices are at their limit */
} kwi_edge_mesh;

/* Fills in all but the topology and the grids. Release it even after a failure. */
kw_status kwi_cut_edges(kwi_edge_mesh *edges, kw_error *error);
void kwi_edge_mesh_release(kwi_edge_mesh *edges);

/* A coedge's cuts, and in `side` which of their arrays of two is its own. */
kwi_cuts *kwi_cuts_of(const kwi_edge_mesh *edges, uint32_t coedge, int *side);

uint32_t kwi_shared_root(kwi_edge_mesh *edges, uint32_t vertex);
void kwi_merge_shared(kwi_edge_mesh *edges, uint32_t one, uint32_t other);

/* Sets `too_close` on the face's chords that have a point of its boundary between themselves and
 * their coedge, as at a cusp or along a thin wall. Its polygons would cross there. */
bool kwi_mark_close_chords(kwi_edge_mesh *edges, uint32_t face);

#endif
