/* The default picture: its direction, what it holds, and its colours. */
#include "tests/support/support.h"

#include <knotwork/fills.h>
#include <knotwork/picture.h>

static char warning[1024];

static void note(void *user, const char *message) {
    snprintf(user, sizeof warning, "%s", message);
}

static kw_camera fitted(const kw_scene *scene, bool all) {
    const kw_fit_options options = {sizeof options, all, .on_warning = note, .user = warning};
    kw_camera camera = KW_CAMERA_INIT;
    warning[0] = '\0';
    assert_ok(kw_camera_fit_drawing(&camera, scene, &options, &last_error));
    return camera;
}

/* 100 by 60, in four lines. */
static kw_scene *plate(double corner_height) {
    kw_scene *scene = scene_of(CURVE(POINTS_3D(0, 0, 0, 100, 0, 0)), NULL);
    scene_take(scene, CURVE(POINTS_3D(100, 0, 0, 100, 60, corner_height)), NULL);
    scene_take(scene, CURVE(POINTS_3D(100, 60, corner_height, 0, 60, 0)), NULL);
    scene_take(scene, CURVE(POINTS_3D(0, 60, 0, 0, 0, 0)), NULL);
    return scene;
}

/* Takes the scene over. */
static void expect_orbit(kw_scene *scene, double azimuth, double elevation) {
    const kw_camera camera = fitted(scene, false);
    assert_near(camera.azimuth, azimuth, 1e-6);
    assert_near(camera.elevation, elevation, 1e-6);
    kw_scene_destroy(scene);
}

/* Lines all over the plane that a camera faces, of which the first leaves it. */
static kw_scene *lines_facing(kw_camera camera, random_source *random, int count) {
    double axes[3][3];
    kw_scene *scene = NULL;
    kw_camera_axes(&camera, axes[0], axes[1], axes[2]);
    assert_ok(kw_scene_create(&scene, &last_error));
    for (int i = 0; i < count; i++) {
        double points[2][3];
        for (int end = 0; end < 2; end++) {
            const double x = random_between(random, 0, 100), y = random_between(random, 0, 100);
            for (int c = 0; c < 3; c++) {
                points[end][c] =
                    500 + x * axes[0][c] + y * axes[1][c] + 70 * !(i + end) * axes[2][c];
            }
        }
        scene_take(scene, CURVE(.point_count = 2, .points = points[0]), NULL);
    }
    return scene;
}

TEST(a_nearly_flat_drawing_is_seen_square_on) {
    kw_scene *scene = plate(0.05);
    kw_camera released = KW_CAMERA_INIT;
    assert_ok(kw_camera_fit(&released, scene, &last_error));
    assert_near(released.elevation, 25, 0);
    expect_orbit(scene, 0, 90);
    random_source random = {5};
    static const double orbits[][2] = {{0, 90}, {0, 0}, {90, 0}, {40, 0}, {-120, 35}, {10, 70}};
    for (size_t i = 0; i < 2 * KWI_COUNT_OF(orbits); i++) {
        const double *orbit = orbits[i / 2];
        expect_orbit(
            lines_facing((kw_camera){ORBIT(orbit[0], orbit[1])}, &random, i % 2 ? 30 : 3000),
            orbit[0], orbit[1]);
    }
}

TEST(what_has_depth_is_seen_at_an_angle) {
    expect_orbit(plate(40), 30, 25);
    random_source random = {6};
    kw_scene *scene = scene_of(random_curve(&random, 9, SPATIAL), NULL);
    expect_orbit(scene, 30, 25);
    expect_orbit(with_surface(with_surface(NULL, make_square(0), NULL), make_square(0.01), NULL),
                 30, 25);
}

/* The plate fills 92% of 1280 pixels, less a stroke. */
#define PLATE_SPAN (100 / (0.92 - 1.5 / 1280))

TEST(strays_do_not_shrink_the_drawing) {
    kw_scene *scene = plate(0);
    scene_take(scene, make_circle(1e6, -2e6, 5), NULL);
    assert_near(fitted(scene, false).span, PLATE_SPAN, 1e-9);
    assert_string_equal(warning,
                        "1 item reaches outside the picture, as far as 1000010,-2000010,0");
    scene_take(scene, CURVE(POINTS_3D(-9000, 0, 4000, -9000, 0, 4000)), NULL);
    scene_take(scene, CURVE(POINTS_2D(50, 30, 3e9, 0)), NULL);
    const kw_camera camera = fitted(scene, false);
    assert_near(camera.span, PLATE_SPAN, 1e-9);
    assert_near(camera.center[0], 50, 1e-9);
    assert_near(camera.elevation, 90, 0);
    assert_contains(warning, "3 items reach outside");
    assert_true(fitted(scene, true).span > 3e9);
    assert_string_equal(warning, "");
    kw_scene_destroy(scene);
}

