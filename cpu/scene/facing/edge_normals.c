#include "cpu/scene/facing/edge_normals.h"

#include "cpu/surface/solid/coedge.h"

enum {
    DEEPEST_HALVING = 6
};

/* How far a normal may be from the mean of its neighbours. A circle then has 16 samples. */
#define MOST_BEND 0.08
/* Of a face's range: a normal is taken this far inside, and so on the right side of a crease. */
#define INSET 1e-7

static bool is_first_of_edge(const kwi_topology *topology, size_t number) {
    const kwi_coedge *coedge = &topology->coedges.items[number];
    return coedge->partner != KWI_NO_COEDGE && coedge->partner > number && !coedge->collapsed &&
           topology->faces.items[coedge->face].shell != KWI_NO_SHELL;
}

/* How far from a coedge a curve may be and still be its edge. */
static double reach_of(const kwi_face *face, const kwi_coedge *coedge) {
    return 2 * kwi_max(face->gap, face->surface->labels.tolerance) +
           1e-6 * kwi_coedge_length(coedge);
}

/* The box of its four points is widened by a third of its length, for the arcs between them. */
bool kwi_solid_edges_find(kwi_solid_edges *edges, const kw_scene *part) {
    const kwi_topology *topology = &edges->topology;
    if (kwi_scene_topology(part, &edges->topology, NULL) != KW_OK) {
        return false;
    }
    kwi_box *boxes = kwi_allocate(topology->coedges.count, sizeof *boxes);
    for (size_t i = 0; boxes && i < topology->coedges.count; i++) {
        const kwi_coedge *coedge = &topology->coedges.items[i];
        const double margin =
            kwi_coedge_length(coedge) / 3 + reach_of(&topology->faces.items[coedge->face], coedge);
        boxes[i] = KWI_EMPTY_BOX;
        for (int k = 0; k < 4; k++) {
            const double *at = coedge->points[k];
            kwi_box_absorb(&boxes[i],
                           (const double[3]){at[0] - margin, at[1] - margin, at[2] - margin},
                           (const double[3]){at[0] + margin, at[1] + margin, at[2] + margin});
        }
    }
    const bool made = boxes && kwi_box_tree_build(&edges->tree, boxes, topology->coedges.count);
    free(boxes);
    return made;
}

void kwi_solid_edges_free(kwi_solid_edges *edges) {
    kwi_topology_free(&edges->topology);
    kwi_box_tree_free(&edges->tree);
}

typedef struct sampler {
    const kwi_solid_edges *edges;
    const kw_curve *curve;
    size_t span;
    kwi_edge_samples *samples;
    double target[2][3]; /* the curve's point in hand, and its derivative */
    /* The coedge of the latest sample, or NULL; and the t of that sample on it and on its partner.
     */
    const kwi_coedge *coedge;
    double feet[2];
    double distances[2]; /* in a search: of the nearest edge, and of the next */
} sampler;

/* The distance, or infinity if the point is not on it. Other edges end at the same corners, so the
 * coedge must also run the curve's way. */
static double land_on(const sampler *work, const kwi_coedge *coedge, double *t) {
    const kwi_face *face = &work->edges->topology.faces.items[coedge->face];
    const kwi_foot foot = kwi_coedge_project(face, coedge, coedge->range, *t, work->target[0]);
    const bool is_along = fabs(kwi_dot3(foot.tangent, work->target[1])) >=
                          0.9 * kwi_length3(foot.tangent) * kwi_length3(work->target[1]);
    *t = foot.t;
    return is_along && foot.distance <= reach_of(face, coedge) ? foot.distance : INFINITY;
}

