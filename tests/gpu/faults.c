/* Validation must be able to fail. Each test plants a fault behind the public API, and requires
 * that it is caught. A world unit is 40 pixels. */
#include "tests/gpu/gpu_support.h"

#include "cpu/tessellate/tessellation.h"
#include "cpu/validate/checks.h"
#include "cpu/validate/validate.h"

#define POINTS POINTS_2D(-3, -2, -2, 2, -1, -2, 0, 2.5, 1, -2, 2, 2, 3, -1)
#define TRUE_WEIGHTS WEIGHTS(1, 1.2, 1, 0.9, 1, 1.1, 1)
#define TRUE_KNOTS KNOTS(0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 4)

static kw_scene *scene;
static subject drawn;
static kwi_tested_renderer tested;
static kw_view view;

static kw_report validated(void) {
    return subject_report(&drawn, view, NULL, NULL);
}

static int set_up(__attribute__((unused)) void **state) {
    scene = scene_of(CURVE(POINTS, TRUE_WEIGHTS, TRUE_KNOTS), NULL);
    drawn = subject_of(scene);
    tested = subject_under_test(&drawn);
    view = VIEW(.span = 8);
    assert_true(validated().passed);
    return 0;
}

static int tear_down(__attribute__((unused)) void **state) {
    subject_close(&drawn);
    kw_scene_destroy(scene);
    return 0;
}

static kwi_curve_table *curve_table(void) {
    return &drawn.tessellation->parts.items[0]->curves;
}

static kwi_texel *record_to_corrupt(size_t segment) {
    kwi_record_store *store = &drawn.tessellation->stores[KW_CURVE];
    store->sent = 0;
    return store->texels.items + curve_table()->segments.items[segment].record;
}

/* Converts the wrong curve to Bezier segments, in place of the scene's. */
static void convert_instead(kw_curve *wrong) {
    for (size_t i = 0; i < curve_table()->segments.count; i++) {
        kwi_record_write(wrong, &drawn.tessellation->parts.items[0]->space,
                         &curve_table()->segments.items[i], record_to_corrupt(i));
    }
    kw_curve_destroy(wrong);
}

TEST(a_control_point_off_by_a_third_of_a_pixel) {
    kwi_texel *point = record_to_corrupt(2) + 2;
    point->v[0] +=
        point->v[3] * (float)(0.3 / 40 / drawn.tessellation->parts.items[0]->space.scale);
    const kw_report report = validated();
    assert_false(report.passed || report.points_passed);
    assert_near(report.max_point_error, 0.3 * 4 / 9, 0.01); /* the most that point 1 counts */
    assert_near(report.worst_point.u, 2 + 1 / 3.0, 0.05);
}

TEST(a_dropped_segment) {
    record_to_corrupt(1)->v[1] = 1e3F; /* out of view */
    const kw_report report = validated();
    assert_true(report.points_passed);
    assert_false(report.passed || report.chords_passed || report.pixels_passed);
    assert_near(report.first_missing.u, 1, 0.01);
}

TEST(weights_ignored) {
    convert_instead(CURVE(POINTS, TRUE_KNOTS));
    const kw_report report = validated();
    assert_false(report.passed || report.points_passed || report.pixels_passed);
}

TEST(a_wrong_knot_in_the_conversion) {
    convert_instead(CURVE(POINTS, TRUE_WEIGHTS, KNOTS(0, 0, 0, 0, 1, 2, 3, 4, 4.01, 4.01, 4.01)));
    const kw_report report = validated();
    assert_false(report.passed || report.points_passed);
    assert_near(report.worst_point.u, 3, 1);
}

static kwi_tile whole_tile(double tolerance) {
    kwi_tile tile = {0};
    assert_ok(kwi_frame_read(&view, OPTIONS(.tolerance = tolerance), &tile.frame, &last_error));
    return tile;
}

TEST(the_level_halved) {
    const kwi_tile asked = whole_tile(0.1);
    const kwi_tile coarse = whole_tile(4 * kwi_chord_budget(0.1) + kwi_rounding_budget(0.1));
    kwi_capture capture = {0};
    kw_report report = KW_REPORT_INIT;
    assert_ok(tested.capture(tested.drawing, &coarse, &capture, &last_error));
    assert_ok(kwi_check_curves(scene, &asked, &capture.chords, &report, &last_error));
    kwi_report_conclude(&report, &asked.frame);
    assert_true(report.points_passed);
    assert_false(report.passed || report.chords_passed);
    kwi_capture_free(&capture);
}

TEST(the_picture_shifted_by_one_pixel) {
    const kwi_tile tile = whole_tile(0.1);
    for (size_t shift = 1; shift <= 320; shift += 319) { /* to the left, and up */
        kw_image images[3];
        for (int i = 0; i < 3; i++) {
            assert_ok(kw_image_allocate(320, 240, &images[i], &last_error));
        }
        assert_ok(tested.draw(tested.drawing, &tile.frame, &images[0], &last_error));
        memmove(images[0].pixels, images[0].pixels + shift,
                (kwi_pixel_count(&images[0]) - shift) * sizeof(kw_color));
        kw_report report = KW_REPORT_INIT;
        assert_ok(kwi_check_pixels(&(kwi_visible_scene){.source = scene, .flat = scene},
                                   &tile.frame, NULL, &images[0], &images[1], &images[2], &report,
                                   &last_error));
        kwi_report_conclude(&report, &tile.frame);
        assert_false(report.passed);
        assert_true(report.pixels_differing > 300);
        const kw_color *heat = kwi_pixel(&images[2], report.worst_pixel[0], report.worst_pixel[1]);
        assert_true(heat->r > 200 && heat->g == 0);
        for (int i = 0; i < 3; i++) {
            kw_image_free(&images[i]);
        }
    }
}

TEST(a_wrong_color_or_width) {
    kwi_curve_table *table = curve_table();
    table->slots.items[0].width += 0.6F;
    table->copied = 0;
    assert_false(validated().pixels_passed);
    table->slots.items[0].width = (float)KW_DEFAULT_WIDTH;
    table->slots.items[0].has_color = true;
    table->copied = 0;
    table->slots.items[0].color.r = 12;
    assert_false(validated().pixels_passed);
}

#define FAULT(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        FAULT(a_control_point_off_by_a_third_of_a_pixel),
        FAULT(a_dropped_segment),
        FAULT(weights_ignored),
        FAULT(a_wrong_knot_in_the_conversion),
        FAULT(the_level_halved),
        FAULT(the_picture_shifted_by_one_pixel),
        FAULT(a_wrong_color_or_width),
    };
    return RUN_GPU_TESTS(tests);
}
