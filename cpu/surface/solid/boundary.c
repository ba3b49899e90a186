#include "cpu/surface/solid/boundary.h"

#include "cpu/surface/solid/quadrature.h"

/* Of a side of the range. A CAD file's loops overshoot their surface by less, and are pressed back;
 * those that go further are clipped. */
#define OVERSHOOT 1e-3

kwi_coedge kwi_border_coedge(const kwi_face *face, int side) {
    kwi_coedge border = {.range = {0, 1}};
    for (int end = 0; end < 2; end++) {
        const int corner = (side + end) % 4;
        border.line[end][0] = face->range.sides[0][corner == 1 || corner == 2];
        border.line[end][1] = face->range.sides[1][corner >= 2];
    }
    return border;
}

/* A knot that stands over p times parts the surface, unless the rows on its two sides agree. */
static bool is_torn_along(const kwi_face *face, int d) {
    const kw_surface *surface = face->surface;
    const kwi_basis basis = surface->bases[d];
    const size_t p = (size_t)basis.degree, strides[2] = {surface->bases[1].count, 1};
    for (size_t i = p + 1; i + p < basis.count; i++) {
        const double knot = basis.knots[i];
        if (knot != basis.knots[i + p] || knot <= face->range.sides[d][0] ||
            knot >= face->range.sides[d][1]) {
            continue;
        }
        for (size_t j = 0; j < surface->bases[!d].count; j++) {
            double rows[2][4];
            for (size_t k = 0; k < 2; k++) {
                kwi_control_homogeneous(surface->control, (i - k) * strides[d] + j * strides[!d],
                                        (const double[3]){0}, rows[k]);
            }
            /* To the rounding of knot insertion. */
            if (kwi_distance3(rows[0], rows[1]) > 1e-13 * kwi_length3(rows[0]) ||
                fabs(rows[0][3] - rows[1][3]) > 1e-13 * fabs(rows[0][3])) {
                return true;
            }
        }
    }
    return false;
}

/* What is known of one loop. */
typedef struct loop {
    const kwi_face *face;
    const kwi_coedge *coedge; /* the one that is being integrated */
    double origin[2];
    kwi_region *box; /* around the places that have been seen */
} loop;

static kwi_integral swept_area(const void *user, double t) {
    const loop *own = user;
    double at[2], velocity[2];
    kwi_coedge_trace(own->coedge, t, at, velocity);
    for (int d = 0; d < 2; d++) {
        own->box->sides[d][0] = kwi_min(own->box->sides[d][0], at[d]);
        own->box->sides[d][1] = kwi_max(own->box->sides[d][1], at[d]);
    }
    return (kwi_integral){.value = (at[0] - own->origin[0]) * velocity[1]};
}

/* The integral of u dv, which is positive round an anticlockwise loop. */
static void add_area(const loop *own, kwi_integral *area) {
    const kw_curve *curve = own->coedge->curve;
    const double *knots = curve ? curve->data + curve->degree : own->coedge->range;
    const size_t spans = curve ? curve->count - (size_t)curve->degree : 1;
    const bool straight = !curve || (curve->degree == 1 && !curve->rational);
    for (size_t i = 0; i < spans; i++) {
        if (knots[i] == knots[i + 1]) {
            continue;
        }
        swept_area(own, knots[i]);
        if (straight) {
            area->value +=
                (knots[i + 1] - knots[i]) * swept_area(own, kwi_between(knots + i, 0.5)).value;
        } else {
            kwi_integrate(swept_area, own, knots[i], knots[i + 1], (kwi_precision){0}, area);
        }
    }
}

static uint32_t edge_label(const kw_surface *surface, size_t index) {
    return index < surface->labels.edges.count ? surface->labels.edges.items[index] : 0;
}

static kwi_coedge trim_coedge(const kw_surface *surface, size_t index) {
    kwi_coedge made = {.curve = &surface->trims.items[index], .label = edge_label(surface, index)};
    kw_curve_domain(made.curve, made.range);
    return made;
}

/* Appends the loop's curves, and a bridge over each gap. */
static bool add_loop(kwi_topology *topology, const kwi_face *face, size_t start, size_t end) {
    for (size_t i = start; i < end; i++) {
        const kwi_coedge own = trim_coedge(face->surface, i);
        const kwi_coedge next = trim_coedge(face->surface, i + 1 < end ? i + 1 : start);
        kwi_coedge bridge = {.range = {0, 1}, .bridge = true};
        double velocity[2];
        kwi_coedge_trace(&own, own.range[1], bridge.line[0], velocity);
        kwi_coedge_trace(&next, next.range[0], bridge.line[1], velocity);
        if (!KWI_PUSH(topology->coedges, own) ||
            (kwi_place_distance(face, bridge.line[0], bridge.line[1]) > KWI_SAME_PLACE &&
             !KWI_PUSH(topology->coedges, bridge))) {
            return false;
        }
    }
    return true;
}

