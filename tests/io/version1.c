/* Saved files keep opening. Add to these expectations, but never change one. */
#include "tests/io/saved_files.h"

#define FOLDER PROJECT_ROOT "/tests/io/version1/"

static kw_curve_desc described(const kw_curve *curve, int degree) {
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    assert_non_null(curve);
    kw_curve_describe(curve, &desc);
    assert_int_equal(desc.degree, degree);
    return desc;
}

static void check_top_level(const kw_scene *scene) {
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(scene, &settings);
    assert_string_equal(settings.units, "mm");
    assert_true(settings.has_background);
    assert_color(settings.background, 0xff, 0xee, 0xdd, 0xff);
    kw_camera camera = KW_CAMERA_INIT;
    kw_scene_camera(scene, &camera);
    assert_true(camera.has_center && camera.has_orbit);
    assert_values(camera.center, 1, 2, 3);
    assert_values(DOUBLES(camera.width, camera.height, camera.span), 320, 200, 12.5);
    assert_values(DOUBLES(camera.azimuth, camera.elevation, camera.perspective), 30, 25, 40);
    assert_int_equal(kw_scene_curve_count(scene), 8);
    assert_int_equal(kw_scene_surface_count(scene), 2);
}

static void check_curve_shapes(const kw_scene *scene) {
    kw_curve_desc desc = described(kw_scene_curve(scene, 0), 2);
    assert_values(desc.points, 1, 0, 0, 1, 1, 0, 0, 1, 0);
    assert_values(desc.weights, 1, 0.7071067811865476, 1);
    assert_knots(desc.knots, 2, 2, 2, 5, 5, 5);

    desc = described(kw_scene_curve(scene, 1), 2);
    assert_true(desc.homogeneous);
    assert_values(desc.points, 1, 0, 2, 0, 1, 0, -2, 0, 4);
    assert_values(desc.weights, 1, 0, 2);
    assert_knots(desc.knots, 0, 0, 0, 1, 1, 1);

    desc = described(kw_scene_curve(scene, 2), 1);
    assert_values(desc.points, 0, 0, 1, 1, 0, 2, 1, 1, 3, 0, 1, 4);
    assert_null(desc.weights);
    assert_knots(desc.knots, 0, 0, 1, 3, 7, 7);
    assert_values(desc.colors, 1, 0, 0, 1, 0, 1, 0, 0.2, 0, 0.25, 1, 1, 0.1, 0.2, 0.3, 0.4);

    desc = described(kw_scene_curve(scene, 3), 1);
    assert_knots(desc.knots, -0.5, 0, 0.5, 1, 1.5);
    desc = described(kw_scene_curve(scene, 4), 2);
    assert_knots(desc.knots, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1, 1.25, 1.5);
    assert_values(desc.points, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0);
    desc = described(kw_scene_curve(scene, 5), 2);
    assert_knots(desc.knots, 0, 0, 0, 0.5, 0.5, 1, 1, 1);
    desc = described(kw_scene_curve(scene, 6), 2);
    assert_knots(desc.knots, 0, 0, 0, 0.5, 1, 1, 1);
    desc = described(kw_scene_curve(scene, 7), 3);
    assert_knots(desc.knots, 0, 0, 0, 0, 0.5, 1, 1, 1, 1);
}

static void check_curve_styles(const kw_scene *scene) {
    kw_curve_style style = style_of(scene, 0);
    assert_string_equal(style.name, "B\u00e9zier \"arc\"");
    assert_string_equal(style.layer, "outline");
    assert_true(style.has_range);
    assert_values(style.range, 2.5, 4);
    assert_values(&style.width, 2.25);

    const struct {
        size_t curve;
        kw_color color;
    } colored[] = {{0, {0x1f, 0x77, 0xb4, 0x80}},
                   {1, {0, 0, 128, 255}},
                   {3, {0, 0, 0, 0}},
                   {4, {0x11, 0x22, 0x33, 0x44}}};
    for (size_t i = 0; i < KWI_COUNT_OF(colored); i++) {
        style = style_of(scene, colored[i].curve);
        assert_true(style.has_color);
        assert_memory_equal(&style.color, &colored[i].color, sizeof style.color);
    }

    style = style_of(scene, 7);
    assert_false(style.name || style.layer || style.has_color || style.has_range);
    assert_values(&style.width, 0); /* for the default */
}

