#include "cpu/mesh/triangulation.h"

#include "cpu/base/vector.h"

#include <assert.h>

/* Stores an edge, and points its twin and its node at it. */
static void put(kwi_triangulation *plane, uint32_t index, kwi_half_edge edge) {
    plane->edges.items[index] = edge;
    plane->nodes.items[edge.from].edge = index;
    if (edge.twin != KWI_NONE) {
        plane->edges.items[edge.twin].twin = index;
    }
}

static kwi_half_edge free_edge(uint32_t from, uint32_t twin) {
    return (kwi_half_edge){.from = from, .twin = twin};
}

bool kwi_triangulation_start(kwi_triangulation *plane, const kwi_grid *grid) {
    const size_t nu = grid->lines[0].count - 1, nv = grid->lines[1].count - 1;
    *plane = (kwi_triangulation){.grid = grid, .cells = {nu, nv}};
    if (!KWI_RESERVE(plane->nodes, (nu + 1) * (nv + 1)) ||
        !KWI_RESERVE(plane->edges, 6 * nu * nv)) {
        return false;
    }
    for (int64_t i = 0; i <= (int64_t)nu; i++) {
        for (int64_t j = 0; j <= (int64_t)nv; j++) {
            plane->nodes.items[plane->nodes.count++] =
                (kwi_node){{i * KWI_CELL, j * KWI_CELL}, 0, KWI_NONE};
        }
    }
    const uint32_t row = (uint32_t)nv;
    for (uint32_t cell = 0; cell < nu * nv; cell++) {
        const uint32_t i = cell / row, j = cell % row, node = cell + i, edge = 6 * cell;
        put(plane, edge, (kwi_half_edge){node, j ? edge - 2 : KWI_NONE, true, false});
        put(plane, edge + 1, (kwi_half_edge){node + row + 1, KWI_NONE, true, false});
        put(plane, edge + 2, free_edge(node + row + 2, KWI_NONE));
        put(plane, edge + 3, free_edge(node, edge + 2));
        put(plane, edge + 4, (kwi_half_edge){node + row + 2, KWI_NONE, true, false});
        put(plane, edge + 5,
            (kwi_half_edge){node + 1, i ? edge - 6 * row + 1 : KWI_NONE, true, false});
    }
    plane->edges.count = 6 * nu * nv;
    return true;
}

void kwi_triangulation_release(kwi_triangulation *plane) {
    KWI_RELEASE(plane->nodes);
    KWI_RELEASE(plane->edges);
    KWI_RELEASE(plane->unchecked);
}

void kwi_edge_cell(const kwi_triangulation *plane, uint32_t edge, size_t cell[2]) {
    for (int d = 0; d < 2; d++) {
        const int64_t sum = kwi_edge_start(plane, edge)[d] +
                            kwi_edge_start(plane, kwi_next_edge(edge))[d] +
                            kwi_edge_start(plane, kwi_previous_edge(edge))[d];
        cell[d] = (size_t)(sum / (3 * KWI_CELL));
    }
}

/* The corners of the two triangles beside an edge, anticlockwise from its start. */
static void quad_around(const kwi_triangulation *plane, uint32_t edge, const int64_t *corners[4]) {
    corners[0] = kwi_edge_start(plane, edge);
    corners[1] = kwi_edge_start(plane, kwi_previous_edge(plane->edges.items[edge].twin));
    corners[2] = kwi_edge_start(plane, kwi_next_edge(edge));
    corners[3] = kwi_edge_start(plane, kwi_previous_edge(edge));
}

bool kwi_can_flip(const kwi_triangulation *plane, uint32_t edge) {
    if (plane->edges.items[edge].on_grid || plane->edges.items[edge].on_loop) {
        return false;
    }
    const int64_t *quad[4];
    quad_around(plane, edge, quad);
    return kwi_orientation(quad[0], quad[1], quad[3]) > 0 &&
           kwi_orientation(quad[1], quad[2], quad[3]) > 0;
}

