/* In homogeneous pixels a pair of spans is a polynomial H. Over a cell, taken as the unit square,
 * any linear function f of H stays within (max|f(Huu)| + 2 max|f(Huv)| + max|f(Hvv)|) / 8 of its
 * interpolation on two triangles (Filip, Magedson and Markot 1986). That decides what is out of
 * view and how finely to cut the rest.
 *
 * Every cut is a halving, so a small cell's side is always part of a large neighbour's. A side that
 * is straight enough for a neighbour to have kept it whole gets a sliver when it is halved. */
#include "cpu/reference/surface_sampler.h"

#include "cpu/reference/spans.h"
#include "cpu/surface/patch.h"

#include <assert.h>

enum {
    MOST_STEPS = 16,  /* of an even grid; a cell that needs more is halved */
    MOST_DEPTH = 160, /* halvings: the 53 bits of each parameter, and half as many to spare */
    TWIST = 2         /* after KW_U and KW_V, among the second derivatives */
};

/* A cell's corners stay near enough, in pixels, to keep their digits. */
#define LARGEST_CELL 1e6

typedef struct node {
    double at[2], point[4];
} node;

typedef struct cell {
    kwi_region region;
    node corners[2][2]; /* by u, then by v */
} cell;

typedef struct surface_sampling {
    const kwi_surface_sampler *sampler;
    uint32_t index;
    kwi_frustum frustum;
    kwi_projected_spans projected;
    double nodes[2][KWI_MAX_ORDER], lebesgue;
    size_t node_count;
    double sags[3][KWI_MOST_PATCH_POINTS]
               [4]; /* of the cell being processed: Huu, Hvv and Huv, over 8 */
} surface_sampling;

static node node_at(const surface_sampling *sampling, double u, double v) {
    node made = {.at = {u, v}};
    kwi_spans_sample(&sampling->projected, made.at, made.point);
    return made;
}

static double part_way(const double side[2], double fraction) {
    return fraction < 1 ? side[0] + fraction * (side[1] - side[0]) : side[1];
}

/* A polynomial is at most its Lebesgue constants times its largest value on the grid of
 * Chebyshev-Lobatto nodes (see curve_sampler.c). */
static void measure_sags(surface_sampling *sampling, const kwi_region *region) {
    static const int orders[3][2] = {{2, 0}, {0, 2}, {1, 1}};
    const size_t rows = kwi_order_of(sampling->projected.surface, KW_U),
                 columns = kwi_order_of(sampling->projected.surface, KW_V);
    const double(*sides)[2] = region->sides;
    const double lengths[2] = {sides[0][1] - sides[0][0], sides[1][1] - sides[1][0]};
    for (int kind = 0; kind < 3; kind++) {
        double basis_values[KWI_MAX_ORDER][KWI_MAX_ORDER], row[4 * KWI_MAX_ORDER];
        const double factor =
            sampling->lebesgue / 8 * lengths[kind == KW_V] * lengths[kind == KW_U ? KW_U : KW_V];
        for (size_t j = 0; j < columns; j++) {
            kwi_spans_basis(&sampling->projected, KW_V, part_way(sides[1], sampling->nodes[1][j]),
                            orders[kind][1], basis_values[j]);
            for (size_t k = 0; k < columns; k++) {
                basis_values[j][k] *= factor;
            }
        }
        for (size_t i = 0; i < rows; i++) {
            kwi_spans_row(&sampling->projected, part_way(sides[0], sampling->nodes[0][i]),
                          orders[kind][0], row);
            for (size_t j = 0; j < columns; j++) {
                kwi_weighted_sum(basis_values[j], columns, row, 4,
                                 sampling->sags[kind][i * columns + j]);
            }
        }
    }
}

static double sag_along(const surface_sampling *sampling, int kind, const double direction[4]) {
    double most = 0;
    for (size_t i = 0; i < sampling->node_count; i++) {
        most = kwi_max(most, fabs(kwi_dot4(sampling->sags[kind][i], direction)));
    }
    return most;
}

