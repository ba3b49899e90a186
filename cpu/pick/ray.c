/* In homogeneous pixels the ray is X = Y = 0. A patch is halved for as long as the hull of its
 * (X, Y) holds the origin, until it is far smaller than a pixel. That needs no first guess, and
 * holds at poles, on silhouettes and with weights of either sign. It is the projection of Nishita,
 * Sederberg and Kakimoto (1990), with halving in place of their clipping. */
#include "cpu/pick/ray.h"

#include "cpu/surface/patch.h"

#define HIT_SIZE 2e-3 /* pixels, along each axis; so the diagonal is within pick.h's 0.003 */
#define SLACK 3e-4    /* pixels; covers the rounding between neighbours at the deepest zoom */

enum {
    /* Only a ray that runs inside a surface, where that is trimmed away, uses these up. */
    HALVINGS_PER_PATCH = 4096
};

typedef struct cast {
    kwi_frustum frustum;
    const kwi_sections *sections;
    kwi_ray_nets *nets;
    kwi_ray_hit hit;
    const kwi_placed_span *patch;
    const kwi_projection *projection; /* from its part */
    size_t spans[2], count;
    const kw_surface *surface;
    int degrees[2], halvings_left;
} cast;

/* Whether the net lies to one side of the line through the origin along one of its own sides. The
 * frustum's planes alone would keep many pieces of a thin, slanting patch. */
static bool lies_aside(const cast *task, const double *net, int corner) {
    const double *end = net + 4 * kwi_patch_corner(task->degrees, corner);
    const double x = end[1] - net[1], y = net[0] - end[0], slack = SLACK * hypot(x, y);
    bool above = true, below = true;
    for (const double *p = net; (above || below) && p < net + 4 * task->count; p += 4) {
        const double side = x * p[0] + y * p[1];
        above &= side > slack * fabs(p[3]);
        below &= side < -slack * fabs(p[3]);
    }
    return above || below;
}

/* No point of the patch is nearer than this. */
static double least_depth(const cast *task, const double *net) {
    double least = INFINITY;
    for (const double *p = net; p < net + 4 * task->count; p += 4) {
        least = kwi_min(least, p[3] > 0 ? p[2] / p[3] : -INFINITY);
    }
    return least;
}

static bool is_tiny(const cast *task, const double *net) {
    for (const double *p = net; p < net + 4 * task->count; p += 4) {
        if (!(kwi_max(fabs(p[0]), fabs(p[1])) < HIT_SIZE * p[3])) {
            return false;
        }
    }
    return true;
}

static int longer_direction(const cast *task, const double *net) {
    const size_t row = (size_t)task->degrees[1] + 1, strides[2] = {4 * row, 4};
    double steps[2] = {0};
    for (size_t i = 0; i < task->count; i++) {
        const bool has_next[2] = {i + row < task->count, (i + 1) % row != 0};
        for (int d = 0; d < 2; d++) {
            if (has_next[d]) {
                const double *a = net + 4 * i, *b = a + strides[d];
                steps[d] = kwi_max(steps[d], fabs(b[0] - a[0]) + fabs(b[1] - a[1]));
            }
        }
    }
    return steps[1] * task->degrees[1] > steps[0] * task->degrees[0];
}

static double middle_of(const double side[2]) {
    return side[0] / 2 + side[1] / 2;
}

static void offer_hit(cast *task, kwi_region part) {
    const double at[2] = {middle_of(part.sides[0]), middle_of(part.sides[1])};
    double point[4] = {0, 0, 0, 1}, projected[4];
    kwi_surface_span_point(task->surface, task->spans, at, point, NULL);
    kwi_project(task->projection, point, projected);
    const double depth = projected[2] / projected[3];
    kwi_affine_apply(&task->patch->placement->map, point, point);
    if (projected[3] > 0 && depth < task->hit.depth &&
        kwi_sections_margin(task->sections, point) >= 0 &&
        kw_surface_keeps(task->surface, at[0], at[1])) {
        task->hit = (kwi_ray_hit){
            *task->patch, {at[0], at[1]}, {point[0], point[1], point[2]}, .depth = depth};
    }
}

