/* Surfaces for tests. */
#include "tests/support/support.h"

#include <knotwork/reshape.h>

kw_surface *make_surface(const kw_surface_desc *desc) {
    kw_surface *surface = NULL;
    assert_ok(kw_surface_create(desc, &surface, &last_error));
    return surface;
}

kw_surface *make_sphere(void) {
    static const double ring[9][2] = {{1, 0},   {1, 1},  {0, 1},  {-1, 1}, {-1, 0},
                                      {-1, -1}, {0, -1}, {1, -1}, {1, 0}};
    double points[9][5][3], weights[9][5];
    for (int i = 0; i < 9; i++) {
        for (int j = 0; j < 5; j++) {
            const double *profile = ring[(j + 6) % 8];
            memcpy(points[i][j],
                   DOUBLES(ring[i][0] * profile[0], ring[i][1] * profile[0], profile[1]),
                   sizeof points[i][j]);
            weights[i][j] = (i % 2 ? sqrt(0.5) : 1) * (j % 2 ? sqrt(0.5) : 1);
        }
    }
    return SURFACE(.degree = {2, 2}, .point_count = {9, 5}, .points = (double *)points,
                   .weights = (double *)weights,
                   .knots = {{.values = DOUBLES(0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4), .count = 12},
                             {.values = DOUBLES(0, 0, 0, 1, 1, 2, 2, 2), .count = 8}});
}

kw_surface *make_square(double z) {
    return SURFACE(.point_count = {2, 2},
                   .points = DOUBLES(-1, -1, z, -1, 1, z, 1, -1, z, 1, 1, z));
}

kw_surface *with_loop(kw_surface *surface, kw_curve *loop) {
    assert_ok(kw_surface_add_loop(surface, (const kw_curve *[]){loop}, 1, &last_error));
    kw_curve_destroy(loop);
    return surface;
}

kw_scene *with_surface(kw_scene *scene, kw_surface *surface, const kw_surface_style *style) {
    if (!scene) {
        assert_ok(kw_scene_create(&scene, &last_error));
    }
    assert_ok(kw_scene_add_surface(scene, surface, style, &last_error));
    kw_surface_destroy(surface);
    return scene;
}

kw_scene *with_box(kw_scene *scene, const double low[3], const double high[3]) {
    for (int face = 0; face < 6; face++) {
        const int across = face % 3, far = face / 3;
        const int u = (across + 2 - far) % 3, v = (across + 1 + far) % 3;
        double points[4][3];
        for (int i = 0; i < 4; i++) {
            points[i][across] = (far ? high : low)[across];
            points[i][u] = (i / 2 ? high : low)[u];
            points[i][v] = (i % 2 ? high : low)[v];
        }
        scene =
            with_surface(scene, SURFACE(.point_count = {2, 2}, .points = (double *)points), NULL);
    }
    return scene;
}

kw_scene *with_peg(kw_scene *scene) {
    kw_curve *circle = make_circle(0, 0, 1);
    kw_curve_desc ring = KW_CURVE_DESC_INIT;
    kw_curve_describe(circle, &ring);
    double points[18][3], weights[18];
    for (size_t i = 0; i < 18; i++) {
        memcpy(points[i], ring.points + 3 * (i / 2), sizeof points[i]);
        points[i][2] = i % 2 ? 2 + points[i][0] : 0;
        weights[i] = ring.weights[i / 2];
    }
    scene =
        with_surface(scene,
                     SURFACE(.degree = {2, 1}, .point_count = {9, 2}, .points = (double *)points,
                             .weights = weights, .knots = {ring.knots}),
                     NULL);
    kw_curve_destroy(circle);
    circle = make_circle(0, 0, 1);
    assert_ok(kw_curve_transform(
        circle, DOUBLES(0.3, 0.4, 0, 0, -0.4, 0.3, 0, 0, 0, 0, 1, 0, 0.5, 0.5, 0, 1), &last_error));
    with_surface(scene, with_loop(make_square(0), circle), NULL);
    kw_surface *top =
        SURFACE(.point_count = {2, 2}, .points = DOUBLES(-2, -2, 0, 2, -2, 4, -2, 2, 0, 2, 2, 4));
    return with_surface(scene, with_loop(top, make_circle(0.5, 0.5, 0.25)), NULL);
}

kw_surface *random_surface(random_source *random, int degree_u, int degree_v, unsigned traits) {
    const size_t rows = (size_t)degree_u + 3, columns = (size_t)degree_v + 4;
    double points[28 * 29][3], weights[28 * 29];
    for (size_t i = 0; i < rows * columns; i++) {
        const size_t row = i / columns;
        points[i][0] = 2 * (double)row / (double)(rows - 1) - 1;
        points[i][1] = 2 * (double)(i % columns) / (double)(columns - 1) - 1;
        points[i][2] = random_below(random, 3) ? 0 : random_between(random, -0.5, 0.5);
        weights[i] = exp(random_between(random, -0.7, 0.7));
    }
    const kw_knots knots = {.kind = traits & UNCLAMPED ? KW_KNOTS_UNIFORM : KW_KNOTS_CLAMPED};
    return SURFACE(.degree = {degree_u, degree_v}, .point_count = {rows, columns},
                   .points = (double *)points, .weights = traits & RATIONAL ? weights : NULL,
                   .knots = {knots, knots});
}
