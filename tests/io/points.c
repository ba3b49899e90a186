/* Point lists: what the columns beside the coordinates do. */
#include "tests/io/scratch.h"

static char warnings[4096];

static void note_warning(void *user, const char *message) {
    const size_t length = strlen(user);
    (void)snprintf((char *)user + length, sizeof warnings - length, "%s\n", message);
}

static kw_load_options listening(bool strict) {
    warnings[0] = '\0';
    return (kw_load_options){.size = sizeof(kw_load_options),
                             .on_warning = note_warning,
                             .user = warnings,
                             .strict = strict};
}

static kw_scene *curves_of(const char *text, size_t count) {
    const kw_load_options options = listening(true);
    kw_scene *scene = NULL;
    assert_ok(kw_scene_load_memory(text, strlen(text), "in", &options, &scene, &last_error));
    assert_int_equal(kw_scene_curve_count(scene), count);
    return scene;
}

static kw_status load_points(const char *text, bool strict) {
    const kw_load_options options = listening(strict);
    kw_points *points = NULL;
    const kw_status status =
        kw_points_load_memory(text, strlen(text), "in", &options, &points, &last_error);
    kw_points_destroy(points);
    return status;
}

TEST(written_polylines_come_back_with_their_corners_and_labels) {
    kw_scene *scene = scene_of(CURVE(.degree = 1, POINTS_2D(0, 0, 2, 0, 2, 2)),
                               STYLE(.name = "=A1,\"b\"", .layer = "cut"));
    scene_take(scene,
               CURVE(.degree = 1, POINTS_2D(5, 0, 6, 0, 7, 1, 8, 1), KNOTS(0, 0, 1, 1, 2, 2)),
               NULL);
    assert_ok(kw_scene_save(scene, "a.csv", NULL, &last_error));
    kw_scene_destroy(scene);
    const kw_load_options options = listening(true);
    assert_ok(kw_scene_load("a.csv", &options, &scene, &last_error));
    assert_string_equal(warnings, "");
    assert_int_equal(kw_scene_curve_count(scene), 3); /* the second has a gap */
    assert_int_equal(kw_curve_degree(kw_scene_curve(scene, 0)), 1);
    assert_point(kw_scene_curve(scene, 0), 0.25, 1, 0, 0, 1e-15);
    assert_point(kw_scene_curve(scene, 2), 0, 7, 1, 0, 0);
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(scene, 0, &style);
    assert_string_equal(style.name, "=A1,\"b\"");
    assert_string_equal(style.layer, "cut");
    kw_scene_curve_style(scene, 1, &style);
    assert_null(style.name);
    kw_scene_destroy(scene);
}

TEST(each_run_of_another_list_is_a_cubic_or_a_dot) {
    kw_scene *scene = curves_of("Curve,u,x,y\n0,0,0,0\n0,1,1,1\n0,2,2,0\n1,0,5,6\n"
                                "2,0,7,7\n2,1,7,7\n0,0,8,0\n0,1,9,0\n",
                                4);
    assert_string_equal(warnings,
                        "in: curves of a single point are read as dots: 2, from line 5\n");
    assert_int_equal(kw_curve_degree(kw_scene_curve(scene, 0)), 3);
    assert_point(kw_scene_curve(scene, 0), 0.25, 0.5, 11.0 / 16, 0, 1e-14);
    assert_point(kw_scene_curve(scene, 1), 0.5, 5, 6, 0, 0);
    kw_scene_destroy(scene);
    kw_scene_destroy(curves_of("curve,r,h\n0,0,0\n0,1,1\n1,2,0\n1,3,1\n", 2));
    kw_scene_destroy(curves_of("part,x,y\n0,0,0\n0,1,1\n1,2,0\n1,3,1\n", 1));
}

TEST(one_list_from_several_curves_is_doubted) {
    static const char text[] = "curve,x,y\na,0,0\na,1,1\nb,2,0\nb,3,1\n";
    assert_ok(load_points(text, false));
    assert_string_equal(warnings, "in: the rows belong to 2 curves, and are taken as one\n");
    assert_refused(load_points(text, true), KW_ERROR_FORMAT, "belong to 2 curves");
    assert_ok(load_points("curve,x,y\na,0,0\na,1,1\n", true));
    assert_string_equal(warnings, "");
}

