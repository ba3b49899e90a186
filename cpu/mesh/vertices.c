/* From triangles of (u, v) to those of the surface. */
#include "cpu/base/vector.h"
#include "cpu/mesh/mesh.h"

#include <string.h>

enum {
    UNSEEN,
    DROPPED,
    KEPT
};

/* Spreads from the border, and changes sides at each loop. */
static bool classify(const kwi_triangulation *plane, unsigned char *states) {
    const kwi_half_edge *edges = plane->edges.items;
    uint32_t *stack = kwi_allocate(plane->edges.count / 3, sizeof *stack), start = 0;
    if (!stack) {
        return false;
    }
    while (edges[start].twin != KWI_NONE) {
        start++;
    }
    states[start / 3] =
        edges[start].on_loop || plane->grid->surface->trims.count == 0 ? KEPT : DROPPED;
    stack[0] = start / 3;
    for (size_t count = 1; count > 0;) {
        const size_t triangle = stack[--count];
        for (const kwi_half_edge *edge = edges + 3 * triangle; edge < edges + 3 * triangle + 3;
             edge++) {
            if (edge->twin != KWI_NONE && states[edge->twin / 3] == UNSEEN) {
                states[edge->twin / 3] =
                    (states[triangle] == KEPT) != edge->on_loop ? KEPT : DROPPED;
                stack[count++] = edge->twin / 3;
            }
        }
    }
    free(stack);
    return true;
}

uint32_t kwi_mesh_add_vertex(kw_mesh *mesh, const double point[3], const double normal[3],
                             const double at[2]) {
    bool fine = KWI_PUSH(mesh->parameters, at[0]) && KWI_PUSH(mesh->parameters, at[1]);
    for (int c = 0; c < 3; c++) {
        fine = fine && KWI_PUSH(mesh->points, point[c]) && KWI_PUSH(mesh->normals, normal[c]);
    }
    return fine ? (uint32_t)(mesh->points.count / 3 - 1) : KWI_NONE;
}

/* A node on a knot has a vertex for each side, unless their points and normals agree. `known` has
 * the four of them. KWI_NONE without memory. */
static uint32_t vertex_at(kw_mesh *mesh, const kwi_grid *grid, const int64_t node[2],
                          const size_t cell[2], uint32_t known[4]) {
    double at[2], point[3], normal[3];
    size_t spans[2], side = 0;
    for (int d = 0; d < 2; d++) {
        const kwi_grid_line *line = grid->lines[d].items + cell[d];
        const int64_t within = node[d] - (int64_t)cell[d] * KWI_CELL;
        at[d] = within == KWI_CELL
                    ? line[1].at
                    : line[0].at + (line[1].at - line[0].at) * ((double)within / (double)KWI_CELL);
        spans[d] = line[0].span;
        side = 2 * side + (within == KWI_CELL && line[1].span != line[0].span);
    }
    if (known[side] != KWI_NONE) {
        return known[side];
    }
    kwi_surface_span_point(grid->surface, spans, at, point, normal);
    for (int i = 0; i < 4; i++) {
        const size_t other = known[i];
        if (other != KWI_NONE &&
            kwi_distance3(point, mesh->points.items + 3 * other) <= grid->rounding &&
            kwi_distance3(normal, mesh->normals.items + 3 * other) <= 1e-9) {
            return known[side] = known[i];
        }
    }
    return known[side] = kwi_mesh_add_vertex(mesh, point, normal, at);
}

bool kwi_mesh_add_kept_triangles(kw_mesh *mesh, const kwi_triangulation *plane,
                                 kwi_shared_numbers *shared) {
    const kwi_grid *grid = plane->grid;
    unsigned char *states = calloc(plane->edges.count / 3, 1);
    uint32_t(*known)[4] = kwi_allocate(plane->nodes.count, sizeof *known);
    bool fine = states && known && classify(plane, states);
    if (fine) {
        memset(known, 0xff, plane->nodes.count * sizeof *known);
    }
    for (uint32_t edge = 0; fine && edge < plane->edges.count; edge++) {
        if (states[edge / 3] == KEPT) {
            size_t cell[2];
            kwi_edge_cell(plane, edge, cell);
            const uint32_t vertex = vertex_at(mesh, grid, kwi_edge_start(plane, edge), cell,
                                              known[plane->edges.items[edge].from]);
            fine = vertex != KWI_NONE && KWI_PUSH(mesh->corners, vertex) &&
                   (vertex < shared->count ||
                    KWI_PUSH(*shared, plane->nodes.items[plane->edges.items[edge].from].shared));
        }
    }
    free(states);
    free(known);
    return fine;
}