/* The most that a linear function of H can be in the cell. */
static double most_in(const surface_sampling *sampling, const cell *part,
                      const double direction[4]) {
    double most = -INFINITY;
    for (int i = 0; i < 4; i++) {
        most = kwi_max(most, kwi_dot4(direction, part->corners[i / 2][i % 2].point));
    }
    return most + sag_along(sampling, KW_U, direction) + sag_along(sampling, KW_V, direction);
}

/* In pixels, or infinite for a node behind the eye. */
static double pixels_between(const node *a, const node *b) {
    const double *p = a->point, *q = b->point;
    return p[3] > 0 && q[3] > 0 ? kwi_length2(p[0] / p[3] - q[0] / q[3], p[1] / p[3] - q[1] / q[3])
                                : INFINITY;
}

/* With e the sag of H and l a point of a facet, the surface is (e.xyz - l e.w) / W from l. */
static void find_errors(const surface_sampling *sampling, const cell *part, double least_w,
                        double errors[3]) {
    double places[4][3], depth_unit = INFINITY;
    for (int i = 0; i < 4; i++) {
        const double *point = part->corners[i / 2][i % 2].point;
        for (int c = 0; c < 3; c++) {
            places[i][c] = point[c] / point[3];
        }
        depth_unit =
            kwi_min(depth_unit, kwi_depth_of_pixel(sampling->sampler->frame, places[i][2]));
    }
    const double units[3] = {1 / least_w, 1 / least_w, 1 / (least_w * depth_unit)};
    for (int kind = 0; kind < 3; kind++) {
        double most = 0;
        for (size_t i = 0; i < 4 * sampling->node_count; i++) {
            const double *e = sampling->sags[kind][i / 4], *l = places[i % 4];
            const double off[3] = {(e[0] - l[0] * e[3]) * units[0], (e[1] - l[1] * e[3]) * units[1],
                                   (e[2] - l[2] * e[3]) * units[2]};
            most = kwi_max(most, kwi_dot3(off, off));
        }
        errors[kind] = sqrt(most);
    }
}

/* How far H moves along one direction, weighing a change of W as `size` pixels. */
static double stretch(const surface_sampling *sampling, const cell *part, int direction,
                      double size) {
    double most = 0;
    for (int c = 0; c < 4; c += c == 1 ? 2 : 1) {
        double axis[4] = {0};
        axis[c] = c == 3 ? size : 1;
        for (int i = 0; i < 2; i++) {
            const node *a = direction == KW_U ? &part->corners[0][i] : &part->corners[i][0];
            const node *b = direction == KW_U ? &part->corners[1][i] : &part->corners[i][1];
            most = kwi_max(most, fabs(kwi_dot4(axis, a->point) - kwi_dot4(axis, b->point)) +
                                     4 * sag_along(sampling, direction, axis));
        }
    }
    return most;
}

/* Finds the steps of an even grid that meets the tolerance. If it has too many, returns false and
 * the direction to halve. */
static bool choose_steps(const surface_sampling *sampling, const cell *part, int steps[2],
                         int *direction) {
    const double least_w = -most_in(sampling, part, (const double[4]){0, 0, 0, -1});
    /* Where W varies over 4 times, the bound through its least value is too loose to use. */
    const bool similar_w = least_w > most_in(sampling, part, (const double[4]){0, 0, 0, 1}) / 4;
    double size = 0;
    for (int i = 1; i < 4; i++) {
        size = kwi_max(size, pixels_between(&part->corners[0][0], &part->corners[i / 2][i % 2]));
    }
    const double weight = similar_w ? 0 : 4 * LARGEST_CELL;
    const double lengths[2] = {stretch(sampling, part, KW_U, weight),
                               stretch(sampling, part, KW_V, weight)};
    *direction = lengths[1] > lengths[0];
    if (!similar_w || size > LARGEST_CELL) {
        return false;
    }
    double errors[3];
    find_errors(sampling, part, least_w, errors);
    steps[0] = steps[1] = 1;
    while (errors[KW_U] + errors[KW_V] + 2 * errors[TWIST] > sampling->sampler->tolerance) {
        const bool bent = errors[KW_U] + errors[KW_V] > errors[TWIST] / 4;
        *direction =
            bent ? errors[KW_V] > errors[KW_U] : lengths[1] / steps[1] > lengths[0] / steps[0];
        if (steps[*direction] == MOST_STEPS) {
            return false;
        }
        steps[*direction] *= 2;
        errors[*direction] /= 4;
        errors[TWIST] /= 2;
    }
    return true;
}

