#include "cpu/mesh/edges.h"

#include "cpu/base/error.h"
#include "cpu/curve/measure/pieces.h"
#include "cpu/surface/solid/coedge.h"

#include <knotwork/limits.h>

#define KINK 0.98 /* the cosine of a turn that gets a vertex of its own: 11 degrees */
#define FLATTEST                                                                                   \
    1e-3               /* of its chord: an edge that bulges more is not left as one straight line  \
                        */
#define ROUNDEST 0.25  /* of a chord: a quarter circle passes, so a small hole keeps its shape */
#define INVISIBLE 1e-4 /* of the tolerance: those two rules leave a smaller bulge alone */

enum {
    DEEPEST_CUT = 100,          /* the bits of a double, and those of the grid's lines each way */
    ROUNDS_OF_CLOSE_CHORDS = 6, /* each takes three quarters of a bulge away */
    MOST_VERTICES = KW_MAX_MESH_TRIANGLES / 2
};

/* The edge that is being cut. */
typedef struct edge {
    kwi_edge_mesh *mesh;
    int sides; /* 1 if it has no partner */
    const kwi_coedge *coedges[2];
    const kwi_face *faces[2];
    const kwi_grid *grids[2];
    kwi_parameters *breaks;
    kwi_cuts cuts;
} edge;

uint32_t kwi_shared_root(kwi_edge_mesh *edges, uint32_t vertex) {
    kwi_shared_vertex *vertices = edges->vertices.items;
    while (vertices[vertex].parent != vertex) {
        vertex = vertices[vertex].parent = vertices[vertices[vertex].parent].parent;
    }
    return vertex;
}

/* The lower number wins, so that a corner stays where it is. */
void kwi_merge_shared(kwi_edge_mesh *edges, uint32_t one, uint32_t other) {
    const uint32_t a = kwi_shared_root(edges, one), b = kwi_shared_root(edges, other);
    edges->vertices.items[a < b ? b : a].parent = a < b ? a : b;
}

static uint32_t partner_of(const kwi_edge_mesh *edges, uint32_t index) {
    const kwi_coedge *coedges = edges->topology->coedges.items;
    const uint32_t partner = coedges[index].partner;
    return partner != KWI_NO_COEDGE && edges->stitched[coedges[partner].face] ? partner
                                                                              : KWI_NO_COEDGE;
}

kwi_cuts *kwi_cuts_of(const kwi_edge_mesh *edges, uint32_t coedge, int *side) {
    const uint32_t partner = partner_of(edges, coedge);
    *side = partner < coedge;
    return &edges->cuts[*side ? partner : coedge];
}

/* The cut at t on one side, between a and b. Its point is half way between the two faces'. */
static kwi_cut cut_at(edge *own, const kwi_cut *a, const kwi_cut *b, int side, double t) {
    kwi_edge_mesh *mesh = own->mesh;
    kwi_cut made = {.vertex = a->vertex};
    kwi_shared_vertex vertex = {.parent = (uint32_t)mesh->vertices.count};
    double tangent[3];
    made.t[side] = t;
    kwi_coedge_point(own->faces[side], own->coedges[side], t, vertex.point, tangent);
    if (own->sides == 2) {
        const kwi_face *face = own->faces[!side];
        const kwi_coedge *other = own->coedges[!side];
        const double from = a->t[!side], to = b->t[!side];
        const double range[2] = {kwi_min(from, to), kwi_max(from, to)};
        const double guess = from + (to - from) * ((t - a->t[side]) / (b->t[side] - a->t[side]));
        kwi_foot foot = kwi_coedge_project(face, other, range, guess, vertex.point);
        /* The gap was only sampled, so it may be somewhat wider here. */
        if (foot.distance > 4 * face->gap + KWI_SNAP_SHARE * own->grids[0]->tolerance) {
            mesh->failed |= !kwi_coedge_breaks(face, other, own->breaks);
            foot = kwi_coedge_search(face, other, range, own->breaks, vertex.point);
        }
        made.t[!side] = foot.t;
        for (int c = 0; c < 3; c++) {
            vertex.point[c] += (foot.point[c] - vertex.point[c]) / 2;
        }
    }
    for (int s = 0; s < own->sides; s++) {
        kwi_coedge_at(own->faces[s], own->coedges[s], made.t[s], made.at[s], tangent);
        kwi_grid_snap(own->grids[s], made.at[s]);
    }
    if (!own->coedges[0]->collapsed) {
        mesh->failed |= mesh->vertices.count >= MOST_VERTICES || !KWI_PUSH(mesh->vertices, vertex);
        made.vertex = vertex.parent;
    }
    return made;
}

/* These find a cut that is needed between a and b, and are false if there is none. */

