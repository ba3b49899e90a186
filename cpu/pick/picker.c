/* Finds the point of a scene that is nearest to a pixel. */
#include <knotwork/pick.h>

#include "cpu/base/sized.h"
#include "cpu/pick/caps.h"
#include "cpu/pick/fills.h"
#include "cpu/pick/nearest.h"

#include <assert.h>

/* In pixels. Curves whose distances differ by less than a tie are equally near. A curve is still on
 * a surface at the skin's depth under it, which is about the depth bias that it is drawn with. */
#define TIE (4 * KWI_NEAREST_TOLERANCE)
#define SKIN 0.7

struct kw_picker {
    const kw_scene *scene;
    kwi_scene_index index;
    kwi_ray_nets *nets;                   /* made when the scene first has a surface */
    kw_object_id path[KW_MAX_PART_DEPTH]; /* of the latest pick */
    kw_pick_filter_fn *filter;
    void *filter_user;
};

typedef struct pick_search {
    kw_picker *picker;
    kwi_projection projection; /* with the pixel at its centre */
    double radius;
    kw_pick best;
    kwi_placed_span current, best_span;
    kw_place place;                       /* on the spline in hand, but for u */
    const kw_curve *curve;                /* in hand: the spline, or a part of its outline */
    KWI_ARRAY(kwi_placed_span) lettering; /* the fills with is_ink that are near */
} pick_search;

static kwi_ray_hit cast_ray(pick_search *task, const kwi_projection *through,
                            kwi_ray_target target) {
    kw_picker *picker = task->picker;
    kwi_ray ray = {&picker->index, picker->nets, *through,
                   kwi_sections_in_scene(picker->scene, through), .target = target};
    kwi_ray_hit hit = kwi_cast_ray(&ray);
    if (target == KWI_RAY_OPAQUE) {
        /* Such a ray is aimed at a curve. On an edge, it could not tell which face it leaves by. */
        ray.projection = kwi_projection_tile(through, 0.043, 0.026, 0, 0);
    }
    kwi_ray_meet_caps(&ray, picker->scene, &hit);
    task->best.patches_tested += ray.patches_tested;
    return hit;
}

/* Whether a point of the scene is cut away, or has an opaque surface or cap before it. */
static bool is_occluded(pick_search *task, const double point[4]) {
    const kwi_sections sections = kwi_sections_in_scene(task->picker->scene, &task->projection);
    if (kwi_sections_margin(&sections, point) < 0) {
        return true;
    }
    if (!task->picker->nets) {
        return false;
    }
    double seen[4];
    kwi_project(&task->projection, point, seen);
    const kwi_projection through =
        kwi_projection_tile(&task->projection, seen[0] / seen[3], seen[1] / seen[3], 0, 0);
    const kwi_ray_hit hit = cast_ray(task, &through, KWI_RAY_OPAQUE);
    const double pixel = seen[3] / kwi_length3(through.rows[0]);
    return hit.depth < seen[2] / seen[3] && kwi_distance3(hit.point, point) > SKIN * pixel;
}

typedef struct fill_search {
    pick_search *task;
    bool only_opaque;
    bool found;
    kw_spline_kind kind; /* of `top` */
    kwi_placed_span top; /* only fills over it count; its placement is NULL if all do */
    double point[4];
} fill_search;

static void test_fill(void *user, const kwi_placed_span *span, const kwi_projection *projection) {
    fill_search *search = user;
    pick_search *task = search->task;
    const kw_fill fill = kwi_fill_as_drawn(&span->placement->part->fills.items[span->spline],
                                           span->placement->appearance);
    double point[4] = {0, 0, 0, 1};
    if ((!search->only_opaque || (!fill.hatches && fill.color.a == 255)) && fill.color.a > 0 &&
        (!search->top.placement || kwi_compare_drawing_order(&task->picker->index, KW_FILL, span,
                                                             search->kind, &search->top) > 0) &&
        kwi_fill_is_hit(span, projection, point) && !is_occluded(task, point)) {
        search->found = true;
        search->kind = KW_FILL;
        search->top = *span;
        memcpy(search->point, point, sizeof point);
    }
}

/* Whether an opaque fill is drawn over a point of the spline in hand. */
static bool is_painted_over(pick_search *task, const double point[4]) {
    if (kw_scene_placed_count(task->picker->scene, KW_FILL) == 0) {
        return false;
    }
    double seen[4];
    kwi_project(&task->projection, point, seen);
    const kwi_projection through =
        kwi_projection_tile(&task->projection, seen[0] / seen[3], seen[1] / seen[3], 0, 0);
    fill_search search = {task, true, .kind = task->place.kind, .top = task->current};
    kwi_scene_index_search(&task->picker->index, KW_FILL, &through, 0, test_fill, &search);
    return search.found;
}

