/* What strokes look like, on both back ends. In these views a world unit is a pixel. */
#include "tests/gpu/gpu_support.h"

#include "gpu/renderer.h"

#include <cairo.h>
#include <knotwork/guides.h>

#define PIXELS VIEW(AT(160, 120, 0), .span = 320)
#define RGBA(r, g, b, a) .has_color = true, .color = {r, g, b, a}
#define FOR_BOTH(image, scene)                                                                     \
    for (back_end end = ON_GPU; end < BACK_ENDS; end++)                                            \
        for (kw_image image = picture_of(scene, PIXELS, NULL, end); (image).pixels;                \
             kw_image_free(&(image)))

/* The pixel whose bottom left corner is the world's (x, y). */
static kw_color color_at(const kw_image *image, int x, int y) {
    return *kwi_pixel(image, x, image->height - 1 - y);
}

#define assert_color(image, x, y, r, g, b, a, within)                                              \
    assert_in_range(kwi_color_distance(color_at(&(image), x, y), (kw_color){r, g, b, a}), 0, within)

/* Cairo measures area where we measure distance: up to 0.25 apart in a corner, or 64 levels. */
static void assert_like_cairo(const double p[8], bool polyline, double width, uint8_t alpha) {
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, 320, 240);
    cairo_t *pen = cairo_create(surface);
    cairo_set_line_width(pen, width);
    cairo_set_line_cap(pen, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
    cairo_set_tolerance(pen, 0.005);
    cairo_set_source_rgba(pen, 0, 0, 0, alpha / 255.0);
    const int steps = polyline ? 3 : 600;
    for (int i = 0; i <= steps; i++) {
        const double t = (double)i / steps, s = 1 - t;
        const double shares[4] = {s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t};
        double point[2] = {0};
        for (int k = 0; k < 8; k++) {
            point[k % 2] += p[k] * (polyline ? k / 2 == i : shares[k / 2]);
        }
        cairo_line_to(pen, point[0], 240 - point[1]);
    }
    cairo_stroke(pen);
    cairo_surface_flush(surface);
    const uint8_t *expected = cairo_image_surface_get_data(surface);
    kw_scene *scene =
        scene_of(CURVE(.degree = polyline ? 1 : 3, .dimension = 2, .point_count = 4, .points = p),
                 STYLE(.width = width, RGBA(0, 0, 0, alpha)));
    FOR_BOTH(image, scene) {
        double ours = 0, theirs = 0;
        size_t far_off = 0;
        for (size_t i = 0; i < kwi_pixel_count(&image); i++) {
            assert_in_range(image.pixels[i].a, 0, alpha);
            far_off += abs(image.pixels[i].a - expected[i]) > alpha / 4;
            ours += image.pixels[i].a;
            theirs += expected[i];
        }
        assert_near(ours / theirs, 1, 0.02);
        assert_in_range(far_off, 0, 12); /* where two edges meet in a narrow wedge */
    }
    kw_scene_destroy(scene);
    cairo_destroy(pen);
    cairo_surface_destroy(surface);
}

TEST(cusps_loops_and_corners_look_as_in_cairo) {
    const double *cusp = DOUBLES(110, 60, 210, 160, 110, 160, 210, 60);
    const double *loop = DOUBLES(70, 60, 400, 220, -80, 220, 250, 60);
    const double widths[] = {1.5, 3, 30, 100};
    for (size_t i = 0; i < KWI_COUNT_OF(widths); i++) {
        assert_like_cairo(loop, false, widths[i], 255);
        assert_like_cairo(loop, false, widths[i], 128);
        assert_like_cairo(cusp, true, widths[i], 128);
    }
    assert_like_cairo(cusp, false, 30, 255);
    assert_like_cairo(DOUBLES(60, 60, 110, 160, 210, 160, 260, 60), false, 20, 128);
}

TEST(a_sharp_corner_has_no_spike) {
    kw_scene *scene =
        scene_of(CURVE(.degree = 1, POINTS_2D(0, 100, 30, 100.5, 0, 101)), STYLE(.width = 3));
    FOR_BOTH(image, scene) {
        assert_color(image, 30, 100, 0, 0, 0, 255, 0);
        for (int x = 32; x < 320; x++) {
            assert_color(image, x, 100, 0, 0, 0, 0, 0);
        }
    }
    kw_scene_destroy(scene);
}

static double total_ink(const kw_image *image) {
    double sum = 0;
    for (size_t i = 0; i < kwi_pixel_count(image); i++) {
        sum += image->pixels[i].a / 255.0;
    }
    return sum;
}

