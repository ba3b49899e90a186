/* A ladder of zooms on points of a scene's splines. */
#include "cpu/scene/camera.h"
#include "cpu/scene/scene.h"
#include "cpu/validate/validate.h"

#include <stdio.h>

enum {
    TARGETS = 3,
    DEEPEST_POWER = 9 /* of ten: where KW_SMALLEST_PIXEL stops a view of 1,000 pixels */
};

kw_status kwi_run_trial(const kwi_tested_renderer *tested, const char *name,
                        const kw_camera *camera, const kw_draw_options *options,
                        kw_trial_fn *on_trial, void *user, kw_error *error) {
    kw_view view = KW_VIEW_INIT;
    kw_report report = KW_REPORT_INIT;
    KWI_TRY(kw_camera_view(camera, &view, error));
    KWI_TRY(kwi_validate(tested, &view, options, NULL, &report, error));
    if (!on_trial(user, &(kw_trial){name, tested->scene, camera, &report})) {
        return KWI_FAIL(error, KW_ERROR_CANCELLED, "stopped after \"%s\"", name);
    }
    return KW_OK;
}

static double golden_parameter(size_t step, const double range[2]) {
    return range[0] + fmod(0.6180339887498949 * (double)step, 1) * (range[1] - range[0]);
}

/* The last target is on a trim loop, if there is one in the range; the others are on a kept part.
 */
static kw_status choose_on_surface(const kwi_surface_item *item, size_t number, kw_place *place,
                                   double point[3], kw_error *error) {
    const kw_surface *surface = &item->surface;
    const double(*range)[2] = item->style.range;
    double at[3] = {0};
    bool found = false;
    if (number == TARGETS - 1 && surface->trims.count > 0) {
        const kw_curve *trim = &surface->trims.items[surface->trims.count - 1];
        double domain[2];
        kw_curve_domain(trim, domain);
        KWI_TRY(kw_curve_evaluate(trim, golden_parameter(1, domain), at, error));
        found = at[0] >= range[0][0] && at[0] <= range[0][1] && at[1] >= range[1][0] &&
                at[1] <= range[1][1];
    }
    for (size_t step = number + 1; !found && step < 100; step++) {
        at[0] = golden_parameter(step, range[0]);
        at[1] = golden_parameter(step * step + 1, range[1]);
        found = kw_surface_keeps(surface, at[0], at[1]);
    }
    place->u = at[0];
    place->v = at[1];
    return kw_surface_evaluate(surface, at[0], at[1], point, NULL, error);
}

/* Counts the placed splines that are not hidden, and finds the one that is `wanted` among them. */
typedef struct spline_search {
    kw_spline_kind kind;
    size_t wanted, counted;
    kw_placement placement;
    size_t index; /* in its part */
} spline_search;

static bool count_splines(void *user, const kw_placement *placement) {
    spline_search *search = user;
    const kw_scene *part = placement->part;
    if (placement->hidden) {
        return false;
    }
    if (search->wanted >= search->counted) {
        search->placement = *placement;
        search->index = search->wanted - search->counted;
    }
    search->counted += kwi_own_count(part, search->kind);
    return true;
}

static spline_search find_shown(const kw_scene *scene, kw_spline_kind kind, size_t wanted) {
    spline_search search = {.kind = kind, .wanted = wanted};
    kw_scene_visit(scene, count_splines, &search);
    return search;
}

/* Spread over the scene, at parameters that steps of the golden ratio keep clear of round knots. */
static kw_status choose_target(const kw_scene *scene, const size_t shown[KWI_KINDS], size_t number,
                               kw_place *place, double point[3], kw_error *error) {
    kw_spline_kind kind =
        shown[KW_SURFACE] > 0 && (number != 1 || shown[KW_CURVE] == 0) ? KW_SURFACE : KW_CURVE;
    kind = shown[KW_FILL] > 0 && (number == 0 || shown[kind] == 0) ? KW_FILL : kind;
    const spline_search found =
        find_shown(scene, kind, (2 * number + 1) * shown[kind] / (2 * (size_t)TARGETS));
    const kw_scene *part = found.placement.part;
    *place = (kw_place){.kind = kind, .index = found.placement.first[kind] + found.index};
    if (kind == KW_SURFACE) {
        KWI_TRY(choose_on_surface(&part->surfaces.items[found.index], number, place, point, error));
    } else if (kind == KW_FILL) {
        const kw_curve *curve = part->fills.items[found.index].curves;
        double domain[2];
        kw_curve_domain(curve, domain);
        place->u = golden_parameter(number + 1, domain);
        KWI_TRY(kw_curve_evaluate(curve, place->u, point, error));
    } else {
        const kwi_curve_item *item = &part->curves.items[found.index];
        place->u = golden_parameter(number + 1, item->range);
        KWI_TRY(kw_curve_evaluate(&item->curve, place->u, point, error));
    }
    const kwi_affine map = kwi_affine_of_matrix(found.placement.matrix);
    kwi_affine_apply(&map, point, point);
    return KW_OK;
}

kw_status kwi_validate_sweep(const kwi_tested_renderer *tested, const kw_camera *camera,
                             const kw_draw_options *options, kw_trial_fn *on_trial, void *user,
                             kw_error *error) {
    const kw_scene *scene = tested->scene;
    kw_camera whole;
    KWI_TRY(kwi_camera_read(camera, &whole, error));
    KWI_TRY(kw_camera_fit(&whole, scene, error));
    KWI_TRY(kwi_run_trial(tested, "whole view", &whole, options, on_trial, user, error));
    const size_t shown[KWI_KINDS] = {find_shown(scene, KW_CURVE, 0).counted,
                                     find_shown(scene, KW_SURFACE, 0).counted,
                                     find_shown(scene, KW_FILL, 0).counted};
    for (size_t target = 0;
         target < TARGETS && shown[KW_CURVE] + shown[KW_SURFACE] + shown[KW_FILL] > 0; target++) {
        kw_camera near = whole;
        kw_place place;
        KWI_TRY(choose_target(scene, shown, target, &place, near.center, error));
        /* Below 1e-140 the square of a pixel's size nears the smallest double. */
        const double smallest = kwi_max(kw_camera_smallest_span(&near, scene), 1e-140);
        for (int power = 1; power <= DEEPEST_POWER && near.span > smallest; power++) {
            near.span = kwi_max(whole.span / pow(10, power), smallest);
            char name[96];
            snprintf(name, sizeof name, "%s %zu at %.0fx",
                     place.kind == KW_SURFACE ? "surface"
                     : place.kind == KW_FILL  ? "fill"
                                              : "curve",
                     place.index, whole.span / near.span);
            KWI_TRY(kwi_run_trial(tested, name, &near, options, on_trial, user, error));
        }
    }
    return KW_OK;
}
