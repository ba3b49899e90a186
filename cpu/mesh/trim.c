/* Trim loops as polygons on the grid's whole numbers. What leaves the region is pressed onto its
 * border, which changes no count of loops around a point inside. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/measure/pieces.h"
#include "cpu/mesh/mesh.h"

#include <string.h>

enum {
    MOST_CORNERS = KW_MAX_MESH_TRIANGLES / 4,
    MOST_CROSSINGS =
        1000000 /* n chords can cross n^2 times, so the work needs a limit of its own */
};

typedef struct corner {
    int64_t at[2], reach[2];
    uint32_t node;
    uint32_t shared; /* as a node's */
} corner;

typedef struct polygon {
    const kwi_grid *grid;
    const kw_curve *curve;
    kwi_edge_mesh *edges; /* NULL if it follows the surface's own loops */
    double first[2], last[2];
    KWI_ARRAY(corner) corners;
    KWI_ARRAY(size_t) ends; /* of each chain of corners: a whole loop, or a coedge */
    bool started, failed;
} polygon;

/* Near corners of a loop become one node. Those of stitched edges do not: it would pinch the solid.
 */
static void add_corner(polygon *loops, const double point[2]) {
    const kwi_grid *grid = loops->grid;
    double at[2] = {point[0], point[1]};
    corner made = {.shared = KWI_NONE};
    kwi_grid_snap(grid, at);
    for (int d = 0; d < 2; d++) {
        const size_t cell = kwi_grid_cell(grid, d, at[d]);
        const kwi_grid_line *line = grid->lines[d].items + cell;
        const double t = (at[d] - line[0].at) / (line[1].at - line[0].at);
        const double reach = loops->edges ? 0 : kwi_grid_snap_reach(grid, d, cell);
        made.at[d] = (int64_t)cell * KWI_CELL + llround(t * (double)KWI_CELL);
        made.reach[d] = llround(reach * (double)KWI_CELL);
    }
    loops->failed |= loops->corners.count >= MOST_CORNERS || !KWI_PUSH(loops->corners, made);
}

/* Adds the corners after `from`, with one on each grid line between. */
static void add_side(polygon *loops, const double from[2], const double to[2]) {
    for (int d = 0; d < 2 && !loops->failed; d++) {
        double at = 0;
        if (kwi_grid_line_between(loops->grid, d, from[d], to[d], &at)) {
            double middle[2];
            middle[d] = at;
            middle[!d] =
                kwi_clamp(from[!d] + (to[!d] - from[!d]) * ((at - from[d]) / (to[d] - from[d])),
                          kwi_min(from[!d], to[!d]), kwi_max(from[!d], to[!d]));
            add_side(loops, from, middle);
            add_side(loops, middle, to);
            return;
        }
    }
    add_corner(loops, to);
}

static void line_to(polygon *loops, const double point[2]) {
    if (!loops->started) {
        memcpy(loops->first, point, sizeof loops->first);
        add_corner(loops, point);
    } else if (point[0] != loops->last[0] || point[1] != loops->last[1]) {
        add_side(loops, loops->last, point);
    }
    loops->started = true;
    memcpy(loops->last, point, sizeof loops->last);
}

/* True if the piece is wholly beyond one side, or near its chord. A step (du, dv) moves a point by
 * |Su| du + |Sv| dv at most, which is within sqrt(2) of the length that is measured here. */
static bool is_near_chord(const kwi_grid *grid, const kwi_piece *piece) {
    double points[KWI_MAX_ORDER][2] = {{0}}, furthest = 0, along = 0;
    unsigned beyond = 15;
    for (int i = 0; i <= piece->degree; i++) {
        unsigned sides = 0;
        for (int d = 0; d < 2; d++) {
            const double local = piece->scale * piece->points[i][d], at = piece->origin[d] + local;
            sides = sides << 2U | (at <= grid->region.sides[d][0] ? 1U : 0U) |
                    (at >= grid->region.sides[d][1] ? 2U : 0U);
            points[i][d] = local * grid->speeds[d] / grid->tolerance;
        }
        beyond &= sides;
    }
    for (int i = 1; i < piece->degree; i++) {
        furthest = kwi_max(furthest,
                           kwi_chord_distance(points[i], points[0], points[piece->degree], &along));
    }
    return beyond || sqrt(2) * furthest <= KWI_LOOP_SHARE;
}

static kwi_walk_action follow(void *user, const kwi_piece *piece) {
    polygon *loops = user;
    if (!piece->final && !is_near_chord(loops->grid, piece)) {
        return KWI_HALVE;
    }
    for (int end = !piece->first; end < 2; end++) {
        double point[3];
        kwi_piece_end(loops->curve, piece, end, point);
        line_to(loops, point);
    }
    return loops->failed ? KWI_STOP : KWI_NEXT;
}

static void follow_loops(polygon *loops) {
    const kw_surface *surface = loops->grid->surface;
    for (size_t loop = 0; loop < kw_surface_loop_count(surface); loop++) {
        loops->started = false;
        for (size_t i = 0; i < kw_surface_loop_size(surface, loop); i++) {
            double domain[2];
            loops->curve = kw_surface_loop_curve(surface, loop, i);
            kw_curve_domain(loops->curve, domain);
            kwi_walk_pieces(loops->curve, domain, follow, loops);
        }
        line_to(loops, loops->first);

        loops->failed |= !KWI_PUSH(loops->ends, loops->corners.count);
    }
}