void kwi_flip_edge(kwi_triangulation *plane, uint32_t edge) {
    const kwi_half_edge *edges = plane->edges.items;
    const uint32_t twin = edges[edge].twin;
    assert(twin != KWI_NONE && edges[twin].twin == edge);
    const uint32_t slots[4] = {kwi_next_edge(edge), kwi_previous_edge(edge), kwi_next_edge(twin),
                               kwi_previous_edge(twin)};
    const kwi_half_edge old[4] = {edges[slots[0]], edges[slots[1]], edges[slots[2]],
                                  edges[slots[3]]};
    put(plane, edge, free_edge(old[3].from, twin));
    put(plane, twin, free_edge(old[1].from, edge));
    for (int i = 0; i < 4; i++) {
        put(plane, slots[i], old[(i + 1) % 4]);
    }
}

/* The circle test, with the cell stretched to its size in the world. It only shapes the triangles,
 * so it need not be exact; the margin keeps rounding from flipping an edge to and fro. */
static bool is_in_circle(const kwi_triangulation *plane, uint32_t edge) {
    const int64_t *quad[4];
    size_t cell[2];
    double points[3][2], sum = 0, size = 0;
    quad_around(plane, edge, quad);
    kwi_edge_cell(plane, edge, cell);
    for (int d = 0; d < 2; d++) {
        const kwi_grid_line *line = plane->grid->lines[d].items + cell[d];
        const double scale =
            (line[1].at - line[0].at) * plane->grid->speeds[d] / plane->grid->tolerance;
        for (int i = 0; i < 3; i++) {
            points[i][d] = scale * (double)(quad[i][d] - quad[3][d]);
        }
    }
    for (int i = 0; i < 3; i++) {
        const double *a = points[i], *b = points[(i + 1) % 3], *c = points[(i + 2) % 3];
        const double square = a[0] * a[0] + a[1] * a[1];
        sum += square * (b[0] * c[1] - b[1] * c[0]);
        size += square * (fabs(b[0] * c[1]) + fabs(b[1] * c[0]));
    }
    return sum > 1e-12 * size;
}

static void recheck_triangle(kwi_triangulation *plane, uint32_t edge) {
    for (uint32_t k = 0; k < 3; k++) {
        plane->failed |= !KWI_PUSH(plane->unchecked, edge - edge % 3 + k);
    }
}

void kwi_restore_delaunay(kwi_triangulation *plane, uint32_t edge) {
    plane->failed |= !KWI_PUSH(plane->unchecked, edge);
    while (plane->unchecked.count > 0) {
        edge = plane->unchecked.items[--plane->unchecked.count];
        if (kwi_can_flip(plane, edge) && is_in_circle(plane, edge)) {
            kwi_flip_edge(plane, edge);
            recheck_triangle(plane, edge);
            recheck_triangle(plane, plane->edges.items[edge].twin);
        }
    }
}

static int64_t side_of(const kwi_triangulation *plane, uint32_t edge, const int64_t at[2]) {
    return kwi_orientation(kwi_edge_start(plane, edge), kwi_edge_start(plane, kwi_next_edge(edge)),
                           at);
}

/* The first edge of a triangle that holds a place. A cell's first triangle never leaves it. The
 * walk tries the edges in a changing order, since a fixed one can go round in circles. */
static uint32_t locate(kwi_triangulation *plane, const int64_t at[2]) {
    size_t cell[2], latest[2];
    for (int d = 0; d < 2; d++) {
        cell[d] = kwi_min_size((size_t)(at[d] / KWI_CELL), plane->cells[d] - 1);
    }
    kwi_edge_cell(plane, plane->latest, latest);
    uint32_t first = cell[0] == latest[0] && cell[1] == latest[1]
                         ? plane->latest
                         : (uint32_t)(6 * (cell[0] * plane->cells[1] + cell[1]));
    for (uint32_t passed = 0; passed < 3;) {
        const uint32_t edge = first + ((plane->random >> 16U) + passed++) % 3;
        if (side_of(plane, edge, at) < 0) {
            first = plane->edges.items[edge].twin / 3 * 3;
            /* The linear congruential generator of Numerical Recipes. */
            plane->random = plane->random * 1664525U + 1013904223U;
            passed = 0;
        }
    }
    return plane->latest = first;
}

