/* The scene to play with when there is no file: one curve of each kind. */
#include "viewer/editor/state.h"

#include <knotwork/make.h>

#include <math.h>

#define TURN 6.283185307179586

static kw_status add(kw_scene *scene, kw_curve *curve, const char *name, size_t color,
                     kw_error *error) {
    const kw_curve_style style = {.size = sizeof style,
                                  .name = name,
                                  .has_color = true,
                                  .color = markers_color(color),
                                  .width = 3};
    const kw_status status = kw_scene_add_curve(scene, curve, &style, error);
    kw_curve_destroy(curve);
    return status;
}

static kw_status add_spline(kw_scene *scene, kw_curve_desc desc, const char *name, size_t color,
                            kw_error *error) {
    kw_curve *curve = NULL;
    desc.size = sizeof desc;
    TRY_STATUS(kw_curve_create(&desc, &curve, error));
    return add(scene, curve, name, color, error);
}

static kw_status add_loops(kw_scene *scene, kw_error *error) {
    double trefoil[9][3], flower[12][3];
    for (int i = 0; i < 9; i++) {
        const double t = TURN * i / 9;
        trefoil[i][0] = 0.95 * (sin(t) + 2.6 * sin(2 * t));
        trefoil[i][1] = 0.95 * (cos(t) - 2.6 * cos(2 * t)) + 2.3;
        trefoil[i][2] = -1.6 * sin(3 * t);
    }
    for (int i = 0; i < 12; i++) {
        const double radius = i % 2 ? 0.7 : 2.9;
        flower[i][0] = radius * sin(TURN * i / 12) - 6;
        flower[i][1] = radius * cos(TURN * i / 12) + 2;
        flower[i][2] = 0;
    }
    kw_curve_desc loop = {
        .point_count = 9, .points = (double *)trefoil, .knots.kind = KW_KNOTS_PERIODIC};
    TRY_STATUS(add_spline(scene, loop, "trefoil", 5, error));
    loop.point_count = 12;
    loop.points = (double *)flower;
    TRY_STATUS(add_spline(scene, loop, "flower", 0, error));
    kw_curve *circle = NULL;
    TRY_STATUS(kw_curve_make_arc((double[3]){-6, 2, 0}, 1.05, 0, 360, &circle, error));
    return add(scene, circle, "circle", 1, error);
}

/* One polygon, and three weights of its middle point. */
static kw_status add_conics(kw_scene *scene, kw_error *error) {
    static const char *const names[] = {"ellipse", "parabola", "hyperbola"};
    static const double points[] = {4, 0, 6, 5.2, 8, 0}, weights[] = {0.4, 1, 3};
    for (size_t i = 0; i < 3; i++) {
        const kw_curve_desc desc = {.dimension = 2,
                                    .point_count = 3,
                                    .points = points,
                                    .weights = (double[]){1, weights[i], 1}};
        TRY_STATUS(add_spline(scene, desc, names[i], 1 + i, error));
    }
    return KW_OK;
}

kw_status playground_fill(kw_scene *scene, kw_error *error) {
    static const double wave[] = {-8,   -4.2, -6,   -1.3, -3.8, -3.9, 0.8, -3.9, 1.6, -1.4,
                                  -1.6, -1.4, -0.8, -3.9, 3.8,  -3.9, 6,   -1.3, 8,   -4.2};
    TRY_STATUS(add_loops(scene, error));
    TRY_STATUS(add_conics(scene, error));
    TRY_STATUS(add_spline(scene, (kw_curve_desc){.dimension = 2, .point_count = 10, .points = wave},
                          "flourish", 4, error));
    const kw_camera top = {.size = sizeof top, .has_orbit = true, .elevation = 90};
    return kw_scene_set_camera(scene, &top, error);
}