static bool cut_at_grid_line(edge *own, const kwi_cut *a, const kwi_cut *b, kwi_cut *cut) {
    for (int i = 0; i < 2 * own->sides; i++) {
        const int side = i / 2, d = i % 2;
        double line = 0;
        if (kwi_grid_line_between(own->grids[side], d, a->at[side][d], b->at[side][d], &line)) {
            const double range[2] = {a->t[side], b->t[side]};
            *cut = cut_at(own, a, b, side, kwi_coedge_crossing(own->coedges[side], range, d, line));
            cut->at[side][d] = line;
            return true;
        }
    }
    return false;
}

/* The distance in space, or more. */
static double scaled_distance(const kwi_grid *grid, const double a[2], const double b[2]) {
    return kwi_length2((a[0] - b[0]) * grid->speeds[0], (a[1] - b[1]) * grid->speeds[1]);
}

/* At a knot that stands p times the curve passes a control point, and may turn there. */
static bool is_kink(const kwi_grid *grid, const kw_curve *curve, size_t span, double at[3]) {
    const kwi_control_points control = kwi_curve_control(curve);
    const size_t p = (size_t)curve->degree;
    double before[3], after[3];
    if (span <= p || curve->data[span + 1 - p] != curve->data[span] ||
        !kwi_control_position(control, span - p - 1, before) ||
        !kwi_control_position(control, span - p, at) ||
        !kwi_control_position(control, span - p + 1, after)) {
        return false;
    }
    double product = 0;
    for (int d = 0; d < 2; d++) {
        product += (at[d] - before[d]) * (after[d] - at[d]) * grid->speeds[d] * grid->speeds[d];
    }
    return product < KINK * scaled_distance(grid, before, at) * scaled_distance(grid, at, after);
}

static bool cut_at_kink(edge *own, const kwi_cut *a, const kwi_cut *b, kwi_cut *cut) {
    for (int side = 0; side < own->sides; side++) {
        const kw_curve *curve = own->coedges[side]->curve;
        if (!curve) {
            continue;
        }
        const kwi_grid *grid = own->grids[side];
        const kwi_basis basis = kwi_curve_basis(curve);
        const size_t first = kwi_find_span(basis, kwi_min(a->t[side], b->t[side])) + 1;
        const size_t end = kwi_find_span_left(basis, kwi_max(a->t[side], b->t[side])) + 1;
        const double near = 2 * KWI_SNAP_SHARE * grid->tolerance;
        for (size_t i = 0; first + i < end; i++) { /* from the middle, to keep the depth low */
            const size_t span = first + (i + (end - first) / 2) % (end - first);
            double at[3];
            if (is_kink(grid, curve, span, at) && scaled_distance(grid, at, a->at[side]) > near &&
                scaled_distance(grid, at, b->at[side]) > near) {
                *cut = cut_at(own, a, b, side, basis.knots[span]);
                return true;
            }
        }
    }
    return false;
}

/* A chord of a coedge, and how far the control points of its pieces are from it. */
typedef struct chord {
    const kwi_grid *grid;
    double start[2], step[2]; /* the step is scaled by the grid's speeds, as distances are */
    double length, furthest, bulges[2];
} chord;

static kwi_walk_action measure_piece(void *user, const kwi_piece *piece) {
    chord *own = user;
    /* A whole span's control points stand up to twice as far out as the curve, and a half's an
     * eighth further. */
    if (piece->degree > 1 && piece->first && piece->last && !piece->final) {
        return KWI_HALVE;
    }
    for (int i = 0; i <= piece->degree; i++) {
        double point[2], along = 0;
        for (int d = 0; d < 2; d++) {
            const double *side = own->grid->region.sides[d];
            const double at = piece->origin[d] + piece->scale * piece->points[i][d];
            point[d] = (kwi_clamp(at, side[0], side[1]) - own->start[d]) * own->grid->speeds[d];
        }
        const double distance = kwi_chord_distance(point, (const double[2]){0}, own->step, &along);
        double *bulge = &own->bulges[own->step[0] * point[1] > own->step[1] * point[0]];
        *bulge = kwi_max(*bulge, distance);
    }
    return KWI_NEXT;
}