/* The same, from the middle of each third that is near enough to hold the point. */
static double find_foot(const sampler *work, const kwi_coedge *coedge, double *t) {
    const double reach = reach_of(&work->edges->topology.faces.items[coedge->face], coedge);
    double least = INFINITY;
    for (int k = 0; k < 3; k++) {
        const double *start = coedge->points[k], *end = coedge->points[k + 1];
        double foot = kwi_between(coedge->range, (k + 0.5) / 3);
        const bool may_hold =
            kwi_distance3(start, work->target[0]) + kwi_distance3(end, work->target[0]) <=
            1.5 * kwi_distance3(start, end) + 2 * reach;
        const double distance = may_hold ? land_on(work, coedge, &foot) : INFINITY;
        *t = distance < least ? foot : *t;
        least = kwi_min(distance, least);
    }
    return least;
}

static void try_coedge(void *user, size_t number) {
    sampler *work = user;
    const kwi_coedge *all = work->edges->topology.coedges.items;
    double feet[2] = {0};
    double distance = is_first_of_edge(&work->edges->topology, number)
                          ? find_foot(work, &all[number], &feet[0])
                          : INFINITY;
    distance += isfinite(distance) ? find_foot(work, &all[all[number].partner], &feet[1]) : 0;
    work->distances[1] = kwi_min(kwi_max(distance, work->distances[0]), work->distances[1]);
    if (distance < work->distances[0]) {
        work->distances[0] = distance;
        work->coedge = &all[number];
        memcpy(work->feet, feet, sizeof feet);
    }
}

/* Both edges of a foil may be within reach. The nearer counts, and neither if that is in doubt. */
static void find_coedge(sampler *work) {
    const kwi_coedge *all = work->edges->topology.coedges.items;
    if (work->coedge && isfinite(land_on(work, work->coedge, &work->feet[0])) &&
        isfinite(land_on(work, &all[work->coedge->partner], &work->feet[1]))) {
        return;
    }
    kwi_frustum point = {{{0}}};
    for (int i = 0; i < KWI_PLANE_COUNT; i++) {
        point.planes[i][i / 2] = i % 2 ? -1 : 1;
        point.planes[i][3] = -point.planes[i][i / 2] * work->target[0][i / 2];
    }
    work->coedge = NULL;
    work->distances[0] = work->distances[1] = INFINITY;
    kwi_box_tree_search(&work->edges->tree, &point, try_coedge, work);
    if (work->coedge && work->distances[1] < 3 * work->distances[0] &&
        work->distances[0] > 1e-9 * kwi_coedge_length(work->coedge)) {
        work->coedge = NULL;
    }
}

static void find_normal(const kwi_topology *topology, const kwi_coedge *coedge, double t,
                        float normal[3]) {
    const kwi_face *face = &topology->faces.items[coedge->face];
    double at[2], velocity[2], sizes[2], point[3], found[3] = {0};
    kwi_coedge_at(face, coedge, t, at, velocity);
    for (int d = 0; d < 2; d++) {
        sizes[d] = face->range.sides[d][1] - face->range.sides[d][0];
        velocity[d] /= sizes[d];
    }
    const double step =
        (coedge->backward ? -INSET : INSET) / (kwi_length2(velocity[0], velocity[1]) + 1e-300);
    const double inward[2] = {-velocity[1] * step, velocity[0] * step};
    for (int d = 0; d < 2; d++) {
        at[d] = kwi_clamp(at[d] + inward[d] * sizes[d], face->range.sides[d][0],
                          face->range.sides[d][1]);
    }
    (void)kw_surface_evaluate(face->surface, at[0], at[1], point, found, NULL);
    for (int c = 0; c < 3; c++) {
        normal[c] = (float)(face->reversed ? -found[c] : found[c]);
    }
}

static kwi_edge_sample sample_at(sampler *work, double u) {
    const kwi_topology *topology = &work->edges->topology;
    kwi_edge_sample sample = {.u = u};
    kwi_curve_span_derivatives(work->curve, work->span, u, 1, 1, work->target[0]);
    memcpy(sample.point, work->target[0], sizeof sample.point);
    find_coedge(work);
    if (work->coedge) {
        find_normal(topology, work->coedge, work->feet[0], sample.normals[0]);
        find_normal(topology, &topology->coedges.items[work->coedge->partner], work->feet[1],
                    sample.normals[1]);
    }
    return sample;
}

