/* Validation of surfaces must be able to fail, and the reference rasteriser must be right. Each
 * fault is planted in what the renderer is given, or in what it returns. A world unit is 80 pixels.
 */
#include "tests/gpu/gpu_support.h"

#include "cpu/validate/checks.h"
#include "cpu/validate/validate.h"

typedef void corrupt_fn(kwi_captured_triangles *triangles, kw_image *picture);

/* Draws `drawn`, and validates it as a picture of `truth`. Takes both over. */
static kw_report validated(kw_scene *truth, kw_scene *drawn, corrupt_fn *corrupt) {
    const kw_view view = VIEW(.span = 4, ORBIT(0, 70));
    const subject opened = subject_of(drawn);
    const kwi_tested_renderer tested = subject_under_test(&opened);
    kwi_tile tile = {0};
    kwi_capture capture = {0};
    kwi_facets facets = {0};
    kw_image images[2];
    kw_report report = KW_REPORT_INIT;
    assert_ok(kwi_frame_read(&view, NULL, &tile.frame, &last_error));
    for (int i = 0; i < 2; i++) {
        assert_ok(kw_image_allocate(320, 240, &images[i], &last_error));
    }
    assert_ok(tested.draw(tested.drawing, &tile.frame, &images[0], &last_error));
    assert_ok(tested.capture(tested.drawing, &tile, &capture, &last_error));
    if (corrupt) {
        corrupt(&capture.triangles, &images[0]);
    }
    assert_ok(kwi_check_surfaces(truth, &tile, &capture.triangles, &facets, &report, &last_error));
    kwi_visible_scene visible;
    assert_ok(kwi_visible_scene_make(truth, &tile.frame, &visible, &last_error));
    assert_ok(kwi_check_pixels(&visible, &tile.frame, &facets, &images[0], &images[1], NULL,
                               &report, &last_error));
    kwi_visible_scene_free(&visible);
    kwi_report_conclude(&report, &tile.frame);
    kw_image_free(&images[0]);
    kw_image_free(&images[1]);
    KWI_RELEASE(facets);
    kwi_capture_free(&capture);
    subject_close(&opened);
    kw_scene_destroy(truth);
    kw_scene_destroy(drawn);
    return report;
}

/* Two patches, which meet at u = 0.5. The point that weighs most at (0.25, 0.5) can be moved. */
static kw_surface *make_dune(double shift) {
    return SURFACE(.degree = {2, 2}, .point_count = {5, 3},
                   .points = DOUBLES(-1, -1, 0, -1, 0, 0.5, -1, 1, 0, -0.5, -1, 0.4, -0.5 + shift,
                                     0, 1, -0.5, 1, 0, 0, -1, 0, 0, 0, 0.5, 0, 1, 0, 0.5, -1, 0,
                                     0.5, 0, -0.5, 0.5, 1, 0.3, 1, -1, 0, 1, 0, 0, 1, 1, 0),
                   .knots = {{.values = DOUBLES(0, 0, 0, 0.5, 0.5, 1, 1, 1), .count = 8}});
}

static kw_scene *dune(void) {
    return with_surface(NULL, make_dune(0), NULL);
}

static kw_scene *pierced_dune(double radius) {
    return with_surface(NULL, with_loop(make_dune(0), make_circle(0.5, 0.5, radius)), NULL);
}

TEST(a_right_drawing_passes) {
    assert_true(validated(dune(), dune(), NULL).passed);
    assert_true(validated(pierced_dune(0.3), pierced_dune(0.3), NULL).passed);
}

TEST(surfaces_of_even_and_odd_degrees_pass) {
    random_source random = {7};
    for (int degree = 1; degree <= 6; degree++) {
        kw_scene *scene =
            with_surface(NULL, random_surface(&random, degree, 7 - degree, RATIONAL), NULL);
        assert_valid("degrees", scene, VIEW(.span = 6, ORBIT(30, 35)), NULL);
        kw_scene_destroy(scene);
    }
}

TEST(a_horizon_passes) {
    kw_surface *floor =
        SURFACE(.point_count = {2, 2}, .points = DOUBLES(-1, -1, 0, -1, 1, 0, 1, -1, 0, 1, 1, 0),
                .colors = DOUBLES(1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1, 1, 1, 0, 1));
    kw_scene *scene = with_surface(NULL, floor, NULL);
    assert_valid("horizon", scene, VIEW(.span = 1e-5, ORBIT(30, 10), .perspective = 60), NULL);
    kw_scene_destroy(scene);
}

/* Some of its triangles have no area in floats, and yet cover a sample. */
TEST(a_sphere_flattened_to_a_needle_passes) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    kw_scene *ball = with_surface(add_part(scene, "ball"), make_sphere(), NULL);
    add_object(scene, OBJECT(ball, COLORED(60, 20, 20),
                             .matrix = {-0.00115750859, -0.000894799427, -0.000683248692, 0,
                                        30.7671592, 25.1879629, 16.2271985, 0, 0, 0, 0, 0,
                                        30.6878671, 24.5129809, -2.97240485, 1}));
    for (int i = 0; i < 3; i++) {
        assert_valid("needle", scene,
                     VIEW(.width = 96, .height = 72, .span = 0.255, AT(43.5782, 35.0659, 3.8261),
                          ORBIT(147.9 + i, -21.1), .perspective = 50),
                     NULL);
    }
    kw_scene_destroy(scene);
}