static bool accept_point(void *user, double u, double distance) {
    pick_search *task = user;
    const kwi_placed_span *span = &task->current;
    double point[4] = {0, 0, 0, 1};
    kwi_curve_span_point(task->curve, span->span, u, point);
    kwi_affine_apply(&span->placement->map, point, point);
    if (is_occluded(task, point) || is_painted_over(task, point)) {
        return false;
    }
    task->best.found = true;
    task->best.distance = distance;
    task->best.place = task->place;
    task->best.place.u = u;
    memcpy(task->best.point, point, sizeof task->best.point);
    task->best_span = *span;
    return true;
}

static void search_span(pick_search *task, const kwi_projection *projection, const double part[2]) {
    const double limit = task->best.found
                             ? task->best.distance +
                                   TIE * kwi_compare_drawing_order(
                                             &task->picker->index, task->place.kind, &task->current,
                                             task->best.place.kind, &task->best_span)
                             : INFINITY;
    kwi_nearest_search search = {projection, task->radius, limit, accept_point, task};
    task->best.segments_tested++;
    kwi_find_nearest(&search, task->curve, task->current.span, part);
}

static void test_span(void *user, const kwi_placed_span *span, const kwi_projection *projection) {
    pick_search *task = user;
    const kwi_curve_item *item = &span->placement->part->curves.items[span->spline];
    double part[2];
    kwi_span_part(kwi_curve_basis(&item->curve), span->span, item->range, part);
    task->current = *span;
    task->place = (kw_place){.kind = KW_CURVE};
    task->curve = &item->curve;
    search_span(task, projection, part);
}

static void note_lettering(void *user, const kwi_placed_span *span,
                           const kwi_projection *projection) {
    pick_search *task = user;
    (void)projection;
    if (span->placement->part->fills.items[span->spline].fill.is_ink) {
        task->picker->index.out_of_memory |= !KWI_PUSH(task->lettering, *span);
    }
}

/* Lettering is as hard to hit as a curve, so its outlines compete with the curves. It is listed
 * first, since testing a point searches the fills again. */
static void pick_lettering(pick_search *task) {
    kwi_scene_index_search(&task->picker->index, KW_FILL, &task->projection, task->radius + TIE,
                           note_lettering, task);
    for (size_t i = 0; i < task->lettering.count; i++) {
        kwi_placed_span *span = &task->current;
        *span = task->lettering.items[i];
        const kwi_fill_item *item = &span->placement->part->fills.items[span->spline];
        kwi_projection from_part = task->projection;
        for (int row = 0; row < 4; row++) {
            kwi_affine_pull_back(&span->placement->map, from_part.rows[row], from_part.rows[row]);
        }
        for (size_t k = 0; k < item->curve_count; k++) {
            const double *knots = item->curves[k].data;
            task->curve = &item->curves[k];
            task->place = (kw_place){.kind = KW_FILL, .v = (double)k};
            for (span->span = (size_t)task->curve->degree; span->span < task->curve->count;
                 span->span++) {
                if (knots[span->span] < knots[span->span + 1]) {
                    search_span(task, &from_part, knots + span->span);
                }
            }
        }
    }
    KWI_RELEASE(task->lettering);
}

/* False if no fill shows at the pixel. A mask shows, but is not picked. */
static bool pick_fill(pick_search *task) {
    fill_search search = {.task = task};
    kwi_scene_index_search(&task->picker->index, KW_FILL, &task->projection, 0, test_fill, &search);
    if (search.found && !search.top.placement->part->fills.items[search.top.spline].fill.is_mask) {
        task->best.found = true;
        task->best.place = (kw_place){.kind = KW_FILL};
        memcpy(task->best.point, search.point, sizeof task->best.point);
        task->best_span = search.top;
    }
    return search.found;
}

static void pick_surface(pick_search *task) {
    kwi_ray_hit hit = cast_ray(task, &task->projection, KWI_RAY_UNGHOSTED);
    if (hit.depth == INFINITY && task->picker->scene->held.count > 0) {
        hit = cast_ray(task, &task->projection, KWI_RAY_VISIBLE);
    }
    if (hit.depth < INFINITY) {
        task->best.on_cap = hit.on_cap;
        task->best.found = true;
        task->best.place = (kw_place){.kind = KW_SURFACE, .u = hit.at[0], .v = hit.at[1]};
        memcpy(task->best.point, hit.point, sizeof hit.point);
        task->best_span = hit.patch;
    }
}