static chord measure_chord(const edge *own, int side, const kwi_cut *a, const kwi_cut *b) {
    const kwi_coedge *coedge = own->coedges[side];
    const double range[2] = {kwi_min(a->t[side], b->t[side]), kwi_max(a->t[side], b->t[side])};
    chord made = {.grid = own->grids[side]};
    if (!coedge->curve || coedge->collapsed || range[0] == range[1]) {
        return made;
    }
    double end[2], velocity[2];
    kwi_coedge_at(own->faces[side], coedge, a->t[side], made.start, velocity);
    kwi_coedge_at(own->faces[side], coedge, b->t[side], end, velocity);
    for (int d = 0; d < 2; d++) {
        const double *sides = made.grid->region.sides[d];
        made.start[d] = kwi_clamp(made.start[d], sides[0], sides[1]);
        made.step[d] =
            (kwi_clamp(end[d], sides[0], sides[1]) - made.start[d]) * made.grid->speeds[d];
    }
    kwi_walk_pieces(coedge->curve, range, measure_piece, &made);
    made.length = kwi_length2(made.step[0], made.step[1]);
    made.furthest = kwi_max(made.bulges[0], made.bulges[1]);
    return made;
}

/* A chord may use what its face's cells leave of the tolerance. The factor sqrt(2) is as in trim.c.
 * A bulge falls as the square of the length, which tells how many chords are needed. */
static bool cut_at_bulge(edge *own, const kwi_cut *a, kwi_cut *b, bool whole, kwi_cut *cut) {
    for (int side = 0; side < own->sides; side++) {
        const chord found = measure_chord(own, side, a, b);
        const double tolerance = found.grid->tolerance;
        const double spare = kwi_max(KWI_CELL_SHARE * tolerance - found.grid->cell_error, 0);
        const double allowed = (KWI_LOOP_SHARE * tolerance + spare) / sqrt(2);
        const bool misshapen =
            found.furthest > (whole ? FLATTEST : ROUNDEST) * found.length || b->too_close;
        if (found.furthest > (misshapen ? INVISIBLE * tolerance : allowed)) {
            const double chords = kwi_max(ceil(sqrt(found.furthest / allowed)), 2);
            const double range[2] = {a->t[side], b->t[side]};
            *cut = cut_at(own, a, b, side, kwi_between(range, floor(chords / 2) / chords));
            return true;
        }
        memcpy(b->bulges[side], found.bulges, sizeof found.bulges);
    }
    return false;
}

/* Appends the cuts after a, up to and with b. */
static void cut_between(edge *own, const kwi_cut *a, kwi_cut b, int depth) {
    kwi_cut middle;
    const bool cut = depth < DEEPEST_CUT && !own->mesh->failed &&
                     (cut_at_kink(own, a, &b, &middle) || cut_at_grid_line(own, a, &b, &middle) ||
                      cut_at_bulge(own, a, &b, depth == 0, &middle));
    b.too_close = false;
    if (cut) {
        cut_between(own, a, middle, depth + 1);
        cut_between(own, &middle, b, depth + 1);
    } else {
        own->mesh->failed |= !KWI_PUSH(own->cuts, b);
    }
}

static kwi_cut end_of(const edge *own, int end) {
    kwi_cut made = {.vertex = own->coedges[0]->corners[end]};
    for (int side = 0; side < own->sides; side++) {
        const kwi_coedge *coedge = own->coedges[side];
        const int its_end = side == 0 || coedge->same_way ? end : !end;
        made.t[side] = coedge->range[its_end];
        memcpy(made.at[side], own->mesh->topology->corners.items[coedge->corners[its_end]].at,
               sizeof made.at[side]);
        kwi_grid_snap(own->grids[side], made.at[side]);
    }
    return made;
}

/* Cuts an edge for the first time, or again where its chords are too close. */
static void cut_edge(kwi_edge_mesh *mesh, uint32_t index, kwi_parameters *breaks) {
    const uint32_t both[2] = {index, partner_of(mesh, index)};
    edge own = {.mesh = mesh, .sides = both[1] == KWI_NO_COEDGE ? 1 : 2, .breaks = breaks};
    for (int side = 0; side < own.sides; side++) {
        own.coedges[side] = &mesh->topology->coedges.items[both[side]];
        own.faces[side] = &mesh->topology->faces.items[own.coedges[side]->face];
        own.grids[side] = &mesh->grids[own.coedges[side]->face];
    }
    kwi_cuts *old = &mesh->cuts[index];
    const kwi_cut start = end_of(&own, 0);
    mesh->failed |= !KWI_PUSH(own.cuts, start);
    if (old->count == 0) {
        cut_between(&own, &start, end_of(&own, 1), 0);
    }
    for (size_t i = 1; i < old->count; i++) {
        if (old->items[i].too_close) {
            cut_between(&own, &old->items[i - 1], old->items[i], 1);
        } else {
            mesh->failed |= !KWI_PUSH(own.cuts, old->items[i]);
        }
    }
    KWI_RELEASE(*old);
    *old = own.cuts;
}