static void report(const surface_sampling *sampling, const node *a, const node *b, const node *c) {
    const node *nodes[3] = {a, b, c};
    kwi_facet facet = {
        .surface = sampling->index,
        .spans = {(uint32_t)sampling->projected.spans[0], (uint32_t)sampling->projected.spans[1]},
        .area = sampling->sampler->area};
    for (int i = 0; i < 3; i++) {
        const double *point = nodes[i]->point;
        kwi_facet_corner *corner = &facet.corners[i];
        *corner = (kwi_facet_corner){
            .at = {nodes[i]->at[0], nodes[i]->at[1]}, .depth = point[2] / point[3], .w = point[3]};
        kwi_to_image(&sampling->sampler->frame->projection, point, corner->pixel);
    }
    sampling->sampler->on_facet(sampling->sampler->user, &facet);
}

static void close_gap(const surface_sampling *sampling, const node *start, const node *middle,
                      const node *end) {
    node straight;
    for (int c = 0; c < 4; c++) {
        straight.point[c] = (start->point[c] + end->point[c]) / 2;
    }
    const double gap = pixels_between(middle, &straight), tolerance = sampling->sampler->tolerance;
    /* A narrower gap is covered by the overlap that facets are drawn with. */
    if (gap > 1e-5 && gap <= tolerance && pixels_between(start, end) <= 2 * LARGEST_CELL) {
        const double depth = middle->point[2] / middle->point[3];
        if (fabs(depth - straight.point[2] / straight.point[3]) <=
            2 * tolerance * kwi_depth_of_pixel(sampling->sampler->frame, depth)) {
            report(sampling, start, middle, end);
        }
    }
}

static void report_grid(const surface_sampling *sampling, const kwi_region *region,
                        const int steps[2]) {
    assert(steps[0] <= MOST_STEPS && steps[1] <= MOST_STEPS);
    node grid[MOST_STEPS + 1][MOST_STEPS + 1];
    double basis_values[MOST_STEPS + 1][KWI_MAX_ORDER], row[4 * KWI_MAX_ORDER];
    for (int i = 0; i <= steps[0]; i++) {
        const double u = part_way(region->sides[0], (double)i / steps[0]);
        kwi_spans_row(&sampling->projected, u, 0, row);
        for (int j = 0; j <= steps[1]; j++) {
            grid[i][j] = (node){.at = {u, part_way(region->sides[1], (double)j / steps[1])}};
            if (i == 0) {
                kwi_spans_basis(&sampling->projected, KW_V, grid[i][j].at[1], 0, basis_values[j]);
            }
            kwi_weighted_sum(basis_values[j], kwi_order_of(sampling->projected.surface, KW_V), row,
                             4, grid[i][j].point);
            if (i > 0 && j > 0) {
                report(sampling, &grid[i - 1][j - 1], &grid[i][j - 1], &grid[i][j]);
                report(sampling, &grid[i - 1][j - 1], &grid[i][j], &grid[i - 1][j]);
            }
        }
    }
    for (int end = 0; end < 2; end++) {
        const int last_row = end * steps[0], last_column = end * steps[1];
        for (int i = 1; i < steps[0]; i++) {
            const int half = i & -i; /* of the side whose middle this node is */
            close_gap(sampling, &grid[i - half][last_column], &grid[i][last_column],
                      &grid[i + half][last_column]);
        }
        for (int j = 1; j < steps[1]; j++) {
            const int half = j & -j;
            close_gap(sampling, &grid[last_row][j - half], &grid[last_row][j],
                      &grid[last_row][j + half]);
        }
    }
}

