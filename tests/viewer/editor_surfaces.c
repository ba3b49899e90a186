/* Surfaces, through the editor's events. */
#include "tests/io/scratch.h"
#include "tests/viewer/editor_support.h"

#include "viewer/editor/revision.h"

#include <knotwork/guides.h>

#define ON_BALL DOUBLES(0.48, -0.6, 0.64)
#define SEAM DOUBLES(1, 0, 0)

static editor *editing(kw_scene *scene) {
    editor *e = NULL;
    assert_ok(editor_create("no such file.json", &e, &last_error));
    editor_resize(e, 900, 732, 1);
    editor_loaded(e, (editor_file){scene, .format = KW_FORMAT_SCENE});
    type(e, "4-");
    return e;
}

/* The unit sphere, selected, with its equator as a stored edge. */
static editor *editing_ball(void) {
    kw_surface *ball = make_sphere();
    kw_curve *equator = make_circle(0, 0, 1);
    assert_ok(kw_surface_add_edge(ball, equator, &last_error));
    kw_curve_destroy(equator);
    editor *e = editing(with_surface(NULL, ball, NULL));
    click(e, ON_BALL);
    return e;
}

static const kw_surface *first_surface(editor *e) {
    return kw_scene_surface(scene_pass(e)->scene, 0);
}

static kw_surface_desc described(editor *e) {
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_describe(first_surface(e), &desc);
    return desc;
}

static double distance_at(editor *e, double u, double v, const double from[3]) {
    double p[3];
    assert_ok(kw_surface_evaluate(first_surface(e), u, v, p, NULL, &last_error));
    return hypot(hypot(p[0] - from[0], p[1] - from[1]), p[2] - from[2]);
}

static bool is_tinted(editor *e, size_t index) {
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(scene_pass(e)->scene, index, &style);
    return style.has_color;
}

static void assert_stays(editor *e, const double point[3], const double pixel[2], double within) {
    double now[2];
    assert_true(kw_view_project(&scene_pass(e)->view, point, now));
    assert_near(hypot(now[0] - pixel[0], now[1] - pixel[1]), 0, within);
}

static void pull(editor *e, const double point[3], double to[2]) {
    double from[2];
    point_at(e, point, from);
    to[0] = from[0] + 30;
    to[1] = from[1] - 20;
    drag_pixels(e, EDITOR_LEFT, from, to);
}

TEST(seams_and_poles_move_as_one_and_undo_restores_edges) {
    editor *e = editing_ball();
    assert_true(editor_compose(e)->guides & KW_GUIDE_EDGES);
    const uint64_t revision = editor_revision(e);
    double to[2], moved[3];
    pull(e, SEAM, to);
    assert_ok(kw_surface_evaluate(first_surface(e), 0, 1, moved, NULL, &last_error));
    assert_stays(e, moved, to, 1e-9);
    assert_near(distance_at(e, 4, 1, moved), 0, 1e-15);
    assert_int_not_equal(editor_revision(e), revision);
    pull(e, DOUBLES(0, 0, 1), to);
    assert_ok(kw_surface_evaluate(first_surface(e), 2.3, 2, moved, NULL, &last_error));
    assert_stays(e, moved, to, 1e-9);
    type(e, "]");
    const kw_surface_desc desc = described(e);
    const size_t row = desc.point_count[KW_V];
    assert_near(desc.weights[row - 1], 1.25, 1e-15);
    assert_near(desc.weights[2 * row - 1], 1.25 * sqrt(0.5), 1e-15);
    type(e, "w-90\n");
    assert_contains(banner(e), "Cannot change the weight");
    editor_key(e, EDITOR_KEY_ESCAPE, 0);
    editor_key(e, EDITOR_KEY_ESCAPE, 0);
    assert_int_equal(kw_surface_edge_count(first_surface(e)), 0);
    for (int i = 0; i < 3; i++) {
        assert_true(unsaved(e));
        editor_key(e, 'z', EDITOR_CTRL);
    }
    assert_false(unsaved(e));
    editor_key(e, EDITOR_KEY_ESCAPE, 0);
    assert_int_equal(kw_surface_edge_count(first_surface(e)), 1);
    assert_near(distance_at(e, 4, 1, SEAM), 0, 1e-15);
    editor_destroy(e);
}

TEST(knots_and_degrees_change_each_way_and_keep_the_loops) {
    editor *e =
        editing(with_surface(NULL, with_loop(make_square(0), make_circle(0.5, 0.5, 0.5)), NULL));
    double at[2];
    point_at(e, XY(-0.5, 0.2), at);
    type(e, "iuie");
    kw_surface_desc desc = described(e);
    assert_near(desc.knots[KW_U].values[2], 0.25, 1e-4);
    assert_near(desc.knots[KW_V].values[3], 0.6, 1e-4);
    assert_int_equal(desc.degree[KW_U], 1);
    assert_int_equal(desc.degree[KW_V], 2);
    assert_near(distance_at(e, 0.75, 0.5, XY(0.5, 0)), 0, 1e-15);
    assert_int_equal(editor_compose(e)->status.patches, 4);
    type(e, "u"); /* the basis panel's 844 pixels start at 28 */
    drag_pixels(e, EDITOR_LEFT, DOUBLES(28 + 211, 700), DOUBLES(28 + 422, 700));
    assert_near(described(e).knots[KW_U].values[2], 0.5, 1e-4);
    assert_false(kw_surface_keeps(first_surface(e), 0.05, 0.05));
    editor_destroy(e);
}