/* Gives the last coedges, from `first` on, the corners of a closed chain. */
static bool join_in_order(kwi_topology *topology, const kwi_face *face, size_t first) {
    const size_t count = topology->coedges.count - first, base = topology->corners.count;
    for (size_t i = 0; i < count; i++) {
        kwi_coedge *coedge = &topology->coedges.items[first + i];
        kwi_corner corner;
        double velocity[2];
        kwi_coedge_at(face, coedge, coedge->range[0], corner.at, velocity);
        coedge->corners[0] = (uint32_t)(base + i);
        coedge->corners[1] = (uint32_t)(base + (i + 1) % count);
        if (!KWI_PUSH(topology->corners, corner)) {
            return false;
        }
    }
    return true;
}

typedef struct traced_loop {
    size_t first, end; /* its coedges */
    kwi_region box;
    bool clockwise;
} traced_loop;

static void measure_loop(const kwi_topology *topology, const kwi_face *face, traced_loop *traced) {
    const kwi_coedge *coedges = topology->coedges.items;
    const double *start = topology->corners.items[coedges[traced->first].corners[0]].at;
    traced->box = (kwi_region){{{INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
    loop own = {face, NULL, {start[0], start[1]}, &traced->box};
    kwi_integral area = {0};
    for (size_t i = traced->first; i < traced->end; i++) {
        own.coedge = &coedges[i];
        add_area(&own, &area);
    }
    traced->clockwise = area.value < 0;
}

/* Whether a place is within `margin` of a box, as a part of the box's side. */
static bool is_near_box(const kwi_region *box, double u, double v, double margin) {
    const double at[2] = {u, v};
    bool near = true;
    for (int d = 0; d < 2; d++) {
        const double *side = box->sides[d], slack = margin * (side[1] - side[0]);
        near &= at[d] >= side[0] - slack && at[d] <= side[1] + slack;
    }
    return near;
}

/* The face is inside a loop that an even number of others enclose. */
static void orient_loops(kwi_topology *topology, const kwi_face *face, const traced_loop *loops,
                         size_t count) {
    for (size_t i = 0; i < count; i++) {
        kwi_coedge *coedges = topology->coedges.items;
        const kwi_coedge *probe = &coedges[loops[i].first];
        double at[2], velocity[2];
        kwi_coedge_trace(probe, kwi_between(probe->range, KWI_OFF_CENTRE), at, velocity);
        bool backward = loops[i].clockwise;
        for (size_t k = 0; k < count; k++) {
            /* A loop bulges past its samples by a few percent at most. */
            backward ^= k != i && is_near_box(&loops[k].box, at[0], at[1], 0.1) &&
                        kwi_loop_encloses(face->surface, k, at);
        }
        for (size_t k = loops[i].first; k < loops[i].end; k++) {
            coedges[k].backward = backward;
        }
    }
}

static bool add_loops(kwi_topology *topology, uint32_t index) {
    const kwi_face *face = &topology->faces.items[index];
    const size_t count = face->surface->loop_ends.count, first = topology->coedges.count;
    const size_t *ends = face->surface->loop_ends.items;
    traced_loop *loops = kwi_allocate(count, sizeof *loops);
    bool fine = loops != NULL, inside = true;
    for (size_t i = 0; fine && i < count; i++) {
        loops[i].first = topology->coedges.count;
        fine = add_loop(topology, face, i ? ends[i - 1] : 0, ends[i]) &&
               join_in_order(topology, face, loops[i].first);
        loops[i].end = topology->coedges.count;
        if (fine) {
            measure_loop(topology, face, &loops[i]);
        }
        for (int end = 0; fine && end < 2; end++) {
            inside &= is_near_box(&face->range, loops[i].box.sides[0][end],
                                  loops[i].box.sides[1][end], OVERSHOOT);
        }
    }
    if (fine && inside) {
        orient_loops(topology, face, loops, count);
    }
    free(loops);
    return fine && (inside || kwi_clip_boundary(topology, index, first));
}

static bool add_border(kwi_topology *topology, const kwi_face *face) {
    const size_t first = topology->coedges.count;
    for (int side = 0; side < 4; side++) {
        kwi_coedge border = kwi_border_coedge(face, side);
        border.label = edge_label(face->surface, (size_t)side);
        if (!KWI_PUSH(topology->coedges, border)) {
            return false;
        }
    }
    return join_in_order(topology, face, first);
}

bool kwi_trace_boundary(kwi_topology *topology, uint32_t index) {
    kwi_face *face = &topology->faces.items[index];
    const size_t first = topology->coedges.count;
    face->first_coedge = KWI_NO_COEDGE;
    face->box = KWI_EMPTY_BOX;
    face->irregular = is_torn_along(face, KW_U) || is_torn_along(face, KW_V);
    if (!face->irregular && !(face->surface->loop_ends.count > 0 ? add_loops(topology, index)
                                                                 : add_border(topology, face))) {
        return false;
    }
    topology->coedges.count = face->irregular ? first : topology->coedges.count;
    for (size_t i = topology->coedges.count; i-- > first;) {
        kwi_coedge *coedge = &topology->coedges.items[i];
        coedge->face = index;
        coedge->partner = KWI_NO_COEDGE;
        coedge->next = face->first_coedge;
        face->first_coedge = (uint32_t)i;
        kwi_coedge_sample(face, coedge);
        for (int k = 0; k < 4; k++) {
            kwi_box_absorb(&face->box, coedge->points[k], coedge->points[k]);
        }
    }
    return true;
}
