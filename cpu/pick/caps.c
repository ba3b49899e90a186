/* The point where the ray crosses a section's plane is on a solid's cap if the next face of that
 * solid along the ray faces away. */
#include "cpu/pick/caps.h"

typedef struct solid_exit {
    const kwi_placement *placement;
    const kwi_solid_face *faces; /* of its part */
    uint32_t solid;
    kwi_ray_hit hit; /* the first past the plane */
    bool faces_away;
} solid_exit;

typedef struct cap_search {
    kwi_ray past;    /* the ray from the plane on, which no section cuts */
    double point[4]; /* in the plane */
    KWI_ARRAY(solid_exit) exits;
} cap_search;

/* False if the ray runs along the plane. */
static bool find_crossing(const kwi_projection *projection, const double plane[4],
                          double point[4]) {
    const double *const rows[3] = {projection->rows[0], projection->rows[1], plane};
    double products[3][3];
    for (int i = 0; i < 3; i++) {
        kwi_cross3(rows[(i + 1) % 3], rows[(i + 2) % 3], products[i]);
    }
    const double determinant = kwi_dot3(plane, products[2]);
    for (int c = 0; c < 3; c++) {
        point[c] = -(rows[0][3] * products[0][c] + rows[1][3] * products[1][c] +
                     rows[2][3] * products[2][c]) /
                   determinant;
    }
    point[3] = 1;
    return isfinite(point[0] + point[1] + point[2]);
}

/* The projection is for the hit's part, so mirrored placements need no care. */
static bool normal_points_away(const kwi_ray_hit *hit, const kwi_projection *projection) {
    const kwi_surface_item *item = &hit->patch.placement->part->surfaces.items[hit->patch.spline];
    size_t spans[2];
    double point[3], normal[3], along[3];
    kwi_indexed_patch(item, hit->patch.span, spans);
    kwi_surface_span_point(&item->surface, spans, hit->at, point, normal);
    kwi_cross3(projection->rows[0], projection->rows[1], along);
    const double deepens =
        kwi_dot3(projection->rows[2], along) - hit->depth * kwi_dot3(projection->rows[3], along);
    return (kwi_dot3(normal, along) > 0) == (deepens > 0);
}

static bool may_hold(const kwi_solid_face *solid, const kwi_affine *map, const double point[3]) {
    const kwi_box box = kwi_affine_box(map, &solid->box);
    bool holds = true;
    for (int c = 0; c < 3; c++) {
        holds &= point[c] >= box.low[c] && point[c] <= box.high[c];
    }
    return holds;
}

/* NULL if the patch is of no solid that can have a cap at the point. */
static solid_exit *exit_for(cap_search *search, const kwi_placed_span *patch) {
    kwi_scene_index *index = search->past.index;
    const kwi_placement *placement = patch->placement;
    kwi_solid_faces *solids = &index->parts.items[placement->part->serial].solids;
    if (kwi_solid_faces_update(solids, placement->part, NULL) != KW_OK) {
        index->out_of_memory = true;
        return NULL;
    }
    const kwi_solid_face *faces = solids->faces.items;
    const uint32_t solid = faces[patch->spline].solid;
    if (solid == KWI_NO_SOLID || !kwi_ray_stops_at(&search->past, placement, solid) ||
        !may_hold(&faces[solid], &placement->map, search->point)) {
        return NULL;
    }
    for (size_t i = 0; i < search->exits.count; i++) {
        solid_exit *known = &search->exits.items[i];
        if (known->placement == placement && known->solid == solid) {
            return known;
        }
    }
    if (!KWI_PUSH(search->exits, (solid_exit){placement, faces, solid, .hit.depth = INFINITY})) {
        index->out_of_memory = true;
        return NULL;
    }
    return &search->exits.items[search->exits.count - 1];
}

static void test_patch(void *user, const kwi_placed_span *patch, const kwi_projection *projection) {
    cap_search *search = user;
    solid_exit *next = exit_for(search, patch);
    if (next) {
        const double before = next->hit.depth;
        kwi_ray_meet_patch(&search->past, patch, projection, &next->hit);
        if (next->hit.depth < before) {
            next->faces_away =
                normal_points_away(&next->hit, projection) != next->faces[patch->spline].reversed;
        }
    }
}

/* Where solids run into each other, the smallest one's cap is drawn on top. NULL if there is none.
 */
static const solid_exit *smallest_around(const cap_search *search) {
    const solid_exit *smallest = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < search->exits.count; i++) {
        const solid_exit *next = &search->exits.items[i];
        const double size = kwi_solid_size(&next->faces[next->solid], &next->placement->map);
        if (next->faces_away && size < least) {
            smallest = next;
            least = size;
        }
    }
    return smallest;
}

/* Undoes the slack, so that measurements between caps are exact. */
static void move_onto(const kw_section *section, double point[3]) {
    const double length = kwi_length3(section->normal);
    const double height = (kwi_dot3(section->normal, point) - section->offset) / length;
    for (int c = 0; c < 3; c++) {
        point[c] -= height * section->normal[c] / length;
    }
}

void kwi_ray_meet_caps(kwi_ray *ray, const kw_scene *scene, kwi_ray_hit *hit) {
    for (int i = 0; i < ray->sections.count; i++) {
        cap_search search = {.past = *ray};
        kwi_sections *others = &search.past.sections;
        memmove(others->planes[i], others->planes[--others->count], sizeof others->planes[i]);
        double seen[4];
        if (!find_crossing(&ray->projection, ray->sections.planes[i], search.point) ||
            kwi_sections_margin(others, search.point) < 0) {
            continue;
        }
        kwi_project(&ray->projection, search.point, seen);
        const double depth = seen[2] / seen[3];
        if (!(seen[3] > 0 && depth < hit->depth && depth >= ray->projection.nearest &&
              depth <= ray->projection.farthest)) {
            continue;
        }
        /* The one plane that it keeps is square to the ray, and takes away what is nearer. */
        others->count = 1;
        for (int c = 0; c < 4; c++) {
            others->planes[0][c] = ray->projection.rows[2][c] - depth * ray->projection.rows[3][c];
        }
        search.past.projection.farthest = INFINITY;
        kwi_scene_index_search(ray->index, KW_SURFACE, &search.past.projection, KWI_RAY_MARGIN,
                               test_patch, &search);
        ray->patches_tested = search.past.patches_tested;
        const solid_exit *found = smallest_around(&search);
        if (found) {
            *hit = (kwi_ray_hit){found->hit.patch,
                                 {found->hit.at[0], found->hit.at[1]},
                                 {search.point[0], search.point[1], search.point[2]},
                                 depth,
                                 true};
            move_onto(&scene->sections[i], hit->point);
        }
        KWI_RELEASE(search.exits);
    }
}