static void name_spline(kw_picker *picker, const kwi_placed_span *span, kw_pick *pick) {
    kwi_placements_number(&picker->index.placements);
    pick->place.index = span->placement->first[pick->place.kind] + span->spline;
    pick->part = span->placement->part;
    pick->index_in_part = span->spline;
    const kwi_placement *list = picker->index.placements.list.items;
    kw_object_id *outermost = picker->path + KW_MAX_PART_DEPTH;
    for (const kwi_placement *at = span->placement; at != list; at = &list[at->parent]) {
        assert(pick->depth < KW_MAX_PART_DEPTH);
        *--outermost = kwi_object_id(picker->scene, at->object);
        pick->depth++;
    }
    pick->path = pick->depth ? outermost : NULL;
    pick->object = pick->depth ? outermost[pick->depth - 1] : 0;
}

static bool passes_filter(void *user, kw_spline_kind kind, const kwi_placed_span *span) {
    kw_picker *picker = user;
    kw_pick spline = {.size = sizeof spline, .place.kind = kind};
    name_spline(picker, span, &spline);
    return picker->filter(picker->filter_user, &spline);
}

void kw_picker_set_filter(kw_picker *picker, kw_pick_filter_fn *filter, void *user) {
    picker->filter = filter;
    picker->filter_user = user;
    picker->index.admits = filter ? passes_filter : NULL;
    picker->index.user = picker;
}

static kw_status follow(kw_picker *picker, kw_error *error) {
    if (!picker->nets && kw_scene_placed_count(picker->scene, KW_SURFACE) > 0) {
        picker->nets = malloc(sizeof *picker->nets);
        if (!picker->nets) {
            return KWI_NO_MEMORY(error);
        }
    }
    return kwi_scene_index_follow(&picker->index, picker->scene, error);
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

    pick_search task = {picker, kwi_projection_tile(&whole, x, y, 0, 0), .radius = radius};
    kw_pick *best = &task.best;
    kwi_scene_index_search(&picker->index, KW_CURVE, &task.projection, radius + TIE, test_span,
                           &task);
    /* A program that was built before there were fills knows no such kind. */
    const bool takes_fills =
        pick->size > offsetof(kw_pick, part) && kw_scene_placed_count(picker->scene, KW_FILL) > 0;
    if (takes_fills) {
        pick_lettering(&task);
    }
    if (!best->found && !(takes_fills && pick_fill(&task))) {
        pick_surface(&task);
    }
    if (picker->index.out_of_memory) {
        return KWI_NO_MEMORY(error);
    }
    if (best->found) {
        double pixel[2];
        kw_view_project(view, best->point, pixel);
        best->place.x = pixel[0];
        best->place.y = pixel[1];
        name_spline(picker, &task.best_span, best);
    }
    KWI_WRITE_SIZED(pick, best);
    return KW_OK;
}

kw_status kw_picker_is_hidden(kw_picker *picker, const kw_view *view, const double point[3],
                              bool *hidden, kw_error *error) {
    pick_search task = {.picker = picker};
    const double given[4] = {point[0], point[1], point[2], 1};
    *hidden = false;
    if (!isfinite(kwi_length3(point))) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the point is not finite");
    }
    KWI_TRY(kwi_projection_from_view(view, &task.projection, error));
    KWI_TRY(follow(picker, error));
    task.projection.width = task.projection.height = 0; /* as a pick's, around the middle */
    *hidden = kwi_dot4(task.projection.rows[3], given) > 0 && is_occluded(&task, given);
    return picker->index.out_of_memory ? KWI_NO_MEMORY(error) : KW_OK;
}

kw_status kw_picker_create(const kw_scene *scene, kw_picker **picker, kw_error *error) {
    *picker = calloc(1, sizeof **picker);
    if (!*picker) {
        return KWI_NO_MEMORY(error);
    }
    (*picker)->scene = scene;
    const kw_status status = follow(*picker, error);
    if (status != KW_OK) {
        kw_picker_destroy(*picker);
        *picker = NULL;
    }
    return status;
}

void kw_picker_destroy(kw_picker *picker) {
    if (picker) {
        kwi_scene_index_free(&picker->index);
        free(picker->nets);
        free(picker);
    }
}
