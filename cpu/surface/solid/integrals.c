/* By Green's theorem, the integral of f over a face's part of (u, v) is that of F dv round its
 * boundary, where F(u, v) is the integral of f along u from any fixed start. By the divergence
 * theorem, the volume is the integral of S . (Su x Sv) / 3. */
#include "cpu/surface/solid/integrals.h"

#include "cpu/base/svd.h"
#include "cpu/surface/solid/coedge.h"
#include "cpu/surface/solid/quadrature.h"
#include "cpu/surface/tangents.h"

/* Asked of the Gauss rule. The Kronrod rule, whose result is used, has twice its order. */
#define VOLUME_PRECISION 1e-6
#define WINDING_PRECISION 1e-2 /* it is only to be told from 0 or 1 */
#define NEGLIGIBLE 1e-4 /* of the precision times a face's whole integral: for where f is 0 */

typedef struct integration {
    double origin[3], radius; /* the radius makes a volume's integrand an area's, in size */
    const kwi_affine *map;
    bool solid_angle;
    double relative; /* or 0, for one low rule on each piece */
    size_t
        most_pieces; /* that a coedge, or the way along u, is cut into; or 0, to cut at each knot */
    bool *passed_knots; /* is set if a piece has a knot inside it */
    /* What is being integrated now. */
    const kwi_face *face;
    const kwi_coedge *coedge;
    double start_u, v, absolute;
    bool constant;
} integration;

static void map_vector(const kwi_affine *map, double vector[3]) {
    const double given[3] = {vector[0], vector[1], vector[2]};
    for (int c = 0; c < 3; c++) {
        vector[c] = kwi_dot3(map->rows[c], given);
    }
}

static kwi_integral on_surface(const void *user, double u) {
    const integration *job = user;
    kwi_tangents at =
        kwi_surface_tangents(job->face->surface, (const double[2]){u, job->v}, job->origin);
    double normal[3];
    kwi_cross3(at.su, at.sv, normal);
    const double flux = kwi_dot3(at.point, normal);
    if (job->solid_angle) {
        const double square = kwi_max(kwi_dot3(at.point, at.point), 1e-200);
        return (kwi_integral){kwi_length3(normal) / square, flux / (square * sqrt(square)), 0};
    }
    if (job->map) {
        map_vector(job->map, at.su);
        map_vector(job->map, at.sv);
        kwi_cross3(at.su, at.sv, normal);
    }
    return (kwi_integral){kwi_length3(normal), flux / job->radius, 0};
}

static size_t stride_for(const integration *job, size_t pieces) {
    if (job->most_pieces == 0 || pieces <= job->most_pieces) {
        return 1;
    }
    *job->passed_knots = true;
    return 1 + (pieces - 1) / job->most_pieces;
}

static kwi_integral on_boundary(const void *user, double t) {
    integration row = *(const integration *)user;
    double at[2], velocity[2];
    kwi_coedge_at(row.face, row.coedge, t, at, velocity);
    kwi_integral sum = {0};
    if (velocity[1] == 0 || at[0] == row.start_u) {
        return sum;
    }
    row.v = at[1];
    if (row.constant) {
        const kwi_integral each = on_surface(&row, at[0]);
        const double factor = (at[0] - row.start_u) * velocity[1];
        return (kwi_integral){factor * each.magnitude, factor * each.value, 0};
    }
    const double *v_side = row.face->range.sides[1];
    const kwi_precision precision = {row.relative, row.absolute / (v_side[1] - v_side[0])};
    const double low = kwi_min(at[0], row.start_u), high = kwi_max(at[0], row.start_u);
    const kwi_basis basis = row.face->surface->bases[0];
    const size_t first = kwi_find_span(basis, low), end = kwi_find_span_left(basis, high) + 1;
    size_t spans = 1;
    for (size_t i = first + 1; i < end; i++) {
        spans += basis.knots[i] > basis.knots[i - 1];
    }
    const size_t stride = stride_for(&row, spans);
    size_t passed = 0;
    double from = low;
    for (size_t i = first + 1; i <= end; i++) {
        if (i == end || (basis.knots[i] > basis.knots[i - 1] && ++passed % stride == 0)) {
            const double to = i == end ? high : basis.knots[i];
            kwi_integrate(on_surface, &row, from, to, precision, &sum);
            from = to;
        }
    }
    const double factor = at[0] > row.start_u ? velocity[1] : -velocity[1];
    return (kwi_integral){factor * sum.magnitude, factor * sum.value, fabs(factor) * sum.error};
}