TEST(a_vertex_may_stray_and_so_may_one_of_two_specks) {
    kw_scene *scene = plate(0);
    scene_take(scene, make_circle(50, 30, 5), NULL);
    scene_take(scene, CURVE(.degree = 1, POINTS_2D(10, 10, 20, 10, 1e6, 1e6, 20, 20)), NULL);
    assert_near(fitted(scene, false).span, PLATE_SPAN, 1e-9);
    assert_contains(warning, "as far as 1000000,1000000,0");
    kw_scene_destroy(scene);
    scene = plate(0);
    scene_take(scene, make_circle(1e5, 0, 49), NULL);
    assert_near(fitted(scene, false).span, PLATE_SPAN, 1e-9);
    kw_scene_destroy(scene);
}

TEST(what_is_large_or_many_or_equal_is_no_stray) {
    for (int kind = 0; kind < 4; kind++) {
        kw_scene *scene = kind < 3 ? plate(0) : scene_of(make_circle(0, 0, 30), NULL);
        if (kind == 0) {
            scene_take(scene, make_circle(0, 0, 1e5), NULL);
        }
        for (int i = 0; kind == 1 && i < 40; i++) {
            scene_take(scene, make_circle(1e5 * cos(i), 1e5 * sin(i), 1), NULL);
        }
        if (kind >= 2) {
            scene_take(scene,
                       kind == 2 ? CURVE(POINTS_2D(0, 0, 3000, 0)) : make_circle(3000, 0, 30),
                       NULL);
        }
        assert_true(fitted(scene, false).span > 3000);
        assert_string_equal(warning, "");
        kw_scene_destroy(scene);
    }
}

TEST(a_stray_along_the_line_of_sight_is_in_the_picture) {
    kw_scene *scene = plate(0);
    scene_take(scene, CURVE(POINTS_3D(5, 5, 1e6, 6, 6, 1e6)), NULL);
    const kw_camera camera = fitted(scene, false);
    assert_near(camera.elevation, 90, 0);
    assert_near(camera.span, PLATE_SPAN, 1e-9);
    assert_string_equal(warning, "");
    kw_scene_destroy(scene);
}

TEST(a_sheets_paper_fills_the_image) {
    kw_scene *scene = plate(0);
    const kw_scene_settings settings = {.size = sizeof settings,
                                        .paper_size = {200, 400},
                                        .paper_corner = {-10, -20},
                                        .paper_scale = 2};
    assert_ok(kw_scene_set_settings(scene, &settings, &last_error));
    kw_camera camera = fitted(scene, false);
    assert_true(camera.width == 1200 && camera.height == 2400);
    assert_true(camera.span == 100 && camera.center[0] == 40 && camera.center[1] == 80);
    assert_contains(warning, "3 items reach outside the paper, as far as 100,");
    camera = (kw_camera){.size = sizeof camera, .width = 300, .height = 100};
    assert_ok(kw_camera_fit_drawing(&camera, scene, NULL, &last_error));
    assert_near(camera.span, 600, 1e-12);
    kw_scene_destroy(scene);
}

static void add_disc(kw_scene *scene, double x, double radius, kw_fill fill) {
    kw_curve *circle = make_circle(x, 0, radius);
    fill.size = sizeof fill;
    fill.loops = &(kw_loop){(const kw_curve *[]){circle}, 1};
    fill.loop_count = 1;
    fill.before = kw_scene_curve_count(scene);
    assert_ok(kw_scene_add_fill(scene, &fill, &last_error));
    kw_curve_destroy(circle);
}

enum {
    DEFAULT_INK = -1
};

static long code_of(bool has_color, kw_color color) {
    return has_color ? (long)color.r << 16 | color.g << 8 | color.b : DEFAULT_INK;
}

static long curve_color(const kw_scene *scene, size_t index) {
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(scene, index, &style);
    return code_of(style.has_color, style.color);
}

static long fill_color(const kw_scene *scene, size_t index) {
    kw_fill fill = KW_FILL_INIT;
    assert_true(kw_scene_fill(scene, index, &fill));
    return code_of(fill.has_color, fill.color);
}