TEST(columns_that_might_have_shaped_the_curve_are_named) {
    kw_scene_destroy(curves_of("x,y,depth,note,speed (m/s)\n1,0,1,a,2\n1,1,5,b,2\n", 1));
    assert_string_equal(warnings, "in: left out the columns \"depth\", \"speed (m/s)\"; the points "
                                  "are 2D, and a column named z would be read\n");
    assert_ok(load_points("x,y,w\n1,0,1\n1,1,5\n", false));
    assert_contains(warnings, "the column \"w\"; a point list has no weights");
    assert_ok(load_points("x,y,z,heat,Weight\n1,0,1,7,1\n1,1,5,7,2\n", false));
    assert_string_equal(warnings, "in: left out the column \"Weight\"; a point list has no "
                                  "weights, but a scene file does\n");
    assert_ok(load_points(",point_id,time (s),u,x,y\n0,1,0,0,1,0\n1,2,1,1,1,1\n", false));
    assert_string_equal(warnings, "");
}

static size_t count_points(const char *text) {
    const kw_load_options options = listening(false);
    kw_points *points = NULL;
    assert_ok(kw_points_load_memory(text, strlen(text), "in", &options, &points, &last_error));
    const size_t count = kw_points_count(points);
    kw_points_destroy(points);
    return count;
}

TEST(a_spreadsheets_totals_are_not_points) {
    static const char total[] = "id,x,y,z\n1,0,1,2\n2,5,1,3\n3,7,2,2\nTotal,7202.00,3.75,12.0\n";
    assert_int_equal(count_points(total), 3);
    assert_string_equal(warnings, "in: line 5: left out \"Total,7202.00,3.75,12.0\", which sums up "
                                  "other rows\n");
    assert_refused(load_points(total, true), KW_ERROR_FORMAT, "line 5");
    assert_int_equal(count_points("P1;0;1\nP2;5;1\nMittelwert:;2,5;1\nGrand Total;5;2\n"), 2);
    assert_int_equal(count_points("no,x,y\n1,0,1\n2,5,1\nMin,0,1\nMax,5,1\n"), 2);
    assert_int_equal(count_points("no,x,y\n1,0,1\n2,5,1\n\xe5\x90\x88\xe8\xae\xa1,5,2\n"), 2);
    assert_int_equal(count_points("x,y\n2,1\n3,4\n4,1\n9,6\n"), 4);
    assert_contains(warnings, "line 5: \"9,6\" is the sum of the rows above");

    static const char *const points[] = {
        "name,x,y\nstart,0,0\nmax,1,5\nsum2,2,1\nend,3,0\n",
        "series,x,y\nlow,0,0\nlow,1,0\nmean,0,1\nmean,1,2\n",
        "x,y,note\n0,0,\n1,0,total station\n0,1,\n1,1,\n",
    };
    for (size_t i = 0; i < KWI_COUNT_OF(points); i++) {
        assert_int_equal(count_points(points[i]), 4);
        assert_string_equal(warnings, "");
    }
}

TEST(a_format_that_is_written_only_is_not_taken_for_a_table) {
    static const char *const cases[][2] = {{"a.eps", "EPS is written only"},
                                           {"a.svg", "SVG is written only"}};
    kw_scene *scene = scene_of(make_circle(0, 0, 1), NULL), *read = NULL;
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        kw_points *points = NULL;
        assert_ok(kw_scene_save(scene, cases[i][0], NULL, &last_error));
        assert_int_equal(rename(cases[i][0], "nameless"), 0);
        assert_refused(kw_scene_load("nameless", NULL, &read, &last_error), KW_ERROR_FORMAT,
                       cases[i][1]);
        assert_refused(kw_points_load("nameless", NULL, &points, &last_error), KW_ERROR_FORMAT,
                       cases[i][1]);
    }
    kw_scene_destroy(scene);
    scene = with_surface(NULL, make_square(0), NULL);
    assert_ok(kw_scene_save(scene, "a.stl", NULL, &last_error));
    assert_refused(kw_scene_load("a.stl", NULL, &read, &last_error), KW_ERROR_FORMAT,
                   "STL is written only");
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(written_polylines_come_back_with_their_corners_and_labels),
        cmocka_unit_test(each_run_of_another_list_is_a_cubic_or_a_dot),
        cmocka_unit_test(one_list_from_several_curves_is_doubted),
        cmocka_unit_test(columns_that_might_have_shaped_the_curve_are_named),
        cmocka_unit_test(a_spreadsheets_totals_are_not_points),
        cmocka_unit_test(a_format_that_is_written_only_is_not_taken_for_a_table),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