TEST(a_control_point_off_by_a_third_of_a_pixel) {
    const kw_report report = validated(dune(), with_surface(NULL, make_dune(0.3 / 80), NULL), NULL);
    assert_false(report.passed || report.points_passed);
    assert_near(report.max_point_error, 0.3 / 4, 0.005);
    assert_int_equal(report.worst_point.kind, KW_SURFACE);
    assert_near(report.worst_point.u, 0.25, 0.05);
    assert_near(report.worst_point.v, 0.5, 0.1);
}

TEST(a_dropped_patch) {
    kw_scene *half = with_surface(NULL, make_dune(0),
                                  SURFACE_STYLE(.has_range = true, .range = {{0, 0.5}, {0, 1}}));
    const kw_report report = validated(dune(), half, NULL);
    assert_true(report.points_passed);
    assert_false(report.passed || report.chords_passed || report.pixels_passed);
    assert_true(report.samples_missing > 0 && report.first_missing.u > 0.5);
}

/* One patch's side of the common border moves by half of what a vertex may. */
static void open_a_crack(kwi_captured_triangles *triangles,
                         __attribute__((unused)) kw_image *picture) {
    for (size_t i = 0; i < 3 * triangles->count; i++) {
        kwi_captured_corner *corner = &triangles->items[i / 3].corners[i % 3];
        if (triangles->items[i / 3].spans[0] > 2 && corner->at[0] == 0.5) {
            corner->pixel[0] += 0.01F;
        }
    }
}

TEST(a_crack) {
    const kw_report report = validated(dune(), dune(), open_a_crack);
    assert_true(report.points_passed && report.cracks > 0);
    assert_false(report.passed || report.chords_passed);
    assert_near(report.first_crack.u, 0.5, 0.001);
}

static void open_the_seam(kwi_captured_triangles *triangles,
                          __attribute__((unused)) kw_image *picture) {
    for (size_t i = 0; i < 3 * triangles->count; i++) {
        kwi_captured_corner *corner = &triangles->items[i / 3].corners[i % 3];
        corner->pixel[1] += corner->at[0] == 0 ? 0.01F : 0;
    }
}

TEST(a_crack_at_a_seam) {
    assert_true(validated(with_surface(NULL, make_sphere(), NULL),
                          with_surface(NULL, make_sphere(), NULL), NULL)
                    .passed);
    const kw_report report = validated(with_surface(NULL, make_sphere(), NULL),
                                       with_surface(NULL, make_sphere(), NULL), open_the_seam);
    assert_true(report.points_passed && report.cracks > 0);
    assert_near(report.first_crack.y, 120, 80 * cos(70 * KWI_PI / 180) + 0.1);
}

TEST(trimming_ignored_or_two_pixels_off) {
    kw_report report = validated(pierced_dune(0.3), dune(), NULL);
    assert_true(report.points_passed && report.chords_passed);
    assert_false(report.passed || report.pixels_passed);
    report = validated(pierced_dune(0.3), pierced_dune(0.3 - 2 / 160.0), NULL);
    assert_true(report.pixels_differing > 100);
}

static void shift_left(__attribute__((unused)) kwi_captured_triangles *triangles,
                       kw_image *picture) {
    memmove(picture->pixels, picture->pixels + 1,
            (kwi_pixel_count(picture) - 1) * sizeof(kw_color));
}

TEST(a_shifted_picture_or_a_wrong_color) {
    assert_true(validated(dune(), dune(), shift_left).pixels_differing > 100);
    kw_scene *paler = with_surface(NULL, make_dune(0),
                                   SURFACE_STYLE(.has_color = true, .color = {172, 186, 220, 255}));
    assert_true(validated(dune(), paler, NULL).pixels_differing > 1000);
}

static kw_scene *dune_and_line(double z) {
    kw_scene *scene = dune();
    scene_take(scene,
               CURVE(POINTS_3D(-0.5, -z * cos(70 * KWI_PI / 180), z * sin(70 * KWI_PI / 180), 0.5,
                               -z * cos(70 * KWI_PI / 180), z * sin(70 * KWI_PI / 180))),
               NULL);
    return scene;
}

TEST(a_hidden_curve_shown_or_a_visible_one_hidden) {
    assert_true(validated(dune_and_line(-1), dune_and_line(-1), NULL).passed);
    assert_true(validated(dune_and_line(-1), dune_and_line(1), NULL).pixels_differing > 70);
    assert_true(validated(dune_and_line(1), dune_and_line(-1), NULL).pixels_differing > 70);
}

