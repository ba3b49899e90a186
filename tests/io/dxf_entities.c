/* The shape of each kind of DXF entity, against values worked out from the maths. */
#include "tests/io/dxf_support.h"

#define PEAK "11 0 21 0 11 3 21 4 11 6 21 0 "
#define DIAMOND "11 1 21 0 11 0 21 1 11 -1 21 0 11 0 21 -1 "
#define SQUARE "10 0 20 0 10 6 20 0 10 6 20 6 10 0 20 6 "
#define VERTEX(flags, x, y) "0 VERTEX 70 " #flags " 10 " #x " 20 " #y " "
#define FRAME VERTEX(16, 0, 0) VERTEX(8, 9, 9) VERTEX(16, 6, 0) VERTEX(16, 6, 6) VERTEX(16, 0, 6)

TEST(weights_count_wherever_they_stand) {
    load(ENTITIES("0 SPLINE 71 2 41 1 10 1 20 0 10 1 20 1 41 0.7071067811865476 10 0 20 1 41 1 "),
         1);
    assert_point(curve_at(0), 0.5, sqrt(0.5), sqrt(0.5), 0, 1e-15);
}

TEST(closed_splines_are_drawn_as_stored) {
    load(ENTITIES("0 SPLINE 70 11 71 3 40 0 40 0 40 0 40 0 40 1 40 2 40 2 40 2 40 2 "
                  "10 0 20 0 10 4 20 0 10 4 20 4 10 0 20 4 10 0 20 0 "),
         1);
    assert_point(curve_at(0), 1, 3, 3, 0, 1e-15);
    assert_ok(
        try_load(ENTITIES("0 SPLINE 70 11 71 2 40 0 40 0 40 0 40 .5 40 1 40 1 40 1 " SQUARE)));
    assert_point(curve_at(0), 1, 0, 6, 0, 0);
    assert_contains(last.warnings, "its ends do not meet");
}

TEST(one_period_of_knots_makes_a_loop) {
    load(ENTITIES("0 SPLINE 70 3 71 3 40 0 40 1 40 2 40 3 40 4 " SQUARE), 1);
    assert_point(curve_at(0), 0, 5, 1, 0, 1e-14);
    assert_point(curve_at(0), 4, 5, 1, 0, 1e-14);
}

TEST(a_missing_degree_follows_from_the_counts_and_rounded_knots_are_mended) {
    load(ENTITIES("0 SPLINE 40 0 40 0 40 0 40 1 40 2.0000000000001 40 2 40 2 " SQUARE), 1);
    assert_int_equal(kw_curve_degree(curve_at(0)), 2);
}

TEST(fit_points_make_a_cubic_on_chord_lengths_unless_there_are_control_points) {
    load(ENTITIES("0 SPLINE 71 2 " PEAK "0 SPLINE 12 0 22 3 13 0 23 -1 " PEAK ARCH PEAK), 3);
    assert_point(curve_at(0), 5, 3, 4, 0, 1e-14);
    assert_point(curve_at(0), 2.5, 1.5, 2.75, 0, 1e-14);
    assert_point(curve_at(1), 2.5, 0.9375, 2.625, 0, 1e-14);
    assert_point(curve_at(2), 0.5, 2, 1.5, 0, 0);
}

TEST(closed_fit_points_make_a_smooth_loop_except_in_the_older_form) {
    load(ENTITIES("0 SPLINE 70 3 " DIAMOND "0 SPLINE 70 1067 " DIAMOND "11 1 21 0 "
                  "0 SPLINE 70 11 " DIAMOND "11 1 21 0 "),
         3);
    assert_point(curve_at(0), sqrt(0.5), 0.6875, 0.6875, 0, 1e-14);
    assert_point(curve_at(1), sqrt(0.5), 0.6875, 0.6875, 0, 1e-14);
    assert_point(curve_at(2), sqrt(0.5), 31 / 56.0, 0.6875, 0, 1e-14);
}

TEST(a_helix_is_its_spline_and_a_leader_its_path) {
    load(ENTITIES("0 HELIX 100 AcDbSpline " SQUARE "100 AcDbHelix 10 9 20 9 40 1 41 3 "
                  "0 LEADER 40 1 " SQUARE),
         2);
    assert_point(curve_at(0), 1, 0, 6, 0, 0);
    assert_point(curve_at(1), 1.5, 6, 3, 0, 0);
}

TEST(arcs_follow_their_extrusion) {
    load(ENTITIES("0 ARC 10 5 20 0 30 2 40 1 50 270 51 90 230 -1 0 CIRCLE 30 3 40 2 210 1 230 0 "
                  "0 ELLIPSE 10 5 11 2 40 0.5 41 0 42 6.28318530718 230 -1 "),
         3);
    assert_point(curve_at(0), 0.5, -6, 0, -2, 1e-15);
    assert_point(curve_at(1), 0.25, 3, 0, 2, 1e-15);
    assert_point(curve_at(2), 0.25, 5, -1, 0, 1e-15);
}