/* As most flat faces of CAD files are. Its area and its flux are the same at every (u, v). */
static bool is_parallelogram(const kw_surface *surface) {
    if (kwi_surface_point_count(surface) != 4 || surface->control.weights) {
        return false;
    }
    const double *points = surface->control.points;
    double first[3], second[3];
    kwi_subtract3(points + 3, points, first);
    kwi_subtract3(points + 9, points + 6, second);
    return kwi_distance3(first, second) <= 1e-12 * kwi_length3(first); /* to rounding */
}

/* One piece needs only the ends, once it is known that there is a knot between them. */
static bool list_breaks(const integration *job, kwi_parameters *breaks) {
    const kwi_coedge *coedge = job->coedge;
    if (job->most_pieces == 1 && coedge->curve &&
        coedge->curve->count > 2 * (size_t)coedge->curve->degree) {
        *job->passed_knots = true;
        breaks->count = 0;
        return KWI_PUSH(*breaks, coedge->range[0]) && KWI_PUSH(*breaks, coedge->range[1]);
    }
    return kwi_coedge_breaks(job->face, coedge, breaks);
}

/* With the normal Su x Sv. */
static bool integrate_face(const kwi_topology *topology, integration *job, kwi_parameters *breaks,
                           kwi_integral *total) {
    const kwi_coedge *coedges = topology->coedges.items;
    const double size = job->solid_angle ? 1 : kwi_box_diagonal(&job->face->box);
    job->absolute = NEGLIGIBLE * job->relative * size * size;
    job->constant = !job->solid_angle && is_parallelogram(job->face->surface);
    job->start_u = INFINITY; /* a side that lies there then costs nothing */
    for (uint32_t i = job->face->first_coedge; i != KWI_NO_COEDGE; i = coedges[i].next) {
        job->start_u = kwi_min(job->start_u, topology->corners.items[coedges[i].corners[0]].at[0]);
    }
    *total = (kwi_integral){0};
    for (uint32_t i = job->face->first_coedge; i != KWI_NO_COEDGE; i = coedges[i].next) {
        job->coedge = &coedges[i];
        if (!list_breaks(job, breaks)) {
            return false;
        }
        const size_t last = breaks->count - 1, stride = stride_for(job, last);
        for (size_t k = 0; k < last; k += stride) {
            const double ends[2] = {breaks->items[k],
                                    breaks->items[kwi_min_size(k + stride, last)]};
            kwi_integrate(on_boundary, job, ends[coedges[i].backward], ends[!coedges[i].backward],
                          (kwi_precision){job->relative, job->absolute}, total);
        }
    }
    return true;
}

static bool integrate_shell(const kwi_topology *topology, const kwi_shell *shell, integration *job,
                            kwi_shell_measures *sums) {
    kwi_parameters breaks = {0};
    bool fine = true;
    *sums = (kwi_shell_measures){0};
    for (size_t i = 0; fine && i < shell->face_count; i++) {
        job->face = kwi_shell_face(topology, shell, i);
        kwi_integral face;
        fine = integrate_face(topology, job, &breaks, &face);
        sums->area += face.magnitude;
        sums->volume += job->face->reversed ? -face.value : face.value;
    }
    KWI_RELEASE(breaks);
    return fine;
}

static integration about_middle(const kwi_topology *topology, const kwi_shell *shell) {
    kwi_box box = KWI_EMPTY_BOX;
    for (size_t i = 0; i < shell->face_count; i++) {
        const kwi_face *face = kwi_shell_face(topology, shell, i);
        kwi_box_absorb(&box, face->box.low, face->box.high);
    }
    integration job = {.radius = kwi_max(kwi_box_diagonal(&box), 1e-100)};
    for (int c = 0; c < 3; c++) {
        job.origin[c] = box.low[c] / 2 + box.high[c] / 2;
    }
    return job;
}

