/* Validation of objects must be able to fail, and must name the object. Each fault is a drawing of
 * a scene that differs from the true one in one placement. A world unit is 40 pixels. */
#include "tests/gpu/gpu_support.h"

#include "cpu/validate/validate.h"

enum {
    BALLS = 4
};

static kw_object_id ids[BALLS];

/* Balls with a ring each. The first is out of view, so the flat scene's indexes are not the placed
 * numbers. `third` has no part yet. */
static kw_scene *balls(const kw_object *third) {
    kw_scene *scene = scene_of(make_circle(0, 0, 2.8), NULL);
    kw_scene *ball = with_surface(add_part(scene, "ball"), make_sphere(), NULL);
    scene_take(ball, make_circle(0, 0, 1.2), NULL);
    kw_object odd = *third;
    odd.part = ball;
    ids[0] = add_object(scene, OBJECT(ball, SHIFT(50, 0, 0)));
    ids[1] = add_object(scene, OBJECT(ball, SHIFT(-2.5, 0, 0)));
    ids[2] = add_object(scene, &odd);
    ids[3] = add_object(scene, OBJECT(ball, SHIFT(2.5, 0, 0)));
    return scene;
}

static kw_report validated(const kw_object *true_third, const kw_object *drawn_third) {
    kw_scene *drawn = balls(drawn_third), *truth = balls(true_third);
    const subject opened = subject_of(drawn);
    kwi_tested_renderer tested = subject_under_test(&opened);
    tested.scene = truth;
    tested.tile_side = 200;
    tested.describe = NULL;
    const kw_view view = VIEW(.span = 8, AT(0, 0, 0));
    kw_report report = KW_REPORT_INIT;
    assert_ok(kwi_validate(&tested, &view, NULL, NULL, &report, &last_error));
    subject_close(&opened);
    kw_scene_destroy(drawn);
    kw_scene_destroy(truth);
    return report;
}

TEST(a_correct_drawing_passes) {
    assert_true(validated(OBJECT(NULL), OBJECT(NULL)).passed);
    assert_true(validated(OBJECT(NULL, .hidden = true), OBJECT(NULL, .hidden = true)).passed);
}

TEST(an_object_off_by_a_twentieth_of_a_pixel) {
    const kw_report report = validated(OBJECT(NULL), OBJECT(NULL, SHIFT(0.05 / 40, 0, 0)));
    assert_false(report.passed || report.points_passed);
    assert_near(report.max_point_error, 0.05, 0.001);
    assert_int_equal(report.worst_point.index, report.worst_point.kind == KW_CURVE ? 3 : 2);
    assert_true(report.worst_point_object == ids[2]);
}

TEST(a_mirror_ignored) {
    const kw_report report = validated(
        OBJECT(NULL, .matrix = {-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}), OBJECT(NULL));
    assert_false(report.passed || report.points_passed);
    assert_true(report.worst_point_object == ids[2] && report.worst_chord_object == ids[2]);
}

TEST(an_object_dropped) {
    const kw_report report = validated(OBJECT(NULL), OBJECT(NULL, .hidden = true));
    assert_false(report.passed || report.chords_passed || report.pixels_passed);
    assert_true(report.points_passed && report.first_missing_object == ids[2]);
}

TEST(a_hidden_or_distant_object_drawn) {
    for (int hidden = 0; hidden < 2; hidden++) {
        const kw_report report =
            validated(OBJECT(NULL, SHIFT(0, hidden ? 0 : 50, 0), .hidden = hidden), OBJECT(NULL));
        assert_false(report.passed || report.points_passed || report.pixels_passed);
        assert_true(report.worst_point_object == ids[2]);
    }
}

TEST(a_color_or_a_highlight_ignored) {
    assert_true(validated(OBJECT(NULL, COLORED(170, 210, 228)), OBJECT(NULL)).pixels_differing >
                1000);
    assert_true(validated(OBJECT(NULL, .highlighted = true), OBJECT(NULL)).pixels_differing > 1000);
}

static bool count_zooms(void *user, const kw_trial *trial) {
    assert_true(trial->report->passed && trial->report->vertices > 0);
    ++*(int *)user;
    return true;
}

TEST(the_sweep_zooms_on_objects_that_are_not_hidden) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    kw_scene *ring = add_part(scene, "ring");
    scene_take(ring, make_circle(0, 0, 1), NULL);
    add_object(scene, OBJECT(ring, .hidden = true));
    add_object(scene, OBJECT(ring, .matrix = {0, 2, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 3, 1, 0, 1}));
    const subject opened = subject_of(scene);
    const kw_camera camera = {sizeof camera, .width = 64, .height = 48};
    int views = 0;
    assert_ok(opened.drawing ? kw_validate_sweep(opened.drawing, &camera, NULL, count_zooms, &views,
                                                 &last_error)
                             : kw_rasterizer_sweep(opened.rasterizer, &camera, NULL, count_zooms,
                                                   &views, &last_error));
    assert_int_equal(views, 1 + 3 * 9);
    subject_close(&opened);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_correct_drawing_passes),
        cmocka_unit_test(an_object_off_by_a_twentieth_of_a_pixel),
        cmocka_unit_test(a_mirror_ignored),
        cmocka_unit_test(an_object_dropped),
        cmocka_unit_test(a_hidden_or_distant_object_drawn),
        cmocka_unit_test(a_color_or_a_highlight_ignored),
        cmocka_unit_test(the_sweep_zooms_on_objects_that_are_not_hidden),
    };
    return RUN_GPU_TESTS(tests);
}
