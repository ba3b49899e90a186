/* Looking and editing, through the editor's events. */
#include "tests/viewer/editor_support.h"

#define LOOP POINTS_2D(0, 0, 4, 0, 6, 3, 4, 6, 0, 6, -2, 3), .knots.kind = KW_KNOTS_PERIODIC

/* An editor on one curve, which is selected. */
static editor *editing(kw_curve *curve, const kw_curve_style *style) {
    editor *e = NULL;
    double point[3];
    assert_ok(kw_curve_evaluate(curve, 0.43, point, &last_error));
    assert_ok(editor_create("no such file.json", &e, &last_error));
    editor_resize(e, 900, 732, 1);
    editor_loaded(e, (editor_file){scene_of(curve, style), .format = KW_FORMAT_SCENE});
    type(e, "---");
    click(e, point);
    return e;
}

static const kw_curve *curve_of(editor *e) {
    return kw_scene_curve(scene_pass(e)->scene, 0);
}

static void assert_periodic(editor *e, size_t distinct) {
    const kw_curve_desc desc = first_curve(e);
    const double *t = desc.knots.values;
    assert_int_equal(desc.point_count, distinct + 3);
    assert_memory_equal(desc.points, desc.points + 3 * distinct, 9 * sizeof(double));
    for (size_t i = 0; i <= 6; i++) {
        assert_near(t[i + distinct] - t[i], 1, 1e-14);
    }
}

TEST(zoom_holds_the_point_under_the_cursor_down_to_the_limit) {
    for (int perspective = 0; perspective < 2; perspective++) {
        editor *e = editing(make_arch(), NULL);
        type(e, perspective ? "45" : "4");
        double at[2], now[2];
        point_at(e, XY(4, 0), at);
        for (int notch = 0; notch < 150; notch++) {
            editor_wheel(e, 1, at[0], at[1], 0);
            if (notch == 25) {
                assert_true(kw_view_project(&scene_pass(e)->view, XY(4, 0), now));
                assert_near(hypot(now[0] - at[0], now[1] - at[1]), 0, 1e-6);
            }
        }
        const kw_camera camera = editor_compose(e)->camera;
        assert_near(camera.span / kw_camera_smallest_span(&camera, scene_pass(e)->scene), 1, 0.2);
        assert_contains(banner(e), "deepest");
        editor_destroy(e);
    }
}

TEST(drags_pan_and_orbit) {
    editor *e = editing(make_arch(), NULL);
    double before[2], after[2];
    point_at(e, XY(1, 1), before);
    drag_pixels(e, EDITOR_LEFT, DOUBLES(10, 10), DOUBLES(50, 35));
    point_at(e, XY(1, 1), after);
    assert_near(after[0] - before[0], 40, 1e-9);
    assert_near(after[1] - before[1], 25, 1e-9);
    drag_pixels(e, EDITOR_RIGHT, DOUBLES(200, 200), DOUBLES(150, 100));
    assert_near(editor_compose(e)->camera.azimuth, 20, 1e-9);
    assert_near(editor_compose(e)->camera.elevation, 50, 1e-9);
    assert_false(unsaved(e));
    editor_take_requests(e);
    editor_compose(e);
    assert_int_equal(editor_take_requests(e), 0);
    editor_destroy(e);
}

TEST(a_drag_is_one_step_and_escape_cancels_it) {
    editor *e = editing(make_arch(), NULL);
    type(e, "pkhc");
    drag(e, XY(1, 2), XY(0, 3));
    assert_point(curve_of(e), 0.5, 2 - 0.375, 1.5 + 0.375, 0, 1e-12);
    assert_true(unsaved(e));
    editor_key(e, 'z', EDITOR_CTRL);
    assert_point(curve_of(e), 0.5, 2, 1.5, 0, 0);
    assert_false(unsaved(e));
    editor_key(e, 'y', EDITOR_CTRL);
    double at[2];
    point_at(e, XY(3, 2), at);
    editor_press(e, EDITOR_LEFT, at[0], at[1], 0);
    editor_move(e, 5, 5, 0);
    assert_true(first_curve(e).points[6] < 0);
    editor_key(e, EDITOR_KEY_ESCAPE, 0);
    editor_key(e, 'y', EDITOR_CTRL);
    assert_point(curve_of(e), 0.5, 2 - 0.375, 1.5 + 0.375, 0, 1e-12);
    editor_destroy(e);
}