static void follow_edges(polygon *loops, uint32_t face) {
    const kwi_topology *topology = loops->edges->topology;
    for (uint32_t i = topology->faces.items[face].first_coedge; i != KWI_NO_COEDGE;
         i = topology->coedges.items[i].next) {
        int side = 0;
        const kwi_cuts *cuts = kwi_cuts_of(loops->edges, i, &side);
        for (size_t k = 0; k < cuts->count && !loops->failed; k++) {
            add_side(loops, cuts->items[k ? k - 1 : 0].at[side], cuts->items[k].at[side]);
            if (!loops->failed) {
                loops->corners.items[loops->corners.count - 1].shared = cuts->items[k].vertex;
            }
        }
        loops->failed |= !KWI_PUSH(loops->ends, loops->corners.count);
    }
}

/* Two shared vertices that fall on one node become one in every face. */
static void share_node(polygon *loops, kwi_node *node, uint32_t vertex) {
    if (node->shared == KWI_NONE) {
        node->shared = vertex;
    } else if (vertex != KWI_NONE) {
        kwi_merge_shared(loops->edges, node->shared, vertex);
    }
}

/* Whether the surface's two borders across a direction meet, at each line and between them. */
static bool has_seam(const kwi_grid *grid, int d) {
    const kwi_grid_line *lines = grid->lines[!d].items;
    for (size_t i = 0; i + 1 < 2 * grid->lines[!d].count; i++) {
        double points[2][3], at[2];
        size_t spans[2];
        at[!d] = (lines[i / 2].at + lines[(i + 1) / 2].at) / 2;
        spans[!d] = lines[i / 2].span;
        for (size_t end = 0; end < 2; end++) {
            const kwi_grid_line *border = &grid->lines[d].items[end * (grid->lines[d].count - 1)];
            at[d] = border->at;
            spans[d] = border->span;
            kwi_surface_span_point(grid->surface, spans, at, points[end], NULL);
        }
        if (kwi_distance3(points[0], points[1]) > grid->rounding) {
            return false;
        }
    }
    return true;
}

/* A node on a seam needs its like on the other side. */
static void mirror_node(kwi_triangulation *plane, const bool seams[2], size_t node) {
    for (int d = 0; d < 2; d++) {
        int64_t at[2] = {plane->nodes.items[node].at[0], plane->nodes.items[node].at[1]};
        const int64_t end = (int64_t)plane->cells[d] * KWI_CELL;
        if (seams[d] && (at[d] == 0 || at[d] == end)) {
            at[d] = end - at[d];
            kwi_add_node(plane, at, (const int64_t[2]){0});
        }
    }
}

static bool insert_loops(polygon *loops, kwi_triangulation *plane) {
    const bool seams[2] = {!loops->edges && has_seam(loops->grid, KW_U),
                           !loops->edges && has_seam(loops->grid, KW_V)};
    corner *corners = loops->corners.items;
    /* From coarse to fine: in the order along a loop, each node would flip many edges. */
    for (size_t stride = (size_t)1 << 22U; stride > 0; stride /= 2) {
        for (size_t i = stride - 1; i < loops->corners.count; i += 2 * stride) {
            corners[i].node = kwi_add_node(plane, corners[i].at, corners[i].reach);
            share_node(loops, &plane->nodes.items[corners[i].node], corners[i].shared);
            mirror_node(plane, seams, corners[i].node);
        }
    }
    size_t allowance = MOST_CROSSINGS, node = plane->nodes.count;
    for (size_t loop = 0, start = 0; loop < loops->ends.count; start = loops->ends.items[loop++]) {
        for (size_t i = start, end = loops->ends.items[loop]; i < end; i++) {
            const corner *next = &corners[i + 1 < end ? i + 1 : loops->edges ? i : start];
            if (!kwi_add_segment(plane, corners[i].node, next->node, &allowance)) {
                return false;
            }
        }
    }
    for (; node < plane->nodes.count; node++) {
        mirror_node(plane, seams, node);
    }
    for (uint32_t edge = 0; edge < plane->edges.count; edge++) {
        kwi_restore_delaunay(plane, edge);
    }
    return true;
}

static kw_status trim(polygon loops, kwi_triangulation *plane, kw_error *error) {
    kw_status status = KW_OK;
    if (loops.corners.count >= MOST_CORNERS) {
        status =
            KWI_FAIL(error, KW_ERROR_LIMIT,
                     "the trim loops need over %d points at the tolerance %s: give a larger one",
                     MOST_CORNERS, KWI_NUMBER(loops.grid->tolerance));
    } else if (!loops.failed && loops.corners.count > 0 && !insert_loops(&loops, plane)) {
        status = KWI_FAIL(error, KW_ERROR_LIMIT, "the trim loops cross each other over %d times",
                          MOST_CROSSINGS);
    } else if (loops.failed || plane->failed) {
        status = KWI_NO_MEMORY(error);
    }
    KWI_RELEASE(loops.corners);
    KWI_RELEASE(loops.ends);
    return status;
}

kw_status kwi_mesh_trim(const kwi_grid *grid, kwi_triangulation *plane, kw_error *error) {
    polygon loops = {.grid = grid};
    follow_loops(&loops);
    return trim(loops, plane, error);
}

kw_status kwi_mesh_trim_to_edges(kwi_edge_mesh *edges, uint32_t face, kwi_triangulation *plane,
                                 kw_error *error) {
    polygon loops = {.grid = &edges->grids[face], .edges = edges};
    follow_edges(&loops, face);
    return trim(loops, plane, error);
}
