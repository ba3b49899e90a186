/* DXF, SVG, EPS and CSV out, and the cubics that two of them are made of. */
#include "tests/io/scratch.h"

#include <knotwork/measure.h>

static kwi_buffer file, warnings;

static void note(void *user, const char *message) {
    kwi_buffer_print(user, "%s\n", message);
}

/* Takes the scene over, and returns the file's text. */
static const char *written(kw_scene *scene, const char *path, double tolerance) {
    const kw_save_options options = {
        .size = sizeof options, .on_warning = note, .user = &warnings, .tolerance = tolerance};
    kwi_buffer_free(&file);
    kwi_buffer_free(&warnings);
    assert_ok(kw_scene_save(scene, path, &options, &last_error));
    assert_ok(kwi_system_read(path, &file, &last_error));
    kw_scene_destroy(scene);
    return file.bytes;
}

typedef struct distance_check {
    const kw_curve *curve;
    double within, reached;
    size_t count, starts;
} distance_check;

static bool judge_cubic(void *user, const kw_cubic *cubic) {
    distance_check *state = user;
    kw_curve *bezier =
        CURVE(.point_count = (size_t)cubic->degree + 1, .points = (const double *)cubic->points);
    assert_near(cubic->u[0], state->reached, 0);
    /* A weighted line has other parameters between its ends. */
    for (int i = 0; i <= 12; i += cubic->degree == 1 ? 12 : 1) {
        double at[3];
        assert_ok(kw_curve_evaluate(bezier, i / 12.0, at, &last_error));
        assert_point(state->curve, cubic->u[0] + (cubic->u[1] - cubic->u[0]) * i / 12, at[0], at[1],
                     at[2], state->within);
    }
    kw_curve_destroy(bezier);
    state->reached = cubic->u[1];
    state->count++;
    state->starts += cubic->starts;
    return true;
}

TEST(cubics_keep_the_tolerance_and_are_exact_where_they_can_be) {
    random_source random = {7};
    for (int i = 0; i < 100; i++) {
        const int p = 1 + i / 4;
        kw_curve *curve = random_curve(&random, p, SPATIAL | (unsigned)i % 4);
        const bool rational = (unsigned)i & RATIONAL, exact = p == 1 || (p <= 3 && !rational);
        const kw_measure_options options = {.size = sizeof options,
                                            .tolerance = pow(10, -1 - i % 7)};
        double domain[2];
        kw_curve_domain(curve, domain);
        distance_check result = {
            .curve = curve, .within = exact ? 1e-11 : options.tolerance, .reached = domain[0]};
        assert_ok(kw_curve_cubics(curve, &options, judge_cubic, &result, &last_error));
        assert_near(result.reached, domain[1], 0);
        assert_int_equal(result.starts, 1);
        assert_true(!exact || result.count == kw_curve_segment_count(curve));
        kw_curve_destroy(curve);
    }
}

static kw_curve *broken_line(void) {
    return CURVE(.degree = 1, POINTS_2D(0, 0, 1, 0, 2, 1, 3, 1), KNOTS(0, 0, 1, 1, 2, 2));
}

/* Takes the curve over. */
static void expect_same_from_dxf(kw_curve *curve, const kw_curve_style *style, size_t parts) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    assert_ok(kw_scene_add_curve(scene, curve, style, &last_error));
    const char *text = written(scene, "a.dxf", 0);
    assert_null(warnings.bytes);
    assert_true(!strstr(text, "\n41\n-") && !strstr(text, "\n41\n0\n"));
    assert_ok(kw_scene_load("a.dxf", NULL, &scene, &last_error));
    assert_int_equal(kw_scene_curve_count(scene), parts);
    double range[2], domain[2];
    kw_curve_domain(curve, range);
    if (style) {
        memcpy(range, style->range, sizeof range);
    }
    for (size_t k = 0; k < parts; k++) {
        kw_curve_domain(kw_scene_curve(scene, k), domain);
        assert_near(domain[0], range[0], 0);
        range[0] = domain[1];
        for (int i = 0; i < 20; i++) {
            const double u = domain[0] + (domain[1] - domain[0]) * i / 20;
            double at[3];
            assert_ok(kw_curve_evaluate(curve, u, at, &last_error));
            assert_point(kw_scene_curve(scene, k), u, at[0], at[1], at[2], 1e-12);
        }
    }
    assert_near(range[0], range[1], 0);
    kw_scene_destroy(scene);
    kw_curve_destroy(curve);
}