TEST(a_periodic_curve_stays_periodic) {
    editor *e = editing(CURVE(LOOP), NULL);
    double at[2];
    drag(e, XY(4, 0), XY(5, -1));
    assert_near(first_curve(e).points[3], 5, 1e-12);
    assert_periodic(e, 6);
    kw_curve *before = NULL;
    assert_ok(kw_curve_copy(curve_of(e), &before, &last_error));
    for (size_t i = 0; i < 3; i++) {
        double point[3];
        assert_ok(kw_curve_evaluate(before, 0.05 + 0.44 * (double)i, point, &last_error));
        point_at(e, point, at);
        type(e, "i");
        assert_periodic(e, 7 + i);
    }
    for (int i = 0; i <= 50; i++) {
        double point[3];
        assert_ok(kw_curve_evaluate(before, i / 50.0, point, &last_error));
        assert_point(curve_of(e), i / 50.0, point[0], point[1], 0, 1e-12);
    }
    point_at(e, XY(-2, 0), at);
    type(e, "a");
    assert_periodic(e, 10);
    editor_key(e, EDITOR_KEY_DELETE, 0);
    assert_periodic(e, 9);
    kw_curve_destroy(before);
    editor_destroy(e);
}

TEST(a_weight_that_makes_a_pole_is_refused) {
    editor *e = editing(CURVE(POINTS_2D(0, 0, 1, 1, 2, 0)), NULL);
    click(e, XY(1, 1));
    type(e, "w-2\n");
    assert_contains(banner(e), "Cannot change the weight: ");
    assert_false(unsaved(e));
    type(e, "w2.4\n]");
    assert_point(curve_of(e), 0.5, 1, 0.75, 0, 1e-15);
    editor_destroy(e);
}

TEST(homogeneous_points_and_directions_drag) {
    editor *e =
        editing(CURVE(POINTS_2D(2, 0, 0, 2, -2, 0), WEIGHTS(2, 0, 2), .homogeneous = true), NULL);
    drag(e, XY(1, 2 - 1e-3), XY(1, 1 - 1e-3));
    assert_point(curve_of(e), 0.5, 0, 0.5, 0, 1e-12);
    drag(e, XY(-1, 0), XY(-1.5, 0));
    assert_point(curve_of(e), 1, -1.5, 0, 0, 1e-12);
    editor_destroy(e);
}

TEST(knots_keep_their_order_and_the_range) {
    editor *e = editing(
        CURVE(.degree = 2, POINTS_2D(0, 0, 1, 2, 2, 0, 3, 2, 4, 0), KNOTS(0, 0, 0, 1, 2, 4, 4, 4)),
        STYLE(.has_range = true, .range = {0.25, 4}));
    const double y = editor_compose(e)->passes[EDITOR_PASS_BASIS].rect.y + 100;
    drag_pixels(e, EDITOR_LEFT, DOUBLES(450, y), DOUBLES(661, y));
    assert_near(first_curve(e).knots.values[4], 3, 1e-12);
    drag_pixels(e, EDITOR_LEFT, DOUBLES(661, y), DOUBLES(0, y));
    assert_near(first_curve(e).knots.values[4], 1, 0);
    drag_pixels(e, EDITOR_LEFT, DOUBLES(239, y), DOUBLES(0, y));
    assert_true(first_curve(e).knots.values[3] > 0 && first_curve(e).knots.values[3] < 0.01);
    assert_near(first_curve(e).knots.values[4], 1, 0);
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(scene_pass(e)->scene, 0, &style);
    assert_near(style.range[0], 0.25, 0);
    editor_destroy(e);
}