static void check_loops_and_edges(const kw_surface *vault) {
    assert_int_equal(kw_surface_loop_count(vault), 2);
    assert_int_equal(kw_surface_loop_size(vault, 0), 2);
    assert_int_equal(kw_surface_loop_size(vault, 1), 2);
    kw_curve_desc desc = described(kw_surface_loop_curve(vault, 0, 0), 1);
    assert_values(desc.points, 0, 0, 0, 2, 0, 0, 2, 4, 0);
    assert_knots(desc.knots, 0, 0, 1, 2, 2);
    desc = described(kw_surface_loop_curve(vault, 0, 1), 1); /* cut and reversed by its range */
    assert_int_equal(desc.point_count, 3);
    assert_values(desc.points, 2, 4, 0, 0, 4, 0, 0, 0, 0);
    desc = described(kw_surface_loop_curve(vault, 1, 0), 2);
    assert_values(desc.points, 0.5, 1, 0, 1, 3, 0, 1.5, 1, 0);
    assert_values(desc.weights, 1, 0.5, 1);
    desc = described(kw_surface_loop_curve(vault, 1, 1), 1);
    assert_values(desc.points, 1.5, 1, 0, 0.5, 1, 0);
    assert_true(kw_surface_keeps(vault, 1, 0.5));
    assert_false(kw_surface_keeps(vault, 1, 1.2));

    assert_int_equal(kw_surface_edge_count(vault), 1);
    desc = described(kw_surface_edge(vault, 0), 1);
    assert_values(desc.points, 0, 0, 0, 2, 0, 0);
}

static void check_surface_shapes(const kw_scene *scene) {
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_describe(kw_scene_surface(scene, 0), &desc);
    assert_values(DOUBLES(desc.degree[KW_U], desc.degree[KW_V]), 1, 2);
    assert_knots(desc.knots[KW_U], 0, 0, 2, 2);
    assert_knots(desc.knots[KW_V], 0, 0, 0, 4, 4, 4);
    assert_values(desc.points, 0, 0, 0, 0, 1, 1, 0, 2, 0, 2, 0, 0, 2, 1, 1.5, 2, 2, 0);
    assert_values(desc.weights, 1, 2, 3, 4, 5, 6);
    assert_values(desc.uv, 0, 0, 0, 1, 0, 2, 3, 0, 3, 1, 3, 2);

    kw_surface_describe(kw_scene_surface(scene, 1), &desc);
    assert_values(DOUBLES(desc.degree[KW_U], desc.degree[KW_V]), 1, 1);
    assert_knots(desc.knots[KW_U], -1, 0, 1, 2);
    assert_knots(desc.knots[KW_V], -1, 0, 1, 2);
    assert_values(desc.points, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1);
    assert_values(desc.weights, 1, 2, 4, 1);
    assert_values(desc.colors, 1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1, 1, 1, 1, 0.5);
}

static void check_surface_style(const kw_scene *scene) {
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(scene, 0, &style);
    assert_string_equal(style.name, "vault");
    assert_string_equal(style.layer, "roof");
    assert_true(style.has_color && style.has_range);
    assert_color(style.color, 210, 180, 140, 255);
    assert_values(style.range[KW_U], 0.25, 2);
    assert_values(style.range[KW_V], 0, 3.5);
    kw_image rings = {0};
    assert_ok(kw_image_load(FOLDER "rings.png", &rings, &last_error));
    assert_non_null(style.texture);
    assert_values(DOUBLES(style.texture->width, style.texture->height), rings.width, rings.height);
    assert_memory_equal(style.texture->pixels, rings.pixels,
                        (size_t)rings.width * (size_t)rings.height * sizeof *rings.pixels);
    kw_image_free(&rings);
}

static kw_scene *load_and_check(const char *path) {
    kw_load_options options = KW_LOAD_OPTIONS_INIT;
    options.on_warning = refuse_warning;
    kw_scene *scene = NULL;
    assert_ok(kw_scene_load(path, &options, &scene, &last_error));
    check_top_level(scene);
    check_curve_shapes(scene);
    check_curve_styles(scene);
    check_surface_shapes(scene);
    check_loops_and_edges(kw_scene_surface(scene, 0));
    check_surface_style(scene);
    return scene;
}

TEST(every_key_is_read) {
    kw_scene_destroy(load_and_check(FOLDER "scene.json"));
}

/* The lean form is left out, since it does not keep the two outer knots. */
TEST(saving_loses_nothing) {
    kw_scene *scene = load_and_check(FOLDER "scene.json");
    const kw_knot_form forms[] = {KW_KNOT_FORM_FULL, KW_KNOT_FORM_MULTIPLICITIES};
    for (size_t i = 0; i < KWI_COUNT_OF(forms); i++) {
        kw_save_options options = KW_SAVE_OPTIONS_INIT;
        options.on_warning = refuse_warning;
        options.knot_form = forms[i];
        assert_ok(kw_scene_save(scene, "saved.json", &options, &last_error));
        kw_scene_destroy(load_and_check("saved.json"));
    }
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_is_read),
        cmocka_unit_test(saving_loses_nothing),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