/* A face of an open shell is left alone if closing its gaps would break the tolerance. */
static void choose_faces(kwi_edge_mesh *edges) {
    const kwi_topology *topology = edges->topology;
    for (size_t i = 0; i < topology->coedges.count; i++) {
        const kwi_coedge *coedge = &topology->coedges.items[i];
        const kwi_face *face = &topology->faces.items[coedge->face];
        const kwi_grid *grid = &edges->grids[coedge->face];
        const bool joined = coedge->partner != KWI_NO_COEDGE &&
                            topology->coedges.items[coedge->partner].face != coedge->face;
        edges->stitched[coedge->face] |=
            grid->cell_count > 0 &&
            (face->shell != KWI_NO_SHELL || (joined && face->gap <= grid->tolerance));
    }
}

/* Merges the corners that edges join, and puts each vertex at the mean of the ends that meet there.
 */
static bool place_corners(kwi_edge_mesh *edges) {
    const kwi_topology *topology = edges->topology;
    const kwi_coedge *coedges = topology->coedges.items;
    const size_t count = topology->corners.count;
    size_t *uses = calloc(count + 1, sizeof *uses);
    if (!uses || !KWI_RESERVE(edges->vertices, count)) {
        free(uses);
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        edges->vertices.items[edges->vertices.count++] = (kwi_shared_vertex){.parent = i};
    }
    for (uint32_t i = 0; i < topology->coedges.count; i++) {
        const kwi_coedge *own = &coedges[i];
        for (int end = 0; end < 2 && edges->stitched[own->face]; end++) {
            if (own->collapsed) {
                kwi_merge_shared(edges, own->corners[end], own->corners[0]);
            } else if (partner_of(edges, i) != KWI_NO_COEDGE) {
                kwi_merge_shared(edges, own->corners[end],
                                 coedges[own->partner].corners[own->same_way ? end : !end]);
            }
        }
    }
    for (size_t i = 0; i < 2 * topology->coedges.count; i++) {
        const uint32_t root = kwi_shared_root(edges, coedges[i / 2].corners[i % 2]);
        double *mean = edges->vertices.items[root].point;
        uses[root]++;
        for (int c = 0; c < 3; c++) {
            mean[c] += (coedges[i / 2].points[i % 2 * 3][c] - mean[c]) / (double)uses[root];
        }
    }
    free(uses);
    return true;
}

static bool needs_cutting(const kwi_edge_mesh *edges, uint32_t index) {
    const kwi_cuts *cuts = &edges->cuts[index];
    bool needed = cuts->count == 0 && partner_of(edges, index) > index &&
                  edges->stitched[edges->topology->coedges.items[index].face];
    for (size_t i = 0; i < cuts->count; i++) {
        needed |= cuts->items[i].too_close;
    }
    return needed;
}

kw_status kwi_cut_edges(kwi_edge_mesh *edges, kw_error *error) {
    const kwi_topology *topology = edges->topology;
    const kwi_coedge *coedges = topology->coedges.items;
    edges->stitched = calloc(topology->faces.count + 1, sizeof *edges->stitched);
    edges->cuts = calloc(topology->coedges.count + 1, sizeof *edges->cuts);
    bool *changed = calloc(topology->faces.count + 1, sizeof *changed);
    kwi_parameters breaks = {0};
    edges->failed = !edges->stitched || !edges->cuts || !changed;
    if (!edges->failed) {
        choose_faces(edges);
        edges->failed = !place_corners(edges);
    }
    for (int round = 0; round <= ROUNDS_OF_CLOSE_CHORDS && !edges->failed; round++) {
        for (uint32_t face = 0; face < topology->faces.count; face++) {
            edges->failed |= changed[face] && !kwi_mark_close_chords(edges, face);
            changed[face] = false;
        }
        for (uint32_t i = 0; i < topology->coedges.count && !edges->failed; i++) {
            if (needs_cutting(edges, i)) {
                const uint32_t partner = partner_of(edges, i);
                cut_edge(edges, i, &breaks);
                changed[coedges[i].face] = true;
                changed[coedges[partner == KWI_NO_COEDGE ? i : partner].face] = true;
            }
        }
    }
    KWI_RELEASE(breaks);
    free(changed);
    if (edges->vertices.count >= MOST_VERTICES) {
        return KWI_FAIL(error, KW_ERROR_LIMIT,
                        "the edges need over %d points at the tolerance %s: give a larger one",
                        MOST_VERTICES, KWI_NUMBER(edges->grids[0].tolerance));
    }
    return edges->failed ? KWI_NO_MEMORY(error) : KW_OK;
}

void kwi_edge_mesh_release(kwi_edge_mesh *edges) {
    for (size_t i = 0; edges->cuts && i < edges->topology->coedges.count; i++) {
        KWI_RELEASE(edges->cuts[i]);
    }
    free(edges->cuts);
    free(edges->stitched);
    KWI_RELEASE(edges->vertices);
}