/* The sphere's outline is the unit circle, and a pixel is 3 / (320 zoom) wide. */
TEST(the_reference_covers_a_sphere_with_no_crack_at_any_zoom) {
    kw_scene *scene = with_surface(NULL, make_sphere(), NULL);
    for (int power = 0; power <= 9; power += 3) {
        const double pixel = 3 / (320 * pow(10, power)), x = cos(0.7), y = sin(0.7);
        const kw_view view = VIEW(.span = 320 * pixel, AT(x, y, 0));
        kw_image one = picture_of(scene, view, OPTIONS(.threads = 1), ON_CPU);
        kw_image several = picture_of(scene, view, OPTIONS(.threads = 3), ON_CPU);
        assert_int_equal(image_distance(&one, &several), 0);
        for (int i = 0; i < 320 * 240; i++) {
            const int column = i % 320, row = i / 320;
            const double inside =
                (1 - hypot(x + (column - 159.5) * pixel, y - (row - 119.5) * pixel)) / pixel;
            if (fabs(inside) > 0.55) {
                assert_near(alpha_at(&one, column, row), inside > 0, 0);
            }
        }
        kw_image_free(&one);
        kw_image_free(&several);
    }
    kw_scene_destroy(scene);
}

TEST(the_two_back_ends_paint_alike) {
    kw_scene *scene = with_surface(pierced_dune(0.45), make_sphere(),
                                   SURFACE_STYLE(.has_range = true, .range = {{0, 3}, {0, 0.7}}));
    const kw_view view = VIEW(.span = 3, ORBIT(20, 35), .perspective = 60);
    kw_image gpu = picture_of(scene, view, OPTIONS(.tolerance = 0.05, .background = WHITE), ON_GPU);
    kw_image cpu = picture_of(scene, view, OPTIONS(.tolerance = 0.05, .background = WHITE), ON_CPU);
    int unlike = 0;
    for (size_t i = 0; i < kwi_pixel_count(&cpu); i++) {
        unlike += kwi_color_distance(gpu.pixels[i], cpu.pixels[i]) > 4;
    }
    assert_at_most(unlike, 1500 * 4 * 0.05); /* the samples within the tolerance of an outline */
    kw_image_free(&gpu);
    kw_image_free(&cpu);
    kw_scene_destroy(scene);
}

/* A flat square is one cell, from pixel 80 to 240. Half a pixel from its side, the outline leaves
 * (0.35 + 1) / 2 of the light. */
TEST(the_mesh_darkens_the_pixels_beside_a_cells_sides) {
    kw_scene *scene = with_surface(NULL, make_square(0), NULL);
    kw_image plain = picture_of(scene, VIEW(.span = 4), NULL, ON_GPU);
    kw_image lined = picture_of(scene, VIEW(.span = 4), OPTIONS(.mesh = true), ON_GPU);
    for (int x = 80; x < 240; x++) {
        const double share = x == 80 || x == 239 ? 0.675 : 1;
        assert_near(kwi_pixel(&lined, x, 70)->g, share * kwi_pixel(&plain, x, 70)->g, 1.5);
    }
    kw_image_free(&plain);
    kw_image_free(&lined);
    kw_scene_destroy(scene);
}

TEST(validation_is_the_same_on_any_number_of_threads) {
    random_source random = {5};
    kw_scene *scene = with_surface(with_surface(NULL, make_sphere(), NULL), make_square(0.2), NULL);
    for (int i = 0; i < 40; i++) {
        scene_take(scene, random_curve(&random, 3, SPATIAL), NULL);
    }
    const kw_view view = VIEW(.span = 4, ORBIT(30, 25));
    const kw_report one = assert_valid("one-thread", scene, view, OPTIONS(.threads = 1));
    const kw_report many = assert_valid("five-threads", scene, view, OPTIONS(.threads = 5));
    assert_int_equal(one.vertices, many.vertices);
    assert_near(one.max_point_error, many.max_point_error, 0);
    assert_near(one.max_chord_error, many.max_chord_error, 0);
    assert_int_equal(one.worst_point.index, many.worst_point.index);
    assert_int_equal(one.worst_chord.index, many.worst_chord.index);
    assert_memory_equal(one.worst_pixel, many.worst_pixel, sizeof one.worst_pixel);
    assert_int_equal(one.worst_pixel_difference, many.worst_pixel_difference);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_right_drawing_passes),
        cmocka_unit_test(surfaces_of_even_and_odd_degrees_pass),
        cmocka_unit_test(a_horizon_passes),
        cmocka_unit_test(a_sphere_flattened_to_a_needle_passes),
        cmocka_unit_test(a_control_point_off_by_a_third_of_a_pixel),
        cmocka_unit_test(a_dropped_patch),
        cmocka_unit_test(a_crack),
        cmocka_unit_test(a_crack_at_a_seam),
        cmocka_unit_test(trimming_ignored_or_two_pixels_off),
        cmocka_unit_test(a_shifted_picture_or_a_wrong_color),
        cmocka_unit_test(a_hidden_curve_shown_or_a_visible_one_hidden),
        cmocka_unit_test(the_reference_covers_a_sphere_with_no_crack_at_any_zoom),
        cmocka_unit_test(the_two_back_ends_paint_alike),
        cmocka_unit_test(the_mesh_darkens_the_pixels_beside_a_cells_sides),
        cmocka_unit_test(validation_is_the_same_on_any_number_of_threads),
    };
    return RUN_GPU_TESTS(tests);
}
