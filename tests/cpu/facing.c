/* Edges at which both faces of a solid turn away: against the normals' formulas. */
#include "tests/support/support.h"

#include "cpu/raster/rasterizer.h"

#include <knotwork/guides.h>

static bool is_shown(const kwi_stretches *shown, double u) {
    bool found = false;
    for (size_t i = 0; i < shown->count; i += 2) {
        found |= u >= shown->items[i] && u <= shown->items[i + 1];
    }
    return found;
}

/* The sine of the angle by which the better of the two faces at a rim of the peg is seen. */
static double facing_of_rim(const double point[3], const double eye[4]) {
    const double wall[3] = {point[0], point[1], 0}, floor[3] = {0, 0, -1},
                 roof[3] = {-sqrt(0.5), 0, sqrt(0.5)};
    double sight[3];
    for (int c = 0; c < 3; c++) {
        sight[c] = eye[c] - eye[3] * point[c];
    }
    kwi_normalize3(sight);
    return fmax(kwi_dot3(wall, sight), kwi_dot3(point[2] < 0.5 ? floor : roof, sight));
}

TEST(a_rim_is_left_out_where_its_faces_turn_away_and_nowhere_else) {
    random_source random = {6};
    kw_scene *scene = with_peg(NULL);
    assert_ok(kw_scene_add_guides(scene, scene, KW_GUIDE_EDGES, &last_error));
    kwi_facing facing = {0};
    kwi_facing_add(&facing, scene, &KWI_IDENTITY, (kwi_appearance){0});
    size_t hidden = 0;
    for (int round = 0; round < 60; round++) {
        const double azimuth = random_between(&random, 0, 360);
        const kw_view camera = VIEW(.span = 9, .perspective = round % 2 * 60, AT(0, 0, 1),
                                    ORBIT(azimuth, random_between(&random, -90, 90)));
        kwi_frame frame;
        assert_ok(
            kwi_frame_read(&camera, OPTIONS(.outlines = KW_OUTLINES_ALL), &frame, &last_error));
        const kwi_edge_view view = kwi_facing_view(&facing, scene, &KWI_IDENTITY, &frame);
        assert_int_equal(view.count, kw_scene_curve_count(scene));
        const double toward[3] = {camera.view[2], camera.view[6], camera.view[10]};
        assert_true(kwi_dot3(toward, view.eye) > 0);
        for (size_t i = 0; i < view.count; i++) {
            kwi_stretches shown = {0};
            double domain[2], point[3];
            assert_true(kwi_edge_shown(&view, &view.edges[i], &shown));
            kw_curve_domain(kw_scene_curve(scene, i), domain);
            for (int k = 0; k < 50; k++) {
                const double u = random_between(&random, domain[0], domain[1]);
                assert_ok(kw_curve_evaluate(kw_scene_curve(scene, i), u, point, &last_error));
                const double sine = facing_of_rim(point, view.eye);
                assert_true(is_shown(&shown, u) ? sine > -0.15 : sine < 0);
                hidden += !is_shown(&shown, u);
            }
            KWI_RELEASE(shown);
        }
    }
    assert_true(hidden > 1000);
    kwi_facing_free(&facing);
    kw_scene_destroy(scene);
}

static size_t segments_drawn(kw_rasterizer *rasterizer, kw_view view) {
    kw_image image;
    assert_ok(kw_rasterizer_render(rasterizer, &view, OPTIONS(.hide_cut_edges = true), &image,
                                   &last_error));
    kw_image_free(&image);
    return rasterizer->counters.segments_drawn;
}

/* From the side and above, the far half of the floor's rim is at the back. One quarter is wholly.
 */
TEST(without_outlines_only_whole_spans_are_left_out) {
    kw_scene *scene = with_peg(NULL);
    assert_ok(kw_scene_add_surface_guides(scene, scene, 0, KW_GUIDE_EDGES, &last_error));
    kw_rasterizer *rasterizer = rasterizer_of(scene);
    const kw_view view = VIEW(.span = 6, AT(0, 0, 1), ORBIT(-45, 60));
    assert_int_equal(segments_drawn(rasterizer, view), 8);
    scene->guide_spacing = kwi_edge_spacing_of(scene);
    assert_int_equal(segments_drawn(rasterizer, view), 7);
    assert_int_equal(rasterizer->counters.pieces_drawn, 0);
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
}

