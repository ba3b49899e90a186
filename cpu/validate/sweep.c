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

/* Spread over the scene, at parameters that steps of the golden ratio keep clear of round knots. */
static kw_status choose_target(const kw_scene *scene, size_t number, kw_place *place,
                               double point[3], kw_error *error) {
    if (scene->surfaces.count > 0 && (number != 1 || scene->curves.count == 0)) {
        *place =
            (kw_place){.kind = KW_SURFACE,
                       .index = (2 * number + 1) * scene->surfaces.count / (2 * (size_t)TARGETS)};
        return choose_on_surface(&scene->surfaces.items[place->index], number, place, point, error);
    }
    const size_t index = (2 * number + 1) * scene->curves.count / (2 * (size_t)TARGETS);
    const kwi_curve_item *item = &scene->curves.items[index];
    *place = (kw_place){
        .kind = KW_CURVE, .index = index, .u = golden_parameter(number + 1, item->range)};
    return kw_curve_evaluate(&item->curve, place->u, point, error);
}

kw_status kwi_validate_sweep(const kwi_tested_renderer *tested, const kw_camera *camera,
                             const kw_draw_options *options, kw_trial_fn *on_trial, void *user,
                             kw_error *error) {
    const kw_scene *scene = tested->scene;
    kw_camera whole;
    KWI_TRY(kwi_camera_read(camera, &whole, error));
    KWI_TRY(kw_camera_fit(&whole, scene, error));
    KWI_TRY(kwi_run_trial(tested, "whole view", &whole, options, on_trial, user, error));
    for (size_t target = 0; target < TARGETS && scene->curves.count + scene->surfaces.count > 0;
         target++) {
        kw_camera near = whole;
        kw_place place;
        KWI_TRY(choose_target(scene, target, &place, near.center, error));
        /* Below 1e-140 the square of a pixel's size nears the smallest double. */
        const double smallest = kwi_max(kw_camera_smallest_span(&near, scene), 1e-140);
        for (int power = 1; power <= DEEPEST_POWER && near.span > smallest; power++) {
            near.span = kwi_max(whole.span / pow(10, power), smallest);
            char name[96];
            snprintf(name, sizeof name, "%s %zu at %.0fx",
                     place.kind == KW_SURFACE ? "surface" : "curve", place.index,
                     whole.span / near.span);
            KWI_TRY(kwi_run_trial(tested, name, &near, options, on_trial, user, error));
        }
    }
    return KW_OK;
}