TEST(polylines_have_bulges_and_an_elevation) {
    load(ENTITIES("0 LWPOLYLINE 70 1 38 4 10 0 20 0 10 2 20 0 42 1 "
                  "0 POLYLINE 30 4 " VERTEX(0, 0, 0) "42 -1 " VERTEX(
                      0, 2, 0) "0 SEQEND "
                               "0 POLYLINE 70 8 " VERTEX(32, 0, 0)
                                   VERTEX(32, 2, 0) "30 6 0 SEQEND "),
         3);
    assert_point(curve_at(0), 1.5, 1, 1, 4, 1e-15);
    assert_point(curve_at(1), 0.5, 1, 1, 4, 1e-15);
    assert_point(curve_at(2), 0.5, 1, 0, 3, 0);
}

TEST(a_spline_fit_polyline_is_the_spline_of_its_frame) {
    load(ENTITIES("0 POLYLINE 70 4 75 6 " FRAME "0 SEQEND 0 POLYLINE 70 5 75 6 " FRAME), 2);
    assert_point(curve_at(0), 0.5, 4.5, 3, 0, 1e-15);
    assert_point(curve_at(1), 0, 5, 1, 0, 1e-14);
}

TEST(meshes_and_faces_show_their_visible_edges) {
    load(ENTITIES("0 POLYLINE 70 16 71 2 72 2 " VERTEX(64, 0, 0) VERTEX(64, 1, 0) VERTEX(64, 0, 2)
                      VERTEX(64, 1, 2)),
         4);
    assert_point(curve_at(3), 0.5, 1, 1, 0, 0);
    load(ENTITIES("0 POLYLINE 70 64 " VERTEX(192, 0, 0) VERTEX(192, 2, 0) VERTEX(192, 0, 2)
                      VERTEX(128, 0, 0) "71 -1 72 2 73 3 "),
         2);
    assert_point(curve_at(0), 0.5, 1, 1, 0, 0);
    load(ENTITIES("0 MESH 92 4 " SQUARE "93 4 90 3 90 0 90 1 90 2 94 0 "), 3);
    assert_point(curve_at(2), 0.5, 3, 3, 0, 0);
    load(ENTITIES("0 SOLID 11 1 22 1 13 1 23 1 0 3DFACE 11 1 12 1 22 1 23 1 70 5 "), 3);
    assert_point(curve_at(0), 2, 1, 1, 0, 0);
    assert_point(curve_at(1), 0.5, 1, 0.5, 0, 0);
}

TEST(a_hatch_shows_every_kind_of_boundary) {
    load(ENTITIES("0 HATCH 10 0 20 0 30 1 70 1 91 2 92 2 72 0 73 1 93 4 " SQUARE "97 0 "
                  "92 1 93 4 72 1 10 0 20 0 11 2 21 0 72 2 10 0 20 0 40 2 50 0 51 90 73 0 "
                  "72 3 10 0 20 0 11 2 21 0 40 0.5 50 0 51 45 73 1 "
                  "72 4 94 1 40 0 40 0 40 1 40 1 10 0 20 0 42 1 10 4 20 0 42 3 97 0 "
                  "75 0 76 1 98 1 10 9 20 9 "),
         5);
    assert_point(curve_at(0), 3.5, 0, 3, 1, 0);
    assert_point(curve_at(1), 0.5, 1, 0, 1, 0);
    assert_point(curve_at(2), 1, 0, -2, 1, 1e-15);
    assert_point(curve_at(3), 1, sqrt(0.8), sqrt(0.8), 1, 1e-15);
    assert_point(curve_at(4), 0.5, 3, 0, 1, 1e-15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_count_wherever_they_stand),
        cmocka_unit_test(closed_splines_are_drawn_as_stored),
        cmocka_unit_test(one_period_of_knots_makes_a_loop),
        cmocka_unit_test(a_missing_degree_follows_from_the_counts_and_rounded_knots_are_mended),
        cmocka_unit_test(fit_points_make_a_cubic_on_chord_lengths_unless_there_are_control_points),
        cmocka_unit_test(closed_fit_points_make_a_smooth_loop_except_in_the_older_form),
        cmocka_unit_test(a_helix_is_its_spline_and_a_leader_its_path),
        cmocka_unit_test(arcs_follow_their_extrusion),
        cmocka_unit_test(polylines_have_bulges_and_an_elevation),
        cmocka_unit_test(a_spline_fit_polyline_is_the_spline_of_its_frame),
        cmocka_unit_test(meshes_and_faces_show_their_visible_edges),
        cmocka_unit_test(a_hatch_shows_every_kind_of_boundary),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
