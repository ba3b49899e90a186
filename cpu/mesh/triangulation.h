/* A constrained Delaunay triangulation of a grid, on whole numbers. No triangle crosses a grid
 * line, so every test of a side is local, and exact in 64 bits. */
#ifndef KNOTWORK_MESH_TRIANGULATION_H
#define KNOTWORK_MESH_TRIANGULATION_H

#include "cpu/mesh/grid.h"

#define KWI_CELL                                                                                   \
    ((int64_t)1 << 30) /* a cell's side: products of two differences fit in 63 bits                \
                        */
#define KWI_NONE UINT32_MAX

typedef struct kwi_node {
    int64_t at[2];   /* along u and v: KWI_CELL for each whole cell, and the place in the next */
    uint32_t edge;   /* one that starts here */
    uint32_t shared; /* the number of its kwi_shared_vertex, or KWI_NONE */
} kwi_node;

/* Triangle t has the edges 3t to 3t + 2, anticlockwise. */
typedef struct kwi_half_edge {
    uint32_t from, twin;   /* its first node; the opposite half, or KWI_NONE on the border */
    bool on_grid, on_loop; /* the latter if an odd number of loops run along it */
} kwi_half_edge;

typedef struct kwi_triangulation {
    const kwi_grid *grid;
    size_t cells[2]; /* along u and v */
    KWI_ARRAY(kwi_node) nodes;
    KWI_ARRAY(kwi_half_edge) edges;
    KWI_ARRAY(uint32_t) unchecked; /* edges that may not be Delaunay */
    uint32_t latest, random;       /* where a search starts, and what varies its path */
    bool failed;                   /* memory ran out; the triangles are still sound */
} kwi_triangulation;

static inline uint32_t kwi_next_edge(uint32_t edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline uint32_t kwi_previous_edge(uint32_t edge) {
    return edge % 3 == 0 ? edge + 2 : edge - 1;
}

static inline const int64_t *kwi_edge_start(const kwi_triangulation *plane, uint32_t edge) {
    return plane->nodes.items[plane->edges.items[edge].from].at;
}

/* Positive if c is to the left of the line from a to b. */
static inline int64_t kwi_orientation(const int64_t a[2], const int64_t b[2], const int64_t c[2]) {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/* Two triangles for each cell. False without memory. */
bool kwi_triangulation_start(kwi_triangulation *plane, const kwi_grid *grid);
void kwi_triangulation_release(kwi_triangulation *plane);

/* The cell that an edge's triangle is in. */
void kwi_edge_cell(const kwi_triangulation *plane, uint32_t edge, size_t cell[2]);

/* The node at a place: a new one, or one within `reach` that is on the same grid lines. */
uint32_t kwi_add_node(kwi_triangulation *plane, const int64_t at[2], const int64_t reach[2]);

/* Swaps an edge for the other diagonal of its two triangles, if they make a convex shape. */
bool kwi_can_flip(const kwi_triangulation *plane, uint32_t edge);
void kwi_flip_edge(kwi_triangulation *plane, uint32_t edge);

/* Flips the edge, and those that this affects, until they are Delaunay. */
void kwi_restore_delaunay(kwi_triangulation *plane, uint32_t edge);

/* Draws a piece of a loop between two nodes of one cell, with a new node wherever it crosses
 * another piece. Each crossing takes one from `allowance`, and the result is false if that runs
 * out. */
bool kwi_add_segment(kwi_triangulation *plane, uint32_t from, uint32_t to, size_t *allowance);

#endif
