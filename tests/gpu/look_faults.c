/* Validation of sections, translucency, hidden edges, outlines and lights must be able to fail.
 * Each fault is a drawing of a scene, or with options, that differ a little from the true ones. A
 * world unit is 40 pixels. */
#include "tests/gpu/gpu_support.h"

#include "cpu/scene/scene.h"
#include "cpu/validate/validate.h"

#include <knotwork/guides.h>
#include <knotwork/surface_ops.h>

#define PIXEL (1.0 / 40)

typedef void frame_fault(kwi_frame *frame);

/* A renderer that misreads its options. */
typedef struct misled {
    kwi_tested_renderer real;
    frame_fault *fault;
} misled;

static kw_status draw(void *user, const kwi_frame *frame, kw_image *image, kw_error *error) {
    const misled *wrong = user;
    kwi_frame changed = *frame;
    wrong->fault(&changed);
    return wrong->real.draw(wrong->real.drawing, &changed, image, error);
}

static kw_status capture(void *user, const kwi_tile *tile, kwi_capture *made, kw_error *error) {
    const misled *wrong = user;
    kwi_tile changed = *tile;
    wrong->fault(&changed.frame);
    return wrong->real.capture(wrong->real.drawing, &changed, made, error);
}

static void describe(void *user, int *tile_side, kwi_sample_grid *grid) {
    const kwi_tested_renderer *real = &((const misled *)user)->real;
    if (real->describe) {
        real->describe(real->drawing, tile_side, grid);
    }
}

static void no_fault(kwi_frame *frame) {
    (void)frame;
}

/* Takes both scenes over. */
static kw_report validated(kw_scene *truth, kw_scene *drawn, double elevation, frame_fault *fault) {
    const subject opened = subject_of(drawn);
    misled wrong = {subject_under_test(&opened), fault};
    const kwi_tested_renderer tested = {truth,   wrong.real.tile_side, &wrong, draw, capture,
                                        describe};
    const kw_view view =
        VIEW(.width = 120, .height = 120, .span = 3, AT(0, 0, 0), ORBIT(20, elevation));
    kw_report report = KW_REPORT_INIT;
    assert_ok(kwi_validate(&tested, &view,
                           OPTIONS(.background = WHITE, .outlines = KW_OUTLINES_ALL), NULL, &report,
                           &last_error));
    subject_close(&opened);
    kw_scene_destroy(drawn);
    kw_scene_destroy(truth);
    return report;
}

static void assert_pixels_fail(kw_scene *truth, kw_scene *drawn) {
    const kw_report report = validated(truth, drawn, 50, no_fault);
    assert_false(report.pixels_passed || report.passed);
}

static kw_scene *ball(const kw_surface_style *style) {
    return with_surface(NULL, make_sphere(), style);
}

static kw_scene *cut_ball(double height) {
    return cut_by(ball(NULL), 0, 0, 1, height);
}

static kw_scene *cut_cube(void) {
    return cut_by(with_box(NULL, DOUBLES(-0.8, -0.8, -0.8), DOUBLES(0.8, 0.8, 0.8)), 0, 0, 1, 0);
}

/* Seen from above, the two are in the same place whichever is higher. */
static kw_scene *two_sheets(double green_height, uint8_t alpha) {
    return with_sheet(with_sheet(NULL, 0, (kw_color){255, 0, 0, alpha}), green_height,
                      (kw_color){0, 255, 0, 128});
}

static kw_scene *lid_over_circle(double height, uint8_t alpha) {
    return with_sheet(scene_of(make_circle(0, 0, 0.7), STYLE(.width = 1.2)), height,
                      (kw_color){200, 200, 200, alpha});
}

static kw_scene *lit_ball(double x, uint8_t shininess) {
    return lit_by(ball(SURFACE_STYLE(.material = {{200, 200, 200, 255}, shininess})), 0.2,
                  &(kw_light){{x, 0.5, 1}, false, {0.7, 0.7, 0.7}, {1, 1, 1}});
}

TEST(correct_drawings_pass) {
    assert_true(validated(cut_ball(0.5), cut_ball(0.5), 50, no_fault).passed);
    assert_true(validated(cut_cube(), cut_cube(), 50, no_fault).passed);
    assert_true(validated(two_sheets(0.1, 128), two_sheets(0.1, 128), 90, no_fault).passed);
    assert_true(
        validated(lid_over_circle(3 * PIXEL, 128), lid_over_circle(3 * PIXEL, 128), 90, no_fault)
            .passed);
    assert_true(validated(lit_ball(0, 20), lit_ball(0, 20), 50, no_fault).passed);
}

TEST(a_section_off_by_half_a_pixel_or_ignored) {
    const kw_report report = validated(cut_ball(0.5), cut_ball(0.5 + PIXEL / 2), 50, no_fault);
    assert_false(report.chords_passed);
    assert_pixels_fail(cut_ball(0.5), ball(NULL));
}

