/* Finds the point of a scene that is nearest to a pixel. */
#include <knotwork/pick.h>

#include "cpu/base/sized.h"
#include "cpu/pick/nearest.h"
#include "cpu/pick/ray.h"

#include <string.h>

#define TIE                                                                                        \
    (4 * KWI_NEAREST_TOLERANCE) /* curves whose distances differ by less are equally near          \
                                 */
#define SKIN 2.0                /* a curve this many pixels deep under a surface is still on it */

struct kw_picker {
    const kw_scene *scene;
    kwi_span_index curves, surfaces;
    kwi_ray_nets *nets; /* made when the scene first has a surface */
};

typedef struct pick_search {
    const kw_picker *picker;
    const kw_scene *scene;
    kwi_projection projection; /* with the pixel at its centre */
    double radius;
    kw_pick best;
    size_t curve, span, best_span;
} pick_search;

static kwi_ray_hit cast_ray(pick_search *task, const kwi_projection *through) {
    const kw_picker *picker = task->picker;
    const kwi_ray_hit hit = kwi_cast_ray(task->scene, &picker->surfaces, through, picker->nets);
    task->best.patches_tested += hit.patches_tested;
    return hit;
}

/* Whether a surface lies before the point at u of the span being processed. */
static bool is_hidden(pick_search *task, double u) {
    if (task->scene->surfaces.count == 0) {
        return false;
    }
    double point[4] = {0, 0, 0, 1}, seen[4];
    kwi_curve_span_point(kw_scene_curve(task->scene, task->curve), task->span, u, point);
    kwi_project(&task->projection, point, seen);
    const kwi_projection through =
        kwi_projection_tile(&task->projection, seen[0] / seen[3], seen[1] / seen[3], 0, 0);
    const kwi_ray_hit hit = cast_ray(task, &through);
    const double pixel = seen[3] / sqrt(kwi_dot3(through.rows[0], through.rows[0]));
    return hit.depth < seen[2] / seen[3] && kwi_distance3(hit.point, point) > SKIN * pixel;
}

static bool accept_point(void *user, double u, double distance) {
    pick_search *task = user;
    if (is_hidden(task, u)) {
        return false;
    }
    task->best.found = true;
    task->best.distance = distance;
    task->best.place = (kw_place){.kind = KW_CURVE, .index = task->curve, .u = u};
    task->best_span = task->span;
    return true;
}

static void test_span(void *user, size_t curve, size_t span) {
    pick_search *task = user;
    const kwi_curve_item *item = &task->scene->curves.items[curve];
    const kw_pick *best = &task->best;
    double part[2];
    if (kwi_span_part(kwi_curve_basis(&item->curve), span, item->range, part)) {
        const double lead = curve == best->place.index ? 0 : curve > best->place.index ? TIE : -TIE;
        kwi_nearest_search search = {&task->projection, task->radius,
                                     best->found ? best->distance + lead : INFINITY, accept_point,
                                     task};
        task->curve = curve;
        task->span = span;
        task->best.segments_tested++;
        kwi_find_nearest(&search, &item->curve, span, part);
    }
}

static void pick_surface(pick_search *task) {
    const kwi_ray_hit hit = cast_ray(task, &task->projection);
    if (hit.found) {
        task->best.found = true;
        task->best.place =
            (kw_place){.kind = KW_SURFACE, .index = hit.surface, .u = hit.at[0], .v = hit.at[1]};
        memcpy(task->best.point, hit.point, sizeof hit.point);
    }
}

static kw_status follow(kw_picker *picker, kw_error *error) {
    if (!picker->nets && picker->scene->surfaces.count > 0) {
        picker->nets = malloc(sizeof *picker->nets);
        if (!picker->nets) {
            return KWI_NO_MEMORY(error);
        }
    }
    KWI_TRY(kwi_span_index_follow(&picker->curves, picker->scene, error));
    return kwi_span_index_follow(&picker->surfaces, picker->scene, error);
}

kw_status kw_picker_pick(kw_picker *picker, const kw_view *view, double x, double y, double radius,
                         kw_pick *pick, kw_error *error) {
    if (!(isfinite(x) && isfinite(y) && radius >= 0 && radius <= KW_MAX_IMAGE_SIDE)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "cannot pick within %s pixels of (%s, %s)",
                        KWI_NUMBER(radius), KWI_NUMBER(x), KWI_NUMBER(y));
    }
    KWI_TRY(kwi_check_size(pick->size, error));
    kwi_projection whole;
    KWI_TRY(kwi_projection_from_view(view, &whole, error));
    KWI_TRY(follow(picker, error));
    pick_search task = {.picker = picker,
                        .scene = picker->scene,
                        .projection = kwi_projection_tile(&whole, x, y, 0, 0),
                        .radius = radius};
    const kwi_frustum frustum = kwi_projection_world_frustum(&task.projection, radius + TIE);
    kwi_span_index_search(&picker->curves, &frustum, test_span, &task);
    kw_pick *best = &task.best;
    if (best->found) {
        kwi_curve_span_point(kw_scene_curve(picker->scene, best->place.index), task.best_span,
                             best->place.u, best->point);
    } else {
        pick_surface(&task);
    }
    if (best->found) {
        double pixel[2];
        kw_view_project(view, best->point, pixel);
        best->place.x = pixel[0];
        best->place.y = pixel[1];
    }
    KWI_WRITE_SIZED(pick, best);
    return KW_OK;
}

kw_status kw_picker_create(const kw_scene *scene, kw_picker **picker, kw_error *error) {
    *picker = calloc(1, sizeof **picker);
    if (!*picker) {
        return KWI_NO_MEMORY(error);
    }
    (*picker)->scene = scene;
    (*picker)->surfaces.kind = KW_SURFACE;
    const kw_status status = follow(*picker, error);
    if (status != KW_OK) {
        kw_picker_destroy(*picker);
        *picker = NULL;
    }
    return status;
}

void kw_picker_destroy(kw_picker *picker) {
    if (picker) {
        kwi_span_index_free(&picker->curves);
        kwi_span_index_free(&picker->surfaces);
        free(picker->nets);
        free(picker);
    }
}
