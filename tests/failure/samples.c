/* Small splines that have one of everything that takes memory. */
#include "tests/failure/sweep.h"

kw_surface *make_trimmed_sheet(void) {
    kw_surface *sheet =
        SURFACE(.degree = {2, 1}, .point_count = {3, 2}, .weights = DOUBLES(1, 1, 2, 2, 1, 1),
                .points = DOUBLES(1, -1, 0, 1, 1, 0, 2, -1, 0.5, 2, 1, 0.5, 3, -1, 0, 3, 1, 0),
                .uv = DOUBLES(0, 0, 0, 1, 1, 0, 1, 1, 2, 0, 2, 1),
                .colors = DOUBLES(1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1, 1, 1, 0, 1, 0, 1, 1, 1, 1, 0,
                                  1, 1));
    with_loop(sheet, make_circle(0.5, 0.5, 0.55));
    return with_loop(sheet, CURVE(.degree = 1, POINTS_2D(0.4, 0.4, 0.6, 0.4, 0.5, 0.6)));
}

kw_scene *make_assembly(void) {
    kw_scene *scene = scene_of(make_arch(), NULL);
    kw_scene *peg = with_peg(add_part(scene, "peg")), *pair = add_part(scene, "pair");
    scene_take(peg, make_arch(), STYLE(.name = "handle"));
    add_object(pair, OBJECT(peg, .name = "first"));
    add_object(pair, OBJECT(peg, .matrix = {-1, 0, 0, 0, 0.5, 1, 0, 0, 0, 0, 2, 0, -3, 0, 0, 1}));
    add_object(scene, OBJECT(pair, COLORED(200, 0, 0)));
    scene_take(add_part(scene, "spare"), make_arch(), NULL);
    return scene;
}

kw_scene *make_mixed_scene(void) {
    kw_scene *scene = scene_of(make_arch(), STYLE(.name = "arch", .layer = "front", .width = 3));
    scene_take(scene, make_circle(0, 0, 1.5), STYLE(.has_range = true, .range = {0.5, 3}));
    scene_take(scene,
               CURVE(POINTS_3D(0, 0, 2, 1, 1, -1, 2, 0, 1),
                     .colors = DOUBLES(1, 0, 0, 1, 0, 1, 0, 0.5, 0, 0, 1, 1)),
               NULL);
    kw_color texels[] = {WHITE, {255, 0, 0, 255}, {0, 0, 255, 255}, WHITE};
    kw_surface *ball = make_sphere();
    kw_curve *equator = make_circle(0, 0, 1);
    assert_ok(kw_surface_add_edge(ball, equator, &last_error));
    kw_curve_destroy(equator);
    with_surface(scene, ball, SURFACE_STYLE(.name = "ball", .texture = &(kw_image){2, 2, texels}));
    return with_surface(scene, make_trimmed_sheet(), SURFACE_STYLE(.layer = "back"));
}

kw_scene *make_cutaway(void) {
    kw_scene *scene = with_sheet(scene_of(make_arch(), NULL), 1, (kw_color){0, 0, 255, 128});
    add_object(scene, OBJECT(with_surface(add_part(scene, "ball"), make_sphere(), NULL)));
    return lit_by(cut_by(scene, 0, -1, 0, 0.2), 0.5, &(kw_light){{0, 0, 1}, .diffuse = {1}});
}

kw_scene *make_drawing(void) {
    kw_scene *scene = scene_of(make_circle(0, 0, 1.5), STYLE(DASH(1, 1), .dash_fitted = true));
    kw_scene *letter = add_part(scene, "letter");
    with_fill(letter, make_circle(0, 0, 1), make_circle(0, 0, 0.5), FILL(.is_ink = true));
    with_fill(scene, make_rectangle(-2, -2, 2, 2), make_circle(0, 0, 1.2),
              FILL(.before = 1, HATCH({0}, {1, 1}, {0, 2}, DASH(1, 0.5))));
    add_object(scene, OBJECT(letter, .has_order = true, .before = 1));
    return scene;
}