static double normals_apart(const float one[3], const float other[3]) {
    return kwi_length3((const double[3]){one[0] - other[0], one[1] - other[1], one[2] - other[2]});
}

/* An edge may be made of several, which name its two faces in either order. */
static kwi_edge_sample ordered_like(kwi_edge_sample sample, const kwi_edge_sample *before) {
    const kwi_edge_sample given = sample;
    if (normals_apart(given.normals[0], before->normals[1]) +
            normals_apart(given.normals[1], before->normals[0]) <
        normals_apart(given.normals[0], before->normals[0]) +
            normals_apart(given.normals[1], before->normals[1])) {
        memcpy(sample.normals[0], given.normals[1], sizeof *given.normals);
        memcpy(sample.normals[1], given.normals[0], sizeof *given.normals);
    }
    return sample;
}

/* How far the middle's normals and planes are from the means of those at the ends. */
static void measure_bend(const kwi_edge_sample three[3], double *normal, double *plane) {
    *normal = *plane = 0;
    for (int side = 0; side < 2; side++) {
        double off[3], height = 0;
        for (int c = 0; c < 3; c++) {
            const double first = three[0].normals[side][c], last = three[2].normals[side][c];
            off[c] = (first + last) / 2 - three[1].normals[side][c];
            height += first * (three[1].point[c] - three[0].point[c]) +
                      last * (three[1].point[c] - three[2].point[c]);
        }
        *normal = kwi_max(kwi_length3(off), *normal);
        *plane = kwi_max(fabs(height) / 2, *plane);
    }
}

/* Appends the samples after the list's last, up to `end`. A smooth stretch has a quarter of the
 * error once its middle is added, so what was measured before bounds that with room to spare. */
static bool add_up_to(sampler *work, kwi_edge_sample end, int depth, bool must_halve) {
    kwi_edge_samples *samples = work->samples;
    kwi_edge_sample three[3] = {samples->items[samples->count - 1]};
    three[1] = ordered_like(sample_at(work, three[0].u / 2 + end.u / 2), &three[0]);
    three[2] = ordered_like(end, &three[1]);
    double normal, plane;
    measure_bend(three, &normal, &plane);
    if ((must_halve || normal > MOST_BEND) && depth < DEEPEST_HALVING) {
        return add_up_to(work, three[1], depth + 1, false) &&
               add_up_to(work, end, depth + 1, false);
    }
    const double share = normal > MOST_BEND ? 4 : 0.5; /* the first is for a jump */
    samples->count--;
    for (int i = 0; i < 3; i++) {
        three[i].normal_error = (float)kwi_max(share * normal, three[i].normal_error);
        three[i].plane_error = (float)kwi_max(share * plane, three[i].plane_error);
        if ((i != 1 || normal > 1e-6) && !KWI_PUSH(*samples, three[i])) {
            return false;
        }
    }
    return true;
}

/* Each span is halved at least once, or the middle of an S would pass for a straight line. */
bool kwi_edge_sample_curve(const kwi_solid_edges *edges, const kwi_curve_item *item,
                           kwi_edge_samples *samples) {
    const kwi_basis basis = kwi_curve_basis(&item->curve);
    sampler work = {edges, &item->curve, .samples = samples};
    bool made = true;
    for (work.span = (size_t)basis.degree; made && work.span < basis.count; work.span++) {
        double part[2];
        if (kwi_span_part(basis, work.span, item->range, part)) {
            work.coedge = NULL;
            (void)sample_at(&work, part[0] / 2 + part[1] / 2); /* finds the coedge for the ends */
            const kwi_edge_sample start = sample_at(&work, part[0]);
            made =
                KWI_PUSH(*samples, start) && add_up_to(&work, sample_at(&work, part[1]), 0, true);
        }
    }
    return made;
}