TEST(dxf_holds_every_kind_of_curve_exactly) {
    random_source random = {3};
    for (int p = 1; p <= KW_MAX_DEGREE; p++) {
        expect_same_from_dxf(random_curve(&random, p, (unsigned)p % 8), NULL, 1);
    }
    expect_same_from_dxf(broken_line(), NULL, 2);
    expect_same_from_dxf(make_circle(0, 0, 1), STYLE(.has_range = true, .range = {0.5, 3}), 1);
    expect_same_from_dxf(CURVE(POINTS_2D(0, 0, 1, 0, 1, 1, 0, 1), .knots.kind = KW_KNOTS_PERIODIC),
                         NULL, 1);
    expect_same_from_dxf(CURVE(POINTS_2D(1, 0, 0, 1, -1, 0), WEIGHTS(1, 0, 1), .homogeneous = true),
                         NULL, 1);
    expect_same_from_dxf(CURVE(POINTS_2D(1, 0, 0, 1, -1, 0), WEIGHTS(1, -0.5, 1)), NULL, 1);
    expect_same_from_dxf(CURVE(POINTS_2D(1, 0, 0, 1, -1, 0), WEIGHTS(-1, -2, -1)), NULL, 1);
}

TEST(dxf_keeps_the_look) {
    written(scene_of(make_arch(), STYLE(.layer = "Fr\xc3\xa4se", .width = 3, .has_color = true,
                                        .color = {1, 2, 3, 255})),
            "a.dxf", 0);
    kw_scene *scene = NULL;
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    assert_ok(kw_scene_load("a.dxf", NULL, &scene, &last_error));
    kw_scene_curve_style(scene, 0, &style);
    assert_string_equal(style.layer, "Fr\xc3\xa4se");
    assert_near(style.width, 3, 0);
    assert_memory_equal(&style.color, "\1\2\3\xff", 4);
    kw_scene_destroy(scene);
}

static const char *named(const char *name, const char *path) {
    return written(scene_of(make_arch(), STYLE(.name = name, .layer = name)), path, 0);
}

TEST(names_stay_text) {
    assert_contains(named("<a>&\"\x01\xef\xbf\xbf", "a.svg"), "<title>&#60;a&#62;&#38;&#34;?"
                                                              "?</title>");
    assert_contains(warnings.bytes, "unprintable");
    assert_contains(named(")\nquit%\\\xc3\xa4", "a.eps"),
                    "%%BeginObject: (\\051\\012quit\\045\\134\\303\\244)\n");
    assert_contains(named("=A1,\"b\"", "a.csv"), "\n0,0,\"'=A1,\"\"b\"\"\",");
    assert_contains(named("a/b\n0\nEOF", "a.dxf"), "\n8\na_b_0_EOF\n");
    assert_contains(file.bytes, "\n1000\na/b?0?EOF\n");
    assert_contains(warnings.bytes, "layer names are changed");
}

TEST(gaps_stay_open) {
    assert_string_equal(written(scene_of(broken_line(), NULL), "a.csv", 0),
                        "curve,part,name,layer,u,x,y,z\n0,0,,,0,0,0,0\n0,0,,,1,1,0,0\n0,1,,,1,2,1,"
                        "0\n0,1,,,2,3,1,0\n");
    assert_contains(written(scene_of(broken_line(), NULL), "a.svg", 0), "\nM ");
}

static kw_scene *seen(kw_curve *curve, kw_camera camera) {
    kw_scene *scene = scene_of(curve, NULL);
    const kw_scene_settings settings = {.size = sizeof settings, .units = "in"};
    camera.size = sizeof camera;
    camera.width = camera.height = 100;
    assert_ok(kw_scene_set_camera(scene, &camera, &last_error));
    assert_ok(kw_scene_set_settings(scene, &settings, &last_error));
    return scene;
}

TEST(a_page_has_the_view_and_the_true_size_far_from_the_origin) {
    const kw_camera camera = {AT(5e6, 5e6, 0), .span = 10};
    const kw_curve_desc *bow = CURVE_DESC(POINTS_2D(5e6, 5e6, 5e6, 5e6 + 3, 5e6 + 3, 5e6 + 3));
    assert_contains(written(seen(make_curve(bow), camera), "a.svg", 0), "M 50 50\nQ 50 20 80 20\"");
    assert_contains(file.bytes, "width=\"254mm\"");
    assert_contains(written(seen(make_curve(bow), camera), "a.eps", 0),
                    "50 50 moveto\n50 70 60 80 80 80 curveto\n");
    assert_contains(file.bytes, "%%BoundingBox: 0 0 720 720\n");
}

/* The eye is 5 above the centre, so (1, 0, -5) is half as far out as (1, 0, 0). */
TEST(a_line_may_pass_the_eye) {
    const kw_camera camera = {AT(0, 0, 0), ORBIT(0, 90), .span = 10, .perspective = 90};
    assert_contains(written(seen(CURVE(POINTS_3D(1, 0, -5, 1, 0, 20)), camera), "a.svg", 0),
                    "M 55 50\nL ");
    assert_null(strstr(file.bytes, "L -"));
}

static int finish(void **state) {
    kwi_buffer_free(&file);
    kwi_buffer_free(&warnings);
    return leave_scratch_folder(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cubics_keep_the_tolerance_and_are_exact_where_they_can_be),
        cmocka_unit_test(dxf_holds_every_kind_of_curve_exactly),
        cmocka_unit_test(dxf_keeps_the_look),
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(gaps_stay_open),
        cmocka_unit_test(a_page_has_the_view_and_the_true_size_far_from_the_origin),
        cmocka_unit_test(a_line_may_pass_the_eye),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, finish);
}