/* Cuts a triangle from a node on one edge to the opposite corner. The edge keeps its first part;
 * the second is returned, with no twin yet. */
static uint32_t split_edge(kwi_triangulation *plane, uint32_t edge, uint32_t node) {
    const kwi_half_edge *edges = plane->edges.items;
    const uint32_t added = (uint32_t)plane->edges.count, next = kwi_next_edge(edge);
    plane->edges.count += 3;
    put(plane, added, (kwi_half_edge){node, KWI_NONE, edges[edge].on_grid, edges[edge].on_loop});
    put(plane, added + 1, edges[next]);
    put(plane, added + 2, free_edge(edges[kwi_previous_edge(edge)].from, KWI_NONE));
    put(plane, next, free_edge(node, added + 2));
    recheck_triangle(plane, edge);
    recheck_triangle(plane, added);
    return added;
}

static void split_both_sides(kwi_triangulation *plane, uint32_t edge, uint32_t node) {
    kwi_half_edge *edges = plane->edges.items;
    const uint32_t twin = edges[edge].twin, rest = split_edge(plane, edge, node);
    if (twin != KWI_NONE) {
        const uint32_t twin_rest = split_edge(plane, twin, node);
        edges[edge].twin = twin_rest;
        edges[twin_rest].twin = edge;
        edges[twin].twin = rest;
        edges[rest].twin = twin;
    }
}

static void split_triangle(kwi_triangulation *plane, uint32_t first, uint32_t node) {
    const kwi_half_edge *edges = plane->edges.items;
    const kwi_half_edge old[3] = {edges[first], edges[first + 1], edges[first + 2]};
    const uint32_t added = (uint32_t)plane->edges.count, starts[3] = {first, added, added + 3};
    plane->edges.count += 6;
    for (int i = 0; i < 3; i++) {
        put(plane, starts[i], old[i]);
        put(plane, starts[i] + 1, free_edge(old[(i + 1) % 3].from, starts[(i + 1) % 3] + 2));
        put(plane, starts[i] + 2, free_edge(node, starts[(i + 2) % 3] + 1));
        recheck_triangle(plane, starts[i]);
    }
}

uint32_t kwi_add_node(kwi_triangulation *plane, const int64_t at[2], const int64_t reach[2]) {
    const uint32_t first = locate(plane, at), node = (uint32_t)plane->nodes.count;
    uint32_t touched = KWI_NONE, nearest = KWI_NONE;
    int64_t least = INT64_MAX;
    for (uint32_t edge = first; edge < first + 3; edge++) {
        const int64_t *corner = kwi_edge_start(plane, edge);
        const int64_t du = llabs(corner[0] - at[0]), dv = llabs(corner[1] - at[1]);
        if (du <= (at[0] % KWI_CELL ? reach[0] : 0) && dv <= (at[1] % KWI_CELL ? reach[1] : 0) &&
            du + dv < least) {
            least = du + dv;
            nearest = plane->edges.items[edge].from;
        }
        touched = side_of(plane, edge, at) == 0 ? edge : touched;
    }
    if (nearest != KWI_NONE) {
        return nearest;
    }
    if (!KWI_RESERVE(plane->edges, plane->edges.count + 6) ||
        !KWI_PUSH(plane->nodes, (kwi_node){{at[0], at[1]}, first, KWI_NONE})) {
        plane->failed = true;
        return plane->edges.items[first].from;
    }
    if (touched != KWI_NONE) {
        split_both_sides(plane, touched, node);
    } else {
        split_triangle(plane, first, node);
    }
    kwi_restore_delaunay(plane, first);
    return node;
}