TEST(a_curve_of_no_length_is_a_dot) {
    kw_scene *scene = scene_of(CURVE(POINTS_2D(9, 9, 9, 9, 9, 9, 9, 9)), STYLE(.width = 10));
    FOR_BOTH(image, scene) {
        assert_near(total_ink(&image), KWI_PI * 25, 1);
    }
    kw_scene_destroy(scene);
}

TEST(a_hairline_fades_and_does_not_break) {
    kw_scene *scene = scene_of(CURVE(POINTS_2D(-10, 100, 330, 107)), STYLE(.width = 0.2));
    FOR_BOTH(image, scene) {
        for (int x = 0; x < 320; x++) {
            double ink = 0;
            for (int y = 0; y < 240; y++) {
                ink += alpha_at(&image, x, y);
            }
            assert_near(ink, 0.2, 0.01);
        }
    }
    kw_scene_destroy(scene);
}

TEST(later_curves_lie_on_top_whatever_their_degree) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    for (int i = 0; i < 100; i++) {
        const int degree = i % 40 == 7 ? 9 : 1 + i % 3;
        double points[20];
        for (int k = 0; k <= degree; k++) {
            points[2 * k] = 3 * i + 2 + 320.0 * k / degree;
            points[2 * k + 1] = 100.5;
        }
        scene_take(scene,
                   CURVE(.degree = degree, .dimension = 2, .points = points,
                         .point_count = (size_t)degree + 1),
                   STYLE(.width = 2, RGBA((uint8_t)i, 0, 0, 255)));
    }
    FOR_BOTH(image, scene) {
        for (int i = 0; i < 100; i++) {
            assert_color(image, 3 * i + 2, 100, (uint8_t)i, 0, 0, 255, 0);
        }
    }
    kw_scene_destroy(scene);
}

TEST(separate_translucent_curves_do_add_up) {
    kw_scene *scene =
        scene_of(CURVE(POINTS_2D(0, 9, 99, 9)), STYLE(.width = 8, RGBA(0, 0, 0, 128)));
    scene_take(scene, CURVE(POINTS_2D(50, 0, 50, 99)), STYLE(.width = 8, RGBA(0, 0, 0, 128)));
    FOR_BOTH(image, scene) {
        assert_color(image, 50, 9, 0, 0, 0, 192, 1);
    }
    kw_scene_destroy(scene);
}

TEST(colors_blend_along_the_curve_with_its_weights) {
    const double *red_to_blue = DOUBLES(1, 0, 0, 1, 0, 0, 1, 1);
    kw_scene *scene =
        scene_of(CURVE(POINTS_2D(0.5, 50, 255.5, 50), WEIGHTS(1, 50), .colors = red_to_blue),
                 STYLE(.width = 30));
    FOR_BOTH(image, scene) {
        for (int x = 0; x < 256; x += 15) {
            assert_color(image, x, 60, (uint8_t)(255 - x), 0, (uint8_t)x, 255, 2);
        }
    }
    kw_scene_destroy(scene);
}

TEST(a_range_and_a_gap_leave_parts_out) {
    kw_scene *scene = scene_of(
        CURVE(.degree = 1, POINTS_2D(0, 9, 100, 9, 200, 9, 300, 9), KNOTS(0, 0, 1, 1, 2, 2)),
        STYLE(.width = 2, .has_range = true, .range = {0.5, 1.25}));
    FOR_BOTH(image, scene) {
        for (int x = 2; x < 320; x += 5) {
            assert_int_equal(color_at(&image, x, 9).a,
                             (x > 50 && x < 100) || (x > 200 && x < 225) ? 255 : 0);
        }
    }
    kw_scene_destroy(scene);
}

TEST(guides_show_points_knots_and_hulls) {
    kw_scene *scene = scene_of(CURVE(POINTS_2D(20, 20.5, 80, 180.5, 240, 180.5, 300, 20.5)), NULL);
    assert_ok(kw_scene_add_guides(scene, scene, KW_GUIDE_POLYGON | KW_GUIDE_KNOTS | KW_GUIDE_HULL,
                                  &last_error));
    assert_int_equal(kw_curve_segment_count(kw_scene_curve(scene, 1)), 4); /* no diagonals */
    FOR_BOTH(image, scene) {
        assert_color(image, 80, 180, 31, 119, 220, 255, 0);
        assert_color(image, 300, 20, 240, 110, 20, 255, 0);
        assert_color(image, 160, 180, 128, 134, 145, 255, 0);
        assert_color(image, 160, 20, 46, 160, 67, 153, 2);
    }
    kw_scene_destroy(scene);
}

