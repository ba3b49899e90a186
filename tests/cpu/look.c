/* Setting sections and lights, and picking among caps, ghosts and glass. */
#include "tests/support/support.h"

#include <knotwork/pick.h>

#define FROM_ABOVE VIEW(.width = 100, .height = 100, .span = 10, AT(0, 0, 0), ORBIT(0, 90))

static kw_pick pick_toward(const kw_scene *scene, kw_view view, const double point[3],
                           double radius) {
    kw_picker *picker = NULL;
    kw_pick pick = KW_PICK_INIT;
    double pixel[2];
    assert_true(kw_view_project(&view, point, pixel));
    assert_ok(kw_picker_create(scene, &picker, &last_error));
    assert_ok(kw_picker_pick(picker, &view, pixel[0], pixel[1], radius, &pick, &last_error));
    kw_picker_destroy(picker);
    return pick;
}

static kw_pick pick_down(const kw_scene *scene, double x, double y) {
    return pick_toward(scene, FROM_ABOVE, DOUBLES(x, y, 0), 3);
}

static kw_scene *cube(kw_scene *scene, double half) {
    return with_box(scene, DOUBLES(-half, -half, -half), DOUBLES(half, half, half));
}

TEST(wrong_sections_and_lights_change_nothing) {
    kw_scene *scene = lit_by(cut_by(cube(NULL, 1), 0, 0, 2, 1), 0.5, NULL);
    kw_scene *part = add_part(scene, "part");
    kw_section sections[KW_MAX_SECTIONS + 1] = {{{1, 0, 0}, 0}};
    assert_refused(kw_scene_set_sections(scene, sections, 2, &last_error), KW_ERROR_ARGUMENT, "");
    assert_refused(kw_scene_set_sections(scene, &(kw_section){{1}, NAN}, 1, &last_error),
                   KW_ERROR_ARGUMENT, "");
    assert_refused(kw_scene_set_sections(scene, sections, KW_MAX_SECTIONS + 1, &last_error),
                   KW_ERROR_LIMIT, "limit of 6");
    assert_refused(kw_scene_set_sections(part, sections, 1, &last_error), KW_ERROR_ARGUMENT,
                   "part");
    assert_int_equal(kw_scene_sections(scene, sections), 1);
    assert_true(sections[0].normal[2] == 2 && sections[0].offset == 1);

    kw_light light = {0};
    kw_lighting lighting = {sizeof lighting, .light_count = 1, .lights = &light};
    assert_refused(kw_scene_set_lighting(scene, &lighting, &last_error), KW_ERROR_ARGUMENT,
                   "no direction");
    light = (kw_light){{0, 0, 1}, .diffuse = {0, -1, 0}};
    assert_refused(kw_scene_set_lighting(scene, &lighting, &last_error), KW_ERROR_ARGUMENT,
                   "the diffuse light -1 is outside");
    lighting.light_count = KW_MAX_LIGHTS + 1;
    assert_refused(kw_scene_set_lighting(scene, &lighting, &last_error), KW_ERROR_LIMIT, "limit");
    assert_true(kw_scene_lighting(scene, &lighting) && lighting.ambient[1] == 0.5);
    assert_ok(kw_scene_set_lighting(scene, NULL, &last_error));
    assert_false(kw_scene_lighting(scene, &lighting));
    kw_scene_destroy(scene);
}

TEST(a_cap_is_picked_in_its_plane_at_any_zoom) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    const kw_scene *ball = with_surface(add_part(scene, "ball"), make_sphere(), NULL);
    const kw_object_id mirrored = add_object(
        scene, OBJECT(ball, .matrix = {-2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1}));
    cut_by(scene, 0, 0, 3, -3.6); /* a disc of radius 1.6 */
    for (int power = 0; power <= 8; power += 4) {
        const double span = pow(10, -power), pixel = span / 320;
        const kw_view view =
            VIEW(.span = span, AT(1.6, 0, -1.2), ORBIT(10, 80), .perspective = power * 5);
        const double inside[3] = {1.6 - pixel, 0, -1.2};
        const kw_pick pick = pick_toward(scene, view, inside, 0);
        assert_true(pick.found && pick.on_cap && pick.object == mirrored);
        assert_near(pick.point[2], -1.2, 1e-15);
        assert_near(kwi_distance3(pick.point, inside), 0, 0.01 * pixel);
        assert_false(pick_toward(scene, view, DOUBLES(1.6 + pixel, 0, -1.2), 0).found);
    }
    kw_scene_destroy(scene);
}