static long object_color(const kw_scene *scene, size_t index) {
    kw_object object = KW_OBJECT_INIT;
    assert_true(kw_scene_object(scene, kw_scene_object_id(scene, index), &object));
    return code_of(object.has_color, object.color);
}

/* A navy disc and a yellow one; four strokes beside them and a white one on the navy; a yellow
 * arrowhead; and a near-white glyph on the navy disc, and another in the corner of its box. */
static kw_scene *adapted(kw_color background, bool monochrome) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    add_disc(scene, 0, 10, (kw_fill){COLORED(0, 0, 128)});
    add_disc(scene, 30, 10, (kw_fill){COLORED(255, 255, 0)});
    scene_take(scene, make_circle(0, 50, 1), STYLE(COLORED(254, 254, 254)));
    scene_take(scene, make_circle(0, 50, 1), STYLE(COLORED(255, 255, 0)));
    scene_take(scene, make_circle(0, 50, 1), STYLE(COLORED(255, 0, 0)));
    scene_take(scene, make_circle(0, 50, 1), STYLE(COLORED(5, 5, 5)));
    scene_take(scene, make_circle(0, 0, 1), STYLE(COLORED(254, 254, 254)));
    add_disc(scene, 60, 1, (kw_fill){COLORED(255, 255, 0), .is_ink = true});
    kw_scene *glyph = add_part(scene, "o");
    add_disc(glyph, 0, 0.5, (kw_fill){.is_ink = true});
    add_object(scene, OBJECT(glyph, SHIFT(5, 5, 0), COLORED(250, 250, 250)));
    add_object(scene, OBJECT(glyph, SHIFT(9, 9, 0), COLORED(250, 250, 250)));
    const kw_color_options options = {sizeof options, background, monochrome};
    assert_ok(kw_scene_adapt_colors(scene, &options, &last_error));
    assert_ok(kw_scene_adapt_colors(scene, &options, &last_error));
    return scene;
}

/* Yellow at the level 199 has the luminance 0.530, and 1.05 / 0.580 is the first ratio over 1.8. */
TEST(nothing_is_lost_against_the_background) {
    kw_scene *scene = adapted((kw_color)WHITE, false);
    const long curves[] = {DEFAULT_INK, 0xc7c700, 0xff0000, 0x050505, 0xfefefe};
    for (size_t i = 0; i < KWI_COUNT_OF(curves); i++) {
        assert_int_equal(curve_color(scene, i), curves[i]);
    }
    assert_int_equal(fill_color(scene, 1), 0xffff00);
    assert_int_equal(fill_color(scene, 2), 0xc7c700);
    assert_int_equal(object_color(scene, 0), 0xfafafa);
    assert_int_equal(object_color(scene, 1), DEFAULT_INK);
    kw_scene_destroy(scene);
    scene = adapted((kw_color){0, 0, 0, 255}, false);
    assert_int_equal(curve_color(scene, 1), 0xffff00);
    assert_int_equal(curve_color(scene, 3), DEFAULT_INK);
    kw_scene_destroy(scene);
}

/* Yellow's luminance is 0.928 and navy's 0.0156, which sRGB gives the levels 247 and 33. */
TEST(monochrome_is_black_and_keeps_light_fills_light) {
    kw_scene *scene = adapted((kw_color)WHITE, true);
    for (size_t i = 0; i < 5; i++) {
        assert_int_equal(curve_color(scene, i), i < 4 ? DEFAULT_INK : 0xffffff);
    }
    assert_int_equal(fill_color(scene, 0), 0x212121);
    assert_int_equal(fill_color(scene, 1), 0xf7f7f7);
    assert_int_equal(fill_color(scene, 2), DEFAULT_INK);
    assert_int_equal(object_color(scene, 0), 0xffffff);
    assert_int_equal(object_color(scene, 1), DEFAULT_INK);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_nearly_flat_drawing_is_seen_square_on),
        cmocka_unit_test(what_has_depth_is_seen_at_an_angle),
        cmocka_unit_test(strays_do_not_shrink_the_drawing),
        cmocka_unit_test(a_vertex_may_stray_and_so_may_one_of_two_specks),
        cmocka_unit_test(what_is_large_or_many_or_equal_is_no_stray),
        cmocka_unit_test(a_stray_along_the_line_of_sight_is_in_the_picture),
        cmocka_unit_test(a_sheets_paper_fills_the_image),
        cmocka_unit_test(nothing_is_lost_against_the_background),
        cmocka_unit_test(monochrome_is_black_and_keeps_light_fills_light),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