TEST(tiles_leave_no_seams) {
    random_source random = {7};
    kw_scene *scene =
        scene_of(random_curve(&random, 3, RATIONAL), STYLE(.width = 9, RGBA(9, 99, 0, 99)));
    scene_take(scene, make_circle(0, 0, 1), STYLE(.width = 40, RGBA(200, 0, 0, 60)));
    kw_image whole = picture_of(scene, VIEW(.span = 3), OPTIONS(.background = WHITE), ON_GPU);
    const int side = renderer->tile_side;
    renderer->tile_side = 97;
    kw_image tiled = picture_of(scene, VIEW(.span = 3), OPTIONS(.background = WHITE), ON_GPU);
    assert_valid("tiles", scene, VIEW(.span = 3), NULL);
    renderer->tile_side = side;
    assert_in_range(image_distance(&whole, &tiled), 0, 1);
    assert_valid("wide", scene, VIEW(.width = 40000, .height = 24, .span = 2.1), NULL);
    kw_image_free(&whole);
    kw_image_free(&tiled);
    kw_scene_destroy(scene);
}

/* Each stroke crosses itself and its neighbours, and a long one lies between short ones. */
TEST(one_pass_and_two_give_the_same_picture) {
    random_source random = {9};
    kw_scene *scene = scene_of(make_arch(), NULL);
    for (int i = 0; i < 24; i++) {
        for (int copy = 0; copy < (i == 12 ? 12 : 1); copy++) {
            scene_take(
                scene, random_curve(&random, i % 8 == 5 ? 5 : 3, 0),
                STYLE(.width = 1 + i % 5, RGBA((uint8_t)(10 * i), 0, 99, i % 3 == 1 ? 150 : 255)));
        }
    }
    const kw_view view = VIEW(.width = 160, .height = 120, .span = 3);
    const kwi_pixel_access access = renderer->features.pixel_access;
    kw_image best = picture_of(scene, view, OPTIONS(.background = WHITE), ON_GPU);
    renderer->features.pixel_access = KWI_ACCESS_NONE;
    kw_image fallback = picture_of(scene, view, OPTIONS(.background = WHITE), ON_GPU);
    assert_valid("two-passes", scene, view, NULL);
    renderer->features.pixel_access = access;
    assert_valid("one-pass", scene, view, NULL);
    assert_in_range(image_distance(&best, &fallback), 0, 2);
    kw_image_free(&best);
    kw_image_free(&fallback);
    kw_scene_destroy(scene);
}

TEST(the_reference_is_the_same_on_any_number_of_threads) {
    random_source random = {8};
    kw_scene *scene = scene_of(make_arch(), NULL);
    for (int i = 0; i < 60; i++) {
        scene_take(scene, random_curve(&random, 3, 0), STYLE(RGBA((uint8_t)(4 * i), 0, 99, 150)));
    }
    kw_image one = picture_of(scene, VIEW(.span = 3), OPTIONS(.threads = 1), ON_CPU);
    kw_image many = picture_of(scene, VIEW(.span = 3), OPTIONS(.threads = 7), ON_CPU);
    assert_int_equal(image_distance(&one, &many), 0);
    kw_image_free(&one);
    kw_image_free(&many);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cusps_loops_and_corners_look_as_in_cairo),
        cmocka_unit_test(a_sharp_corner_has_no_spike),
        cmocka_unit_test(a_curve_of_no_length_is_a_dot),
        cmocka_unit_test(a_hairline_fades_and_does_not_break),
        cmocka_unit_test(later_curves_lie_on_top_whatever_their_degree),
        cmocka_unit_test(separate_translucent_curves_do_add_up),
        cmocka_unit_test(colors_blend_along_the_curve_with_its_weights),
        cmocka_unit_test(a_range_and_a_gap_leave_parts_out),
        cmocka_unit_test(guides_show_points_knots_and_hulls),
        cmocka_unit_test(tiles_leave_no_seams),
        cmocka_unit_test(one_pass_and_two_give_the_same_picture),
        cmocka_unit_test(the_reference_is_the_same_on_any_number_of_threads),
    };
    const int failures = RUN_GPU_TESTS(tests);
    cairo_debug_reset_static_data();
    return failures;
}