TEST(a_loose_surface_is_picked_through_its_cut) {
    kw_scene *scene = cut_by(cube(NULL, 1), 0, 0, 1, 0);
    assert_true(pick_down(scene, 0.2, 0.3).on_cap);
    assert_int_equal(pick_down(scene, 0.2, 0.3).place.index, 2);
    assert_ok(kw_scene_remove_surface(scene, 5, &last_error));
    const kw_pick floor = pick_down(scene, 0.2, 0.3);
    assert_true(floor.found && !floor.on_cap);
    assert_near(floor.point[2], -1, 1e-12);
    kw_scene_destroy(scene);
}

TEST(other_sections_bound_a_cap_and_the_smaller_solid_is_on_top) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    const kw_object_id pin = add_object(scene, OBJECT(cube(add_part(scene, "pin"), 1)));
    const kw_object_id block = add_object(scene, OBJECT(cube(add_part(scene, "block"), 3)));
    cut_by(cut_by(scene, 1, 0, 0, 2), 0, 0, 1, 0.5);
    assert_true(pick_down(scene, 0, 0).object == pin && pick_down(scene, 1.5, 0).object == block);
    assert_false(pick_down(scene, 2.5, 0).found);
    kw_scene_destroy(scene);
}

TEST(a_curve_is_not_picked_where_it_is_cut_away_or_under_a_cap) {
    kw_scene *scene = cube(scene_of(CURVE(POINTS_3D(-4, 0, -0.5, 4, 0, -0.5)), NULL), 1);
    scene_take(scene, CURVE(POINTS_3D(0.5, -4, 0, 0.5, 4, 0)), NULL);
    cut_by(cut_by(scene, 0, 0, 1, 0), 1, 0, 0, 3);
    assert_true(pick_down(scene, 2, 0).found && pick_down(scene, 2, 0).place.kind == KW_CURVE);
    assert_false(pick_down(scene, 3.5, 0).found);
    assert_true(pick_down(scene, -0.5, 0).on_cap);
    assert_true(pick_down(scene, 0.5, 0.5).place.kind == KW_CURVE); /* it lies in the cap */
    kw_scene_destroy(scene);
}

TEST(a_cap_hides_what_is_behind_it_and_no_edge_beside_it) {
    kw_scene *scene = cut_by(cube(NULL, 1), 1, 0, 1, 1);
    const kw_view view = VIEW(.span = 5, AT(0, 0, 0), ORBIT(70, 10));
    kw_picker *picker = NULL;
    assert_ok(kw_picker_create(scene, &picker, &last_error));
    for (int i = 1; i < 50; i++) {
        bool on_top = true, behind = false; /* the top face's far edge, and a line under it */
        const double y = i / 25.0 - 1;
        assert_ok(kw_picker_is_hidden(picker, &view, DOUBLES(-1, y, 1), &on_top, &last_error));
        assert_ok(kw_picker_is_hidden(picker, &view, DOUBLES(-1, y, 0), &behind, &last_error));
        assert_true(!on_top && behind);
    }
    kw_picker_destroy(picker);
    kw_scene_destroy(scene);
}

TEST(glass_hides_no_curve_and_a_ghost_is_picked_last) {
    kw_scene *scene = scene_of(CURVE(POINTS_3D(-4, 0, -1, 4, 0, -1)), NULL);
    with_sheet(with_sheet(scene, 0, (kw_color){0, 0, 255, 100}), 1, (kw_color){0});
    const kw_object_id ghost =
        add_object(scene, OBJECT(cube(add_part(scene, "cube"), 3), .transparency = 200));
    assert_true(pick_down(scene, 0, 0).place.kind == KW_CURVE);
    const kw_pick glass = pick_down(scene, 0, 0.7);
    assert_true(glass.place.kind == KW_SURFACE && glass.place.index == 0);
    assert_true(pick_down(scene, 0, 2).object == ghost);
    assert_near(pick_down(scene, 0, 2).point[2], 3, 1e-12);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_sections_and_lights_change_nothing),
        cmocka_unit_test(a_cap_is_picked_in_its_plane_at_any_zoom),
        cmocka_unit_test(a_loose_surface_is_picked_through_its_cut),
        cmocka_unit_test(other_sections_bound_a_cap_and_the_smaller_solid_is_on_top),
        cmocka_unit_test(a_curve_is_not_picked_where_it_is_cut_away_or_under_a_cap),
        cmocka_unit_test(a_cap_hides_what_is_behind_it_and_no_edge_beside_it),
        cmocka_unit_test(glass_hides_no_curve_and_a_ghost_is_picked_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
