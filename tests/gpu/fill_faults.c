/* Validation of fills, hatches and dashes must be able to fail. Each fault is a drawing of a scene
 * that differs a little from the true one. A world unit is a pixel. */
#include "tests/gpu/gpu_support.h"

#include "cpu/validate/validate.h"

#include <knotwork/reshape.h>

/* Takes both scenes over. */
static kw_report validated(kw_scene *truth, kw_scene *drawn) {
    const subject opened = subject_of(drawn);
    kwi_tested_renderer tested = subject_under_test(&opened);
    tested.scene = truth;
    const kw_view view = VIEW(.width = 100, .height = 100, .span = 100, AT(0, 0, 0));
    kw_report report = KW_REPORT_INIT;
    assert_ok(
        kwi_validate(&tested, &view, OPTIONS(.background = WHITE), NULL, &report, &last_error));
    subject_close(&opened);
    kw_scene_destroy(drawn);
    kw_scene_destroy(truth);
    return report;
}

static void assert_only_pixels_fail(kw_scene *truth, kw_scene *drawn) {
    const kw_report report = validated(truth, drawn);
    assert_true(report.points_passed && report.chords_passed);
    assert_false(report.pixels_passed || report.passed);
}

static kw_scene *ring(double hole, const kw_fill *style) {
    kw_scene *scene = scene_of(CURVE(POINTS_2D(-50, 30, 50, 30)), STYLE(COLORED(255, 0, 0)));
    return with_fill(scene, make_circle(0, 0, 40), make_circle(0, 0, hole), style);
}

static kw_scene *dashed(const kw_curve_style *style) {
    return scene_of(make_circle(0, 0, 40), style);
}

TEST(correct_drawings_pass) {
    const kw_fill *hatched = FILL(HATCH({0}, {1, 1}, {0, 9}, DASH(5, 3)));
    assert_true(validated(ring(20, NULL), ring(20, NULL)).passed);
    assert_true(validated(ring(20, hatched), ring(20, hatched)).passed);
    assert_true(validated(dashed(STYLE(DASH(9, 4))), dashed(STYLE(DASH(9, 4)))).passed);
}

TEST(an_outline_off_by_a_twentieth_of_a_pixel) {
    const kw_report report = validated(ring(20, NULL), ring(20.05, NULL));
    assert_false(report.points_passed);
    assert_near(report.max_point_error, 0.05, 0.001);
    assert_true(report.worst_point.kind == KW_FILL && report.worst_point.index == 0);
    assert_near(report.worst_point.v, 1, 0);
}

TEST(a_loop_dropped) {
    kw_scene *disc = scene_of(CURVE(POINTS_2D(-50, 30, 50, 30)), STYLE(COLORED(255, 0, 0)));
    const kw_report report =
        validated(ring(20, NULL), with_fill(disc, make_circle(0, 0, 40), NULL, NULL));
    assert_true(report.samples_missing > 0 && report.first_missing.kind == KW_FILL);
    assert_false(report.pixels_passed);
}

TEST(the_wrong_rule_order_or_opacity) {
    assert_only_pixels_fail(ring(20, NULL), ring(20, FILL(.rule = KW_NONZERO)));
    assert_only_pixels_fail(ring(20, NULL), ring(20, FILL(.before = 1)));
    assert_only_pixels_fail(ring(20, NULL),
                            ring(20, FILL(.has_color = true, .color = {0, 0, 0, 248})));
}

/* Black that is asked for is not the default ink, so the two are blended one over the other. */
TEST(a_seam_between_neighbours) {
    kw_scene *scenes[2];
    for (int i = 0; i < 2; i++) {
        scenes[i] = with_fill(NULL, make_rectangle(-30, -30, 0.5, 30), NULL, NULL);
        with_fill(scenes[i], make_rectangle(0.5, -30, 30, 30), NULL,
                  i ? FILL(COLORED(0, 0, 0)) : NULL);
    }
    assert_only_pixels_fail(scenes[0], scenes[1]);
}

TEST(dashes_or_hatch_lines_off_by_a_third_of_a_pixel) {
    assert_only_pixels_fail(dashed(STYLE(DASH(9, 4))),
                            dashed(STYLE(DASH(9, 4), .dash_offset = 0.33)));
    assert_only_pixels_fail(ring(20, FILL(HATCH({0}, {1, 0}, {0, 9}))),
                            ring(20, FILL(HATCH({0, 0.33}, {1, 0}, {0, 9}))));
    assert_only_pixels_fail(ring(20, FILL(HATCH({0}, {1, 0}, {0, 9}))),
                            ring(20.5, FILL(HATCH({0}, {1, 0}, {0, 9}))));
}

TEST(gaps_inked_dots_dropped_or_a_tint_too_dark) {
    assert_only_pixels_fail(dashed(STYLE(DASH(9, 2))), dashed(NULL));
    assert_only_pixels_fail(dashed(STYLE(DASH(9, 4, 0, 4))), dashed(STYLE(DASH(9, 8))));
    assert_only_pixels_fail(ring(20, FILL(HATCH({0}, {1, 0}, {0, 1e-3}))),
                            ring(20, FILL(HATCH({0}, {1, 0}, {0, 1}))));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(correct_drawings_pass),
        cmocka_unit_test(an_outline_off_by_a_twentieth_of_a_pixel),
        cmocka_unit_test(a_loop_dropped),
        cmocka_unit_test(the_wrong_rule_order_or_opacity),
        cmocka_unit_test(a_seam_between_neighbours),
        cmocka_unit_test(dashes_or_hatch_lines_off_by_a_third_of_a_pixel),
        cmocka_unit_test(gaps_inked_dots_dropped_or_a_tint_too_dark),
    };
    return RUN_GPU_TESTS(tests);
}
