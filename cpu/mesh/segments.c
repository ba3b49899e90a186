/* Makes a piece of a loop an edge of the triangulation, by flipping the edges that cross it. */
#include "cpu/mesh/triangulation.h"

#include <math.h>

typedef struct segment {
    uint32_t from, to;
} segment;
typedef KWI_ARRAY(segment) segments;

static const int64_t *place(const kwi_triangulation *plane, uint32_t node) {
    return plane->nodes.items[node].at;
}

static segment ends_of(const kwi_triangulation *plane, uint32_t edge) {
    return (segment){plane->edges.items[edge].from, plane->edges.items[kwi_next_edge(edge)].from};
}

static void push(kwi_triangulation *plane, segments *list, uint32_t from, uint32_t to) {
    plane->failed |= from != to && !KWI_PUSH(*list, (segment){from, to});
}

/* The edge from a segment's start whose triangle the segment enters, or runs along. */
static uint32_t edge_toward(const kwi_triangulation *plane, segment line) {
    const int64_t *from = place(plane, line.from), *to = place(plane, line.to);
    const kwi_half_edge *edges = plane->edges.items;
    for (uint32_t edge = plane->nodes.items[line.from].edge, clockwise = 0;;) {
        if (kwi_orientation(from, kwi_edge_start(plane, kwi_next_edge(edge)), to) >= 0 &&
            kwi_orientation(from, kwi_edge_start(plane, kwi_previous_edge(edge)), to) <= 0) {
            return edge;
        }
        clockwise |= edges[kwi_previous_edge(edge)].twin == KWI_NONE; /* the border is in the way */
        edge = clockwise ? kwi_next_edge(edges[edge].twin) : edges[kwi_previous_edge(edge)].twin;
    }
}

/* Either half of the edge between two nodes that have one. */
static uint32_t edge_between(const kwi_triangulation *plane, segment line) {
    const uint32_t edge = edge_toward(plane, line);
    return ends_of(plane, edge).to == line.to ? edge : kwi_previous_edge(edge);
}

static void toggle(kwi_triangulation *plane, uint32_t edge) {
    kwi_half_edge *edges = plane->edges.items;
    edges[edge].on_loop = !edges[edge].on_loop;
    if (edges[edge].twin != KWI_NONE) {
        edges[edges[edge].twin].on_loop = edges[edge].on_loop;
    }
}

static int64_t offset(const kwi_triangulation *plane, segment line, uint32_t node) {
    return kwi_orientation(place(plane, line.from), place(plane, line.to), place(plane, node));
}

/* Lists the edges that cross the line, and ends the line at the first node on it. Returns the edge
 * of a loop that is in the way, if there is one. */
static uint32_t walk(kwi_triangulation *plane, segment *line, segments *crossed) {
    uint32_t edge = kwi_next_edge(edge_toward(plane, *line));
    for (;;) {
        const segment ends = ends_of(plane, edge); /* from the line's right to its left */
        if (offset(plane, *line, ends.from) == 0 || offset(plane, *line, ends.to) == 0) {
            line->to = offset(plane, *line, ends.from) == 0 ? ends.from : ends.to;
            return KWI_NONE;
        }
        if (plane->edges.items[edge].on_loop) {
            return edge;
        }
        push(plane, crossed, ends.from, ends.to);
        const uint32_t twin = plane->edges.items[edge].twin, far = kwi_previous_edge(twin);
        edge = offset(plane, *line, plane->edges.items[far].from) > 0 ? kwi_next_edge(twin) : far;
    }
}

/* Among the edges that cross, there is always one that can be flipped (Sloan, "A fast algorithm for
 * generating constrained Delaunay triangulations", 1993). */
static void flip_crossed_edges(kwi_triangulation *plane, segment line, segments *crossed) {
    while (crossed->count > 0) {
        size_t left = 0;
        for (size_t i = 0; i < crossed->count; i++) {
            const uint32_t edge = edge_between(plane, crossed->items[i]);
            if (kwi_can_flip(plane, edge)) {
                kwi_flip_edge(plane, edge);
            }
            const segment ends = ends_of(plane, edge);
            const int64_t a = offset(plane, line, ends.from), b = offset(plane, line, ends.to);
            if ((a < 0 && b > 0) || (a > 0 && b < 0)) {
                crossed->items[left++] = ends;
            }
        }
        crossed->count = left;
    }
}

/* The crossing is rounded, so both pieces are drawn anew through it. */
static void cross(kwi_triangulation *plane, segment line, uint32_t edge, segments *pending) {
    const segment other = ends_of(plane, edge);
    const double a = (double)offset(plane, line, other.from),
                 b = (double)offset(plane, line, other.to);
    const int64_t *from = place(plane, other.from), *to = place(plane, other.to);
    int64_t at[2];
    for (int d = 0; d < 2; d++) {
        at[d] = from[d] + llround((double)(to[d] - from[d]) * (a / (a - b)));
    }
    toggle(plane, edge);
    plane->latest = edge - edge % 3;
    const uint32_t node = kwi_add_node(plane, at, (const int64_t[2]){2, 2});
    push(plane, pending, line.from, node);
    push(plane, pending, node, line.to);
    push(plane, pending, other.from, node);
    push(plane, pending, node, other.to);
}

bool kwi_add_segment(kwi_triangulation *plane, uint32_t from, uint32_t to, size_t *allowance) {
    segments pending = {0}, crossed = {0};
    push(plane, &pending, from, to);
    while (pending.count > 0 && !plane->failed && *allowance > 0) {
        const segment whole = pending.items[--pending.count];
        segment line = whole;
        crossed.count = 0;
        const uint32_t obstacle = walk(plane, &line, &crossed);
        if (obstacle != KWI_NONE) {
            --*allowance;
            cross(plane, whole, obstacle, &pending);
        } else if (!plane->failed) {
            flip_crossed_edges(plane, line, &crossed);
            toggle(plane, edge_between(plane, line));
            push(plane, &pending, line.to, whole.to);
        }
    }
    KWI_RELEASE(pending);
    KWI_RELEASE(crossed);
    return *allowance > 0;
}