TEST(the_tint_follows_the_selection_through_deletes_and_undo) {
    editor *e = editing(
        with_surface(with_surface(scene_of(make_circle(0, 0, 2), NULL), make_square(0), NULL),
                     make_square(3), NULL));
    editor_compose(e);
    const uint64_t revision = editor_revision(e);
    click(e, XY(0, 0));
    assert_true(is_tinted(e, 0) && !is_tinted(e, 1));
    assert_int_not_equal(editor_revision(e), revision);
    assert_false(unsaved(e));
    editor_key(e, EDITOR_KEY_DELETE, 0);
    assert_int_equal(editor_compose(e)->status.patches, 1);
    click(e, DOUBLES(0, 0, 3));
    assert_true(is_tinted(e, 0));
    editor_key(e, 'z', EDITOR_CTRL);
    assert_true(is_tinted(e, 0) && !is_tinted(e, 1));
    assert_near(distance_at(e, 0.5, 0.5, XY(0, 0)), 0, 0);
    click(e, XY(2, 0));
    assert_false(is_tinted(e, 0));
    editor_destroy(e);
}

TEST(guides_and_the_tint_are_drawn_with_the_surfaces_and_never_saved) {
    editor *e = editing_ball();
    const size_t edges = kw_scene_curve_count(scene_pass(e)->scene);
    assert_true(edges > 0);
    type(e, "om");
    assert_true(kw_scene_curve_count(scene_pass(e)->scene) > edges);
    assert_true(scene_pass(e)->options.mesh);
    assert_near(scene_pass(e)->options.tolerance, 0, 0);
    type(e, "<e");
    assert_near(scene_pass(e)->options.tolerance, 0.2, 0);
    editor_key(e, 's', EDITOR_CTRL);
    kw_scene *saved = NULL;
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    assert_ok(kw_scene_load(editor_path(e), NULL, &saved, &last_error));
    kw_scene_surface_style(saved, 0, &style);
    assert_false(style.has_color);
    assert_int_equal(kw_scene_curve_count(saved), 0);
    editor_key(e, 'r', EDITOR_CTRL);
    editor_loaded(e, (editor_file){saved, .format = KW_FORMAT_SCENE});
    assert_int_equal(described(e).degree[KW_U], 3);
    assert_true(is_tinted(e, 0));
    type(e, "lo");
    assert_int_equal(kw_scene_curve_count(scene_pass(e)->scene), 0);
    editor_destroy(e);
}

TEST(a_detail_stays_under_the_cursor_through_zoom_and_orbit) {
    for (int perspective = 0; perspective < 2; perspective++) {
        editor *e = editing(with_surface(NULL, make_sphere(), NULL));
        type(e, perspective ? "5" : "");
        double at[2], seen[3];
        point_at(e, ON_BALL, at);
        for (int notch = 0; notch < 80; notch++) {
            editor_wheel(e, 1, at[0], at[1], 0);
        }
        memcpy(seen, editor_compose(e)->status.cursor, sizeof seen);
        assert_near(hypot(hypot(seen[0] - 0.48, seen[1] + 0.6), seen[2] - 0.64), 0, 1e-9);
        drag_pixels(e, EDITOR_LEFT, at, DOUBLES(at[0] + 50, at[1] + 30));
        assert_near(editor_compose(e)->camera.azimuth, 10, 1e-9);
        assert_stays(e, seen, at, 0.01);
        editor_destroy(e);
    }
}

TEST(random_input_fails_no_drawing_and_can_all_be_undone) {
    random_source random = {7};
    editor *e = editing(
        with_surface(with_surface(scene_of(make_circle(0, 0, 1.2), NULL), make_square(-0.5), NULL),
                     make_sphere(), NULL));
    for (int i = 0; i < 150 || (i < 300 && !unsaved(e)); i++) {
        const double from[2] = {random_between(&random, 250, 650),
                                random_between(&random, 100, 730)};
        const double reach = i % 2 ? 0 : random_between(&random, -20, 20);
        drag_pixels(e, EDITOR_LEFT, from, DOUBLES(from[0] + reach, from[1]));
        const int keys[] = {'i', 'i', 'u', 'e', ']', 'a', 'l', 'p', EDITOR_KEY_DELETE, 'z', 'z'};
        const int key = keys[random_below(&random, (int)KWI_COUNT_OF(keys))];
        editor_key(e, key, key == 'z' ? EDITOR_CTRL : 0);
        assert_null(strstr(banner(e), "Cannot draw"));
        assert_null(strstr(banner(e), "Cannot plot"));
    }
    assert_true(unsaved(e));
    while (unsaved(e)) {
        editor_key(e, 'z', EDITOR_CTRL);
    }
    assert_int_equal(editor_compose(e)->status.patches, 9);
    assert_near(distance_at(e, 0.75, 0.5, DOUBLES(0.5, 0, -0.5)), 0, 0);
    editor_destroy(e);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seams_and_poles_move_as_one_and_undo_restores_edges),
        cmocka_unit_test(knots_and_degrees_change_each_way_and_keep_the_loops),
        cmocka_unit_test(the_tint_follows_the_selection_through_deletes_and_undo),
        cmocka_unit_test(guides_and_the_tint_are_drawn_with_the_surfaces_and_never_saved),
        cmocka_unit_test(a_detail_stays_under_the_cursor_through_zoom_and_orbit),
        cmocka_unit_test(random_input_fails_no_drawing_and_can_all_be_undone),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