/* The face that is taken out was cut away anyhow, but without it there is no solid. */
TEST(a_cap_left_out_or_added) {
    for (int added = 0; added < 2; added++) {
        kw_scene *scenes[2] = {cut_cube(), cut_cube()};
        assert_ok(kw_scene_remove_surface(scenes[!added], 5, &last_error));
        assert_pixels_fail(scenes[0], scenes[1]);
    }
}

static void drop_cut_edges(kwi_frame *frame) {
    frame->cut_edges = false;
}

static void drop_outlines(kwi_frame *frame) {
    frame->outlines = KW_OUTLINES_NONE;
}

static void widen_edges(kwi_frame *frame) {
    frame->edge_width += 0.6;
}

TEST(a_cut_edge_or_an_outline_left_out_or_too_wide) {
    assert_false(validated(cut_ball(0.5), cut_ball(0.5), 50, drop_cut_edges).passed);
    assert_false(validated(ball(NULL), ball(NULL), 50, drop_outlines).passed);
    assert_false(validated(ball(NULL), ball(NULL), 50, widen_edges).pixels_passed);
}

static void loosen_curves(kwi_frame *frame) {
    frame->curve_tolerance = 1;
}

TEST(an_outline_too_coarse) {
    assert_false(validated(ball(NULL), ball(NULL), 50, loosen_curves).passed);
}

TEST(layers_in_the_wrong_order_or_too_opaque) {
    assert_false(
        validated(two_sheets(0.1, 128), two_sheets(-0.1, 128), 90, no_fault).pixels_passed);
    assert_pixels_fail(two_sheets(0.1, 128), two_sheets(0.1, 148));
}

TEST(a_hidden_curve_that_shows_and_one_that_is_lost) {
    for (int i = 0; i < 4; i++) {
        const uint8_t alpha = i < 2 ? 255 : 128;
        kw_scene *scenes[2] = {lid_over_circle(2 * PIXEL, alpha), lid_over_circle(0, alpha)};
        assert_false(validated(scenes[i % 2], scenes[1 - i % 2], 90, no_fault).pixels_passed);
    }
}

/* Less than the depth bias of a curved face, and so a renderer that took this one for such. */
TEST(a_curve_that_shows_through_a_flat_lid_of_two_thirds_of_a_pixel) {
    for (int i = 0; i < 3; i++) {
        kw_scene *truth = lid_over_circle(i == 1 ? 0 : 0.65 * PIXEL, 255),
                 *drawn = lid_over_circle(i == 0 ? 0 : 0.65 * PIXEL, 255);
        assert_int_equal(validated(truth, drawn, 90, no_fault).pixels_passed, i == 2);
    }
}

/* A peg with a cavity, whose wall is a quarter of a pixel thick. */
static kw_scene *thin_can(bool draws_back_edges) {
    kw_scene *scene = with_peg(NULL), *cavity = with_peg(NULL);
    const double radius = 1 - PIXEL / 4;
    const double shrink[16] = {radius, 0, 0, 0, 0, radius, 0, 0, 0, 0, 0.2, 0, 0, 0, 0.3, 1};
    for (size_t i = 0; i < kw_scene_surface_count(cavity); i++) {
        kw_surface *face = NULL;
        assert_ok(kw_surface_copy(kw_scene_surface(cavity, i), &face, &last_error));
        assert_ok(kw_surface_transform(face, shrink, &last_error));
        with_surface(scene, face, NULL);
    }
    kw_scene_destroy(cavity);
    assert_ok(kw_scene_add_guides(scene, scene, KW_GUIDE_EDGES, &last_error));
    scene->has_moved_surfaces = draws_back_edges;
    return scene;
}

TEST(an_edge_that_shows_through_a_thin_curved_wall) {
    assert_true(validated(thin_can(false), thin_can(false), -20, no_fault).passed);
    assert_true(validated(thin_can(true), thin_can(true), -20, no_fault).passed);
    assert_true(validated(thin_can(false), thin_can(true), -20, no_fault).pixels_differing > 40);
}

TEST(a_light_turned_by_six_degrees_or_a_highlight_too_wide) {
    assert_pixels_fail(lit_ball(0, 20), lit_ball(0.11, 20));
    assert_pixels_fail(lit_ball(0, 20), lit_ball(0, 14));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(correct_drawings_pass),
        cmocka_unit_test(a_section_off_by_half_a_pixel_or_ignored),
        cmocka_unit_test(a_cap_left_out_or_added),
        cmocka_unit_test(a_cut_edge_or_an_outline_left_out_or_too_wide),
        cmocka_unit_test(an_outline_too_coarse),
        cmocka_unit_test(layers_in_the_wrong_order_or_too_opaque),
        cmocka_unit_test(a_hidden_curve_that_shows_and_one_that_is_lost),
        cmocka_unit_test(a_curve_that_shows_through_a_flat_lid_of_two_thirds_of_a_pixel),
        cmocka_unit_test(an_edge_that_shows_through_a_thin_curved_wall),
        cmocka_unit_test(a_light_turned_by_six_degrees_or_a_highlight_too_wide),
    };
    return RUN_GPU_TESTS(tests);
}