/* Reports the cell unless it must be halved, and then returns the direction. Else -1. */
__attribute__((noinline)) static int sample_cell(surface_sampling *sampling, const cell *part) {
    measure_sags(sampling, &part->region);
    for (int i = 0; i < KWI_PLANE_COUNT; i++) {
        if (!(most_in(sampling, part, sampling->frustum.planes[i]) >= 0)) {
            return -1;
        }
    }
    int steps[2], direction = KW_U;
    if (!choose_steps(sampling, part, steps, &direction)) {
        return direction;
    }
    report_grid(sampling, &part->region, steps);
    return -1;
}

static void subdivide(surface_sampling *sampling, const cell *part, int depth) {
    const int direction = sample_cell(sampling, part);
    if (direction < 0 || depth == MOST_DEPTH) {
        return;
    }
    const double *side = part->region.sides[direction], middle = part_way(side, 0.5);
    if (!(middle > side[0] && middle < side[1])) {
        return;
    }
    cell halves[2] = {*part, *part};
    halves[0].region.sides[direction][1] = halves[1].region.sides[direction][0] = middle;
    for (int i = 0; i < 2; i++) {
        const double across = part->region.sides[!direction][i];
        node *end = direction == KW_U ? &halves[0].corners[1][i] : &halves[0].corners[i][1];
        node *start = direction == KW_U ? &halves[1].corners[0][i] : &halves[1].corners[i][0];
        const node between = direction == KW_U ? node_at(sampling, middle, across)
                                               : node_at(sampling, across, middle);
        close_gap(sampling, start, &between, end);
        *start = *end = between;
    }
    subdivide(sampling, &halves[0], depth + 1);
    subdivide(sampling, &halves[1], depth + 1);
}

static void prepare(surface_sampling *sampling, const kw_surface *surface) {
    const kwi_projection *projection = &sampling->sampler->frame->projection;
    const kwi_area *area = &sampling->sampler->area;
    sampling->frustum = kwi_projection_frustum(projection, 0);
    sampling->lebesgue = 1;
    sampling->node_count = kwi_order_of(surface, KW_U) * kwi_order_of(surface, KW_V);
    sampling->projected.surface = NULL;
    for (size_t d = 0; d < 2; d++) {
        const double middle = (d ? projection->height : projection->width) / 2.0;
        sampling->frustum.planes[2 * d][3] = middle - area->low[d];
        sampling->frustum.planes[2 * d + 1][3] = area->high[d] - middle;
        const int degree = surface->bases[d].degree;
        sampling->lebesgue *= 1 + 2 / KWI_PI * log(degree);
        for (int i = 0; i <= degree; i++) {
            sampling->nodes[d][i] = (1 - cos(KWI_PI * i / degree)) / 2;
        }
    }
}

void kwi_sample_surface(const kwi_surface_sampler *sampler, size_t index) {
    const kwi_surface_item *item = &sampler->scene->surfaces.items[index];
    const kwi_region range = kwi_item_range(item);
    surface_sampling sampling;
    sampling.sampler = sampler;
    sampling.index = (uint32_t)index;
    prepare(&sampling, &item->surface);
    cell whole;
    for (size_t spans[2] = {0}; kwi_next_spans(&item->surface, &range, spans, &whole.region);) {
        kwi_project_spans(&sampler->frame->projection, &item->surface, spans, &sampling.projected);
        if (kwi_frustum_rejects(&sampling.frustum, sampling.projected.net, sampling.node_count)) {
            continue;
        }
        for (int i = 0; i < 4; i++) {
            whole.corners[i / 2][i % 2] =
                node_at(&sampling, whole.region.sides[0][i / 2], whole.region.sides[1][i % 2]);
        }
        subdivide(&sampling, &whole, 0);
    }
}