/* The estimate of a rule that spans knots can be low by chance. So its error is also taken to be
 * half of all that the face could add, falling as that of chords does. */
static bool estimate_face(const kwi_topology *topology, integration job, kwi_parameters *breaks,
                          kwi_integral *face) {
    bool passed_knots = false;
    job.passed_knots = &passed_knots;
    const bool fine = integrate_face(topology, &job, breaks, face);
    if (passed_knots) {
        face->error += kwi_max(fabs(face->magnitude) / 2, fabs(face->value)) /
                       (double)(2 * job.most_pieces * job.most_pieces);
    }
    return fine;
}

/* Each round takes more care, over only the faces whose error is above their share. */
bool kwi_shell_rough_volume(const kwi_topology *topology, const kwi_shell *shell, int expected,
                            double *volume) {
    static const size_t pieces[] = {1, 3, 9, 0, 0};
    const size_t rounds = KWI_COUNT_OF(pieces);
    const double safety = 4; /* an estimate of an error can itself be low */
    kwi_integral *faces = calloc(shell->face_count, sizeof *faces);
    kwi_parameters breaks = {0};
    integration job = about_middle(topology, shell);
    const double factor = job.radius / 3;
    bool fine = faces != NULL;
    double share = -1;
    *volume = 0;
    for (size_t round = 0; fine && round < rounds && *volume == 0; round++) {
        double sum = 0, error = 0, area = 0, swept = 0;
        job.most_pieces = pieces[round];
        job.relative = round + 1 == rounds ? VOLUME_PRECISION : 0;
        for (size_t i = 0; fine && i < shell->face_count; i++) {
            job.face = kwi_shell_face(topology, shell, i);
            fine = faces[i].error <= share || estimate_face(topology, job, &breaks, &faces[i]);
            sum += factor * (job.face->reversed ? -faces[i].value : faces[i].value);
            error += factor * faces[i].error;
            area += fabs(faces[i].magnitude);
            swept += fabs(faces[i].magnitude) * job.face->gap;
        }
        /* Less what moving each face by its gap would sweep, and less rounding. */
        const double clear = fabs(sum) - swept - 1e-12 * pow(area, 1.5);
        *volume = clear > (round == 0 && expected * sum > 0 ? 0 : safety * error) ? sum : 0;
        share = clear / (factor * safety * (double)shell->face_count);
    }
    KWI_RELEASE(breaks);
    free(faces);
    return fine;
}

bool kwi_shell_measure(const kwi_topology *topology, const kwi_shell *shell, const kwi_affine *map,
                       kwi_shell_measures *measures) {
    integration job = about_middle(topology, shell);
    job.relative = VOLUME_PRECISION;
    /* The map's size is taken out, so that the two integrands stay comparable. */
    kwi_affine shape = map ? *map : KWI_IDENTITY;
    const double scale = kwi_max(kwi_affine_stretch(&shape), 1e-100);
    for (int i = 0; i < 9; i++) {
        shape.rows[i / 3][i % 3] /= scale;
    }
    job.map = map ? &shape : NULL;
    if (!integrate_shell(topology, shell, &job, measures)) {
        return false;
    }
    const double factor = job.radius / 3 * (map ? fabs(kwi_affine_determinant(map)) : 1);
    measures->area *= scale * scale;
    measures->volume *= factor;
    return true;
}

bool kwi_shell_winding(const kwi_topology *topology, const kwi_shell *shell, const double point[3],
                       double *winding) {
    integration job = {.origin = {point[0], point[1], point[2]},
                       .solid_angle = true,
                       .relative = WINDING_PRECISION,
                       .most_pieces = 4, /* which are then halved where the point is near */
                       .passed_knots = &(bool){false}};
    kwi_shell_measures sums;
    const bool fine = integrate_shell(topology, shell, &job, &sums);
    *winding = sums.volume / (4 * KWI_PI);
    return fine;
}