TEST(curves_are_raised_drawn_and_deleted) {
    editor *e = editing(make_arch(), NULL);
    type(e, "e");
    assert_int_equal(first_curve(e).degree, 4);
    assert_point(curve_of(e), 0.5, 2, 1.5, 0, 1e-14);
    type(e, "n");
    for (int i = 0; i < 4; i++) {
        click(e, XY(i % 3, -1 - i % 3 % 2));
    }
    assert_int_equal(editor_compose(e)->status.segments, 1 + 3);
    click(e, XY(2, 1.5));
    editor_leave(e);
    editor_key(e, EDITOR_KEY_DELETE, 0);
    assert_periodic(e, 3);
    editor_key(e, 'z', EDITOR_CTRL);
    assert_int_equal(first_curve(e).degree, 4);
    assert_int_equal(editor_compose(e)->status.curves, 2);
    editor_destroy(e);
}

TEST(a_long_curve_shows_only_the_handles_near_the_cursor) {
    enum {
        COUNT = 20000
    };
    static double points[COUNT][2];
    for (int i = 0; i < COUNT; i++) {
        points[i][0] = i;
        points[i][1] = i % 2;
    }
    editor *e = editing(CURVE(.dimension = 2, .point_count = COUNT, .points = *points), NULL);
    double low[3], high[3];
    assert_true(kw_scene_bounds(editor_compose(e)->passes[EDITOR_PASS_HANDLES].scene, low, high));
    assert_near(low[0], 0.43 * COUNT - 200, 20);
    assert_near(high[0], 0.43 * COUNT + 200, 20);
    assert_in_range(kw_scene_curve_count(editor_compose(e)->passes[EDITOR_PASS_BASIS].scene), 32,
                    40);
    editor_destroy(e);
}

TEST(random_input_fails_no_drawing_and_can_all_be_undone) {
    static const char keys[] = "aaiie[]n\npkhc12345fb";
    random_source random = {7};
    editor *e = editing(CURVE(LOOP), NULL);
    for (int event = 0; event < 1200; event++) {
        const kw_scene *scene = scene_pass(e)->scene;
        const size_t index = (size_t)random_below(&random, (int)kw_scene_curve_count(scene) + 1);
        double from[2] = {random_between(&random, 0, 900), random_between(&random, 0, 756)};
        const double to[2] = {random_between(&random, 0, 900), random_between(&random, 0, 756)};
        double point[3];
        if (kw_scene_curve(scene, index) &&
            kw_curve_evaluate(kw_scene_curve(scene, index), to[0] / 900, point, NULL) == KW_OK) {
            kw_view_project(&scene_pass(e)->view, point, from);
        }
        const int choice = random_below(&random, 12);
        editor_move(e, from[0], from[1], 0);
        if (choice < 6) {
            drag_pixels(e, EDITOR_LEFT, from, choice < 4 ? from : to);
        } else if (choice == 6) {
            editor_key(e, EDITOR_KEY_DELETE, 0);
        } else {
            type(e, (char[]){keys[random_below(&random, sizeof keys - 1)], '\0'});
        }
        assert_null(strstr(banner(e), "Cannot draw"));
        assert_null(strstr(banner(e), "Cannot plot"));
    }
    type(e, "\n");
    while (unsaved(e)) {
        editor_key(e, 'z', EDITOR_CTRL);
    }
    assert_int_equal(editor_compose(e)->status.segments, 6);
    assert_periodic(e, 6);
    assert_point(curve_of(e), 0, 22.0 / 6, 0.5, 0, 1e-14);
    editor_destroy(e);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zoom_holds_the_point_under_the_cursor_down_to_the_limit),
        cmocka_unit_test(drags_pan_and_orbit),
        cmocka_unit_test(a_drag_is_one_step_and_escape_cancels_it),
        cmocka_unit_test(a_periodic_curve_stays_periodic),
        cmocka_unit_test(a_weight_that_makes_a_pole_is_refused),
        cmocka_unit_test(homogeneous_points_and_directions_drag),
        cmocka_unit_test(knots_keep_their_order_and_the_range),
        cmocka_unit_test(curves_are_raised_drawn_and_deleted),
        cmocka_unit_test(a_long_curve_shows_only_the_handles_near_the_cursor),
        cmocka_unit_test(random_input_fails_no_drawing_and_can_all_be_undone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