static void search_patch(cast *task, double *net, kwi_region part, int level) {
    if (kwi_frustum_rejects(&task->frustum, net, task->count) || lies_aside(task, net, 1) ||
        lies_aside(task, net, 2)) {
        return;
    }
    const double least = least_depth(task, net);
    if (least >= task->hit.depth) {
        return;
    }
    if (is_tiny(task, net)) {
        offer_hit(task, part);
        return;
    }
    if (level == KWI_RAY_HALVINGS || task->halvings_left-- <= 0) {
        return;
    }
    const int direction = isinf(least) ? level % 2 : longer_direction(task, net);
    double *halves[2] = {task->nets->at[level + 1], net};
    kwi_region parts[2] = {part, part};
    parts[0].sides[direction][1] = parts[1].sides[direction][0] = middle_of(part.sides[direction]);
    kwi_patch_halve(task->degrees, direction, net, halves[0], 4);
    const int nearer = least_depth(task, halves[1]) < least_depth(task, halves[0]);
    search_patch(task, halves[nearer], parts[nearer], level + 1);
    search_patch(task, halves[!nearer], parts[!nearer], level + 1);
}

void kwi_ray_meet_patch(kwi_ray *ray, const kwi_placed_span *patch,
                        const kwi_projection *projection, kwi_ray_hit *hit) {
    const kwi_surface_item *item = &patch->placement->part->surfaces.items[patch->spline];
    const kw_surface *surface = &item->surface;
    cast task = {.frustum = kwi_projection_frustum(projection, SLACK),
                 .sections = &ray->sections,
                 .nets = ray->nets,
                 .hit = *hit,
                 .patch = patch,
                 .projection = projection,
                 .surface = surface,
                 .degrees = {surface->bases[0].degree, surface->bases[1].degree},
                 .halvings_left = HALVINGS_PER_PATCH};
    const kwi_region part = kwi_indexed_patch(item, patch->span, task.spans);
    task.count = kwi_patch_point_count(task.degrees);
    ray->patches_tested++;

    double *net = task.nets->at[0];
    kwi_surface_span_net(surface, task.spans, (const double[3]){0}, net);
    for (size_t i = 0; i < task.count; i++) {
        kwi_project(projection, net + 4 * i, net + 4 * i);
    }
    kwi_spans_to_patch(surface, task.spans, part, net, 4);
    search_patch(&task, net, part, 0);
    *hit = task.hit;
}

bool kwi_ray_stops_at(const kwi_ray *ray, const kwi_placement *placement, size_t surface) {
    const kwi_surface_item *item = &placement->part->surfaces.items[surface];
    const kwi_appearance appearance = placement->appearance;
    return ray->target == KWI_RAY_OPAQUE
               ? !kwi_placed_is_translucent(item, appearance)
               : kwi_placed_has_contours(item, appearance) &&
                     (ray->target == KWI_RAY_VISIBLE || appearance.transparency == 0);
}

typedef struct surface_search {
    kwi_ray *ray;
    kwi_ray_hit hit;
} surface_search;

static void test_patch(void *user, const kwi_placed_span *patch, const kwi_projection *projection) {
    surface_search *search = user;
    if (kwi_ray_stops_at(search->ray, patch->placement, patch->spline)) {
        kwi_ray_meet_patch(search->ray, patch, projection, &search->hit);
    }
}

kwi_ray_hit kwi_cast_ray(kwi_ray *ray) {
    surface_search search = {ray, {.depth = INFINITY}};
    kwi_scene_index_search(ray->index, KW_SURFACE, &ray->projection, KWI_RAY_MARGIN, test_patch,
                           &search);
    return search.hit;
}