/* Its file lets edges be further off than the foil is thick. The two far edges of its top show. */
TEST(the_edges_of_a_foil_are_not_taken_for_each_other) {
    kw_scene *scene = with_box(NULL, DOUBLES(-5, -5, 0), DOUBLES(5, 5, 0.035));
    for (uint32_t i = 0; i < 6; i++) {
        scene->surfaces.items[i].surface.labels.tolerance = 0.02;
    }
    assert_ok(kw_scene_add_guides(scene, scene, KW_GUIDE_EDGES, &last_error));
    kw_rasterizer *rasterizer = rasterizer_of(scene);
    for (int i = 0; i < 8; i++) {
        const kw_view view = VIEW(.span = 20, AT(0, 0, 0), ORBIT(30 + 90 * i, i < 4 ? 40 : -40));
        assert_int_equal(segments_drawn(rasterizer, view), 18);
    }
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
}

/* Each face of a cube gives its four sides, and three of the twelve edges are at the back. */
TEST(back_edges_return_when_the_solid_no_longer_hides_them) {
    enum {
        ALL = 24,
        FRONT = 18
    };
    const kw_view view = VIEW(.width = 100, .height = 100, .span = 5, AT(0, 0, 0), ORBIT(30, 25));
    kw_scene *built = NULL, *scene = NULL;
    assert_ok(kw_scene_create(&built, &last_error));
    assert_ok(kw_scene_remove_part(built, add_part(built, "gone"), &last_error));
    const kw_object_id id = add_object(
        built, OBJECT(with_box(add_part(built, "cube"), DOUBLES(-1, -1, -1), DOUBLES(1, 1, 1))));
    assert_ok(kw_scene_add_guides(built, built, KW_GUIDE_EDGES, &last_error));
    assert_ok(kw_scene_copy(built, &scene, &last_error));
    kw_scene *cube = kw_scene_find_part(scene, "cube");
    kw_rasterizer *rasterizer = rasterizer_of(scene);

    const kw_object *changed[] = {OBJECT(cube, .transparency = 9), OBJECT(cube, .hidden = true),
                                  OBJECT(cube, .has_color = true, .color = {9, 9, 9, 99}),
                                  OBJECT(cube, SHIFT(0.1, 0, 0))};
    for (size_t i = 0; i < KWI_COUNT_OF(changed); i++) {
        assert_ok(kw_scene_set_object(scene, id, changed[i], &last_error));
        assert_int_equal(segments_drawn(rasterizer, view), ALL);
        assert_ok(kw_scene_set_object(scene, id, OBJECT(cube, COLORED(9, 9, 9)), &last_error));
        assert_int_equal(segments_drawn(rasterizer, view), FRONT);
    }
    assert_ok(kw_scene_set_surface_style(cube, 2, SURFACE_STYLE(.has_color = true), &last_error));
    assert_int_equal(segments_drawn(rasterizer, view), ALL);
    assert_ok(kw_scene_set_surface_style(cube, 2, NULL, &last_error));
    assert_int_equal(segments_drawn(rasterizer, view), FRONT);

    /* The section takes a corner at the front, and so splits the six sides that end there. */
    cut_by(scene, 1, -1, 1, 2.5);
    const size_t whole = segments_drawn(rasterizer, view);
    assert_int_equal(whole + rasterizer->counters.segments_split, ALL);
    assert_ok(kw_scene_set_sections(scene, NULL, 0, &last_error));
    assert_ok(kw_scene_remove_surface(cube, 5, &last_error));
    assert_int_equal(segments_drawn(rasterizer, view), ALL);
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
    kw_scene_destroy(built);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rim_is_left_out_where_its_faces_turn_away_and_nowhere_else),
        cmocka_unit_test(without_outlines_only_whole_spans_are_left_out),
        cmocka_unit_test(the_edges_of_a_foil_are_not_taken_for_each_other),
        cmocka_unit_test(back_edges_return_when_the_solid_no_longer_hides_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
