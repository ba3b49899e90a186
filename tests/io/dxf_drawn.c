/* DXF as drawn, apart from text and sheets: fills, bands, dashes, marks, order and clips. */
#include "tests/io/dxf_support.h"

#define HEADER(variables) SECTION("HEADER", variables)
#define TABLES(records) SECTION("TABLES", records)
#define SQUARE(flags, a, b)                                                                        \
    "92 " flags " 72 0 73 1 93 4 10 " a " 20 " a " 10 " b " 20 " a " 10 " b " 20 " b " 10 " a      \
    " 20 " b " "
#define NESTED(style)                                                                              \
    "0 HATCH 70 1 91 3 " SQUARE("3", "0", "9") SQUARE("18", "1", "8")                              \
        SQUARE("2", "2", "7") "75 " style " "
#define DASHED "0 LTYPE 2 dashed 49 6 49 -4 "
#define SQUARE_SOLID "11 4 12 0 22 4 13 4 23 4 "

TEST(islands_follow_the_style) {
    const char *const files[] = {ENTITIES(NESTED("0")), ENTITIES(NESTED("1")),
                                 ENTITIES(NESTED("2"))};
    const bool inked[3][3] = {{true, false, true}, {true, false, false}, {true, true, true}};
    for (size_t style = 0; style < 3; style++) {
        draw(files[style]);
        assert_int_equal(kw_scene_curve_count(last.scene), 0);
        for (size_t ring = 0; ring < 3; ring++) {
            assert_int_equal(color_at(0.5 + (double)ring, 4) == 0, inked[style][ring]);
        }
    }
}

TEST(edges_are_chained_in_any_order) {
    draw(ENTITIES("0 HATCH 70 1 91 1 92 1 93 4 72 1 10 0 20 0 11 4 21 0 72 1 10 4 20 4 11 0 21 4 "
                  "72 1 10 0 20 0 11 0 21 4 72 1 10 4 20 4 11 4 21 0 75 0 "));
    assert_ink(0.5, 2);
    assert_ink(3.5, 2);
    assert_ink(2, 0.5);
    assert_ink(2, 3.5);
}

/* Upright lines at x = 1 + 2k, with a gap from y = k and then ink from k + 1 to k + 3. */
TEST(a_pattern_may_start_with_a_gap_and_moves_with_its_insert) {
    draw(SECTION("BLOCKS",
                 BLOCK("b", "0 HATCH 70 0 91 1 " SQUARE(
                                "3", "0", "9") "75 0 52 30 41 7 78 1 "
                                               "53 90 43 1 44 0 45 2 46 1 79 2 49 -1 49 2 "))
             ENTITIES("0 INSERT 2 b 10 100 41 10 42 10 "));
    assert_ink(110, 20);
    assert_blank(110, 5);
    assert_blank(110, 30.5);
    assert_ink(130, 35);
    assert_blank(130, 15);
    assert_blank(120, 20);
}

TEST(a_gradient_takes_its_mean_and_says_so) {
    assert_ok(load_with(ENTITIES(NESTED("2") "450 1 463 0 63 1 421 16711680 463 1 63 5 "),
                        (kw_load_options){.as_drawn = true}));
    assert_int_equal(color_at(4, 4), 0x7f007f);
    assert_contains(last.warnings, "the gradient of 1 hatch");
}

TEST(a_white_area_stays_white_and_index_7_is_ink) {
    draw(ENTITIES("0 SOLID 62 7 " SQUARE_SOLID "0 SOLID 420 16777215 11 2 22 2 13 2 23 2 "));
    assert_int_equal(color_at(3, 3.5), 0);
    assert_blank(1, 0.5);
}

TEST(bands_are_mitred_and_cut_square) {
    draw(ENTITIES("0 LWPOLYLINE 43 2 10 0 20 0 40 9 41 9 10 10 20 0 10 10 20 10 "));
    assert_box(0, -1, 11, 10, 1e-12);
    assert_ink(10.9, -0.9);
    assert_int_equal(color_at(10, -0.5), 0); /* no seam at the wedge */
    assert_int_equal(color_at(9.5, 0.5), 0); /* and no hole where the sides overlap */
    assert_blank(8.9, 1.1);
}

/* A half turn of radius 5 about (5, 0), below it, whose width grows from 0 to 4. */
TEST(a_band_tapers_along_an_arc) {
    draw(ENTITIES("0 LWPOLYLINE 10 0 20 0 40 0 41 4 42 1 10 10 20 0 "));
    for (int step = 1; step < 7; step++) {
        const double angle = KWI_PI * step / 7, half = 2.0 * step / 7;
        for (int side = -1; side <= 1; side += 2) {
            const double in = 5 + side * (half - 0.002), out = 5 + side * (half + 0.002);
            assert_ink(5 - in * cos(angle), -in * sin(angle));
            assert_blank(5 - out * cos(angle), -out * sin(angle));
        }
    }
}

TEST(a_vertex_with_no_width_keeps_a_hairline) {
    draw(ENTITIES("0 POLYLINE 40 2 41 2 0 VERTEX 40 0 41 0 0 VERTEX 10 5 0 VERTEX 10 9 0 SEQEND "));
    assert_ink(2, 0);
    assert_blank(2, 0.1);
    assert_ink(7, 0.9);
}

TEST(a_band_is_dashed_as_its_centre_line_would_be) {
    draw(TABLES(DASHED) ENTITIES("0 LWPOLYLINE 6 dashed 43 2 10 0 20 0 10 20 20 0 "));
    for (int y = 0; y < 2; y++) {
        assert_ink(2.9, 0.9 * y);
        assert_blank(3.1, 0.9 * y);
        assert_blank(6.9, 0.9 * y);
        assert_ink(7.1, 0.9 * y);
    }
}

TEST(line_types_are_inherited_and_scaled) {
    draw(HEADER("9 $LTSCALE 40 2 ")
             TABLES(DASHED "0 LTYPE 2 odd 49 -1 49 3 49 2 49 -4 49 0 0 LAYER 2 a 6 DASHED ")
                 SECTION("BLOCKS", BLOCK("b", LINE "6 ByBlock "))
                     ENTITIES(LINE "8 a 48 5 0 INSERT 2 b 6 odd " LINE "8 a 6 Continuous "
                                   "0 LWPOLYLINE 8 a 70 128 10 0 20 0 10 1 20 0 "));
    assert_int_equal(style_at(0).dash_count, 2);
    assert_memory_equal(style_at(0).dash, DOUBLES(60, 40), 2 * sizeof(double));
    assert_int_equal(style_at(1).dash_count, 4);
    assert_memory_equal(style_at(1).dash, DOUBLES(10, 8, 0, 2), 4 * sizeof(double));
    assert_int_equal(style_at(2).dash_count, 0);
    assert_true(style_at(0).dash_fitted && !style_at(3).dash_fitted);
}

TEST(what_is_not_drawn_is_counted) {
    assert_ok(load_with(TABLES("0 LTYPE 2 gas 49 1 74 2 49 -1 ")
                            ENTITIES("0 IMAGE " LINE "6 gas " LINE
                                     "6 unknown 39 2 0 HATCH 2 ANSI31 91 1 " SQUARE("3", "0", "9")),
                        (kw_load_options){.as_drawn = true}));
    assert_string_equal(
        last.warnings,
        "test.dxf: skipped what knotwork does not draw: 1 IMAGE, the thickness of 1 "
        "curve, the pattern of 1 hatch, the line type of 1 curve, the symbols in the "
        "line type of 1 curve\n");
}

TEST(points_and_lone_vertices_are_dots_or_markers) {
    const char *lone = ENTITIES("0 POINT 10 1 20 2 0 LWPOLYLINE 10 3 20 4 ");
    assert_ok(load_with(lone, (kw_load_options){.as_drawn = true, .strict = true}));
    assert_ink(1, 2);
    assert_ink(3, 4);
    assert_refused(load_with(lone, (kw_load_options){.strict = true}), KW_ERROR_FORMAT,
                   "LWPOLYLINE");
    draw(HEADER("9 $PDMODE 70 34 9 $PDSIZE 40 2 ") SECTION("BLOCKS", BLOCK("b", "0 POINT 10 1 "))
             ENTITIES("0 INSERT 2 b 41 10 42 10 "));
    assert_box(8, -2, 12, 2, 1e-12);
    assert_ink(10.6, 0.8);
}

TEST(rays_reach_out_but_have_no_bounds) {
    draw(ENTITIES(LINE "0 RAY 20 1 11 1 0 XLINE 10 2 21 1 "));
    assert_box(0, 0, 1, 0, 0);
    assert_ink(500, 1);
    assert_blank(-1, 1);
    assert_ink(2, -500);
}

#define MLINE_VERTEX(x)                                                                            \
    "11 " x " 12 1 13 0 23 1 74 2 41 1 41 0 75 0 74 4 41 -1 41 0 41 2 41 3 75 0 "

TEST(an_mline_has_its_cuts_colours_and_caps) {
    draw(SECTION("ENTITIES", "0 MLINE 2 wall 71 1 " MLINE_VERTEX("0") MLINE_VERTEX("9")) SECTION(
        "OBJECTS", "0 MLINESTYLE 2 wall 70 1040 62 2 49 1 62 1 49 -1 62 256 ") "0 EOF ");
    assert_int_equal(color_at(4, 1), 0xff0000);
    assert_int_equal(color_at(1, -1), 0);
    assert_blank(2.5, -1);
    assert_ink(3.5, -1);
    assert_ink(0, 0);
    assert_box(0, -1, 10, 1, 1e-12);
}

/* The triangle (0,0) (0,4) (4,4), as the y of its corners runs downward. */
TEST(a_wipeout_hides_what_came_before) {
    draw(ENTITIES("0 SOLID 62 1 " SQUARE_SOLID
                  "0 WIPEOUT 11 4 22 4 13 1 23 1 14 -0.5 24 0.5 14 -0.5 24 -0.5 14 0.5 24 -0.5 "
                  "0 LINE 10 0 20 2 11 4 21 2 "));
    assert_blank(1, 3);
    assert_int_equal(color_at(3, 1), 0xff0000);
    assert_int_equal(color_at(1, 2), 0);
}

#define ORDERED(pairs)                                                                             \
    TABLES("0 BLOCK_RECORD 5 1 2 *Model_Space ")                                                   \
    SECTION("ENTITIES", "0 SOLID 5 A 62 1 " SQUARE_SOLID "0 SOLID 5 F 62 3 " SQUARE_SOLID          \
                        "0 SOLID 5 10 62 5 " SQUARE_SOLID)                                         \
    SECTION("OBJECTS", "0 SORTENTSTABLE 330 9 100 AcDbSortentsTable 330 1 " pairs) "0 EOF "

TEST(only_the_solid_of_an_arrowhead_is_ink) {
    draw(SECTION("BLOCKS", BLOCK("b", "0 SOLID 11 1 22 1 "))
             ENTITIES("0 INSERT 2 b 0 DIMENSION 2 b "));
    assert_true(!fill_at(0).is_ink && fill_at(1).is_ink);
}

TEST(the_header_may_ask_for_the_order_of_handles) {
    draw(HEADER("9 $SORTENTS 280 16 ")
             ENTITIES("0 SOLID 5 B 62 1 " SQUARE_SOLID "0 SOLID 5 A 62 5 " SQUARE_SOLID));
    assert_int_equal(color_at(1, 2), 0xff0000);
}

TEST(a_table_gives_the_order) {
    draw(ORDERED("331 10 5 B "));
    assert_int_equal(color_at(1, 2), 0x00ff00);
    draw(ORDERED("331 A 5 0 331 F 5 FFFF "));
    assert_int_equal(color_at(1, 2), 0xff0000);
}

/* The clip was made while the insert was at (100, 0), and keeps x from 1 to 3 of the block. */
#define CLIPPED(is_on, more)                                                                       \
    SECTION("BLOCKS", BLOCK("b", "0 SOLID " SQUARE_SOLID "0 LINE 10 0 20 5 11 4 21 5 "))           \
    SECTION("ENTITIES", "0 INSERT 5 A 2 b 10 20 50 90 ")                                           \
    SECTION("OBJECTS", "0 DICTIONARY 5 B 330 A 0 DICTIONARY 5 C 330 B 0 SPATIAL_FILTER 5 D 330 C " \
                       "10 101 20 -1 10 103 20 9 71 " is_on " "                                    \
                       "40 1 40 0 40 0 40 -100 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0 40 1 40 0 " \
                       "40 0 40 0 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0 " more)                  \
    "0 EOF "

TEST(an_insert_is_clipped) {
    draw(CLIPPED("1", ""));
    assert_box(15, 1, 20, 3, 1e-9);
    assert_int_equal(kw_scene_part_count(last.scene), 0);
    draw(CLIPPED("0", ""));
    assert_box(15, 0, 20, 4, 1e-9);
    draw(CLIPPED("1", "0 DICTIONARY 5 E 330 D 0 XRECORD 330 E 102 ACAD_INVERTEDCLIP_ROUNDTRIP 10 "
                      "101 20 -1 10 103 20 9 "));
    assert_blank(18, 2);
    assert_ink(18, 0.5);
    assert_ink(15, 3.5);
}

TEST(layers_that_do_not_plot_are_left_out_unless_asked_for) {
    const char *file =
        TABLES("0 LAYER 2 aid 290 0 ") ENTITIES(LINE "8 aid " LINE "8 DEFPOINTS " LINE);
    draw(file);
    assert_int_equal(kw_scene_curve_count(last.scene), 3);
    kw_load_options options = {.as_drawn = true, .plotted_only = true};
    assert_ok(load_with(file, options));
    assert_int_equal(kw_scene_curve_count(last.scene), 1);
    assert_int_equal(style_at(0).source_number, 3);
    options.layers = (const char *[]){"aid"};
    options.layer_count = 1;
    assert_ok(load_with(file, options));
    assert_string_equal(style_at(0).layer, "aid");
}

TEST(the_saved_view_turns_only_a_drawn_reading) {
    const char *file = TABLES("0 VPORT 2 *ACTIVE 16 1 26 -1 36 1 ") ENTITIES(LINE);
    kw_camera camera = KW_CAMERA_INIT;
    double right[3], up[3], toward[3];
    draw(file);
    kw_scene_camera(last.scene, &camera);
    kw_camera_axes(&camera, right, up, toward);
    assert_near(kwi_dot3(toward, DOUBLES(1, -1, 1)), sqrt(3), 1e-12);
    load(file, 1);
    kw_scene_camera(last.scene, &camera);
    assert_false(camera.has_orbit);
}

TEST(curves_keep_the_numbers_of_a_plain_reading) {
    const char *file = TABLES("0 LAYER 2 off 62 -1 0 BLOCK_RECORD 5 1 2 *Model_Space ") SECTION(
        "BLOCKS", BLOCK("b", "0 CIRCLE 40 1 0 SOLID " SQUARE_SOLID "0 CIRCLE 8 own 40 2 "))
        SECTION("ENTITIES", "0 INSERT 5 A 2 b 70 2 44 9 " NESTED(
                                "1") "5 B 0 POINT 5 C 10 77 0 INSERT 5 D 2 b 8 off 10 30 "
                                     "0 LEADER 5 E 10 40 10 50 0 LWPOLYLINE 5 F 43 1 10 60 10 70 ")
            SECTION("OBJECTS", "0 SORTENTSTABLE 100 AcDbSortentsTable 330 1 331 A 5 FF ") "0 EOF ";
    kw_scene *plain = NULL;
    assert_ok(try_load(file));
    assert_ok(kw_scene_copy(last.scene, &plain, &last_error));
    assert_int_equal(kw_scene_curve_count(plain), 12);
    draw(file);
    const size_t numbers[] = {13, 10, 11, 12, 1, 3, 4, 6};
    assert_int_equal(kw_scene_curve_count(last.scene), KWI_COUNT_OF(numbers));
    for (size_t i = 0; i < KWI_COUNT_OF(numbers); i++) {
        assert_int_equal(style_at(i).source_number, numbers[i]);
    }
    for (size_t i = 1; i < KWI_COUNT_OF(numbers); i++) {
        double point[3];
        assert_ok(
            kw_curve_evaluate(kw_scene_curve(plain, numbers[i] - 1), 0.3, point, &last_error));
        assert_point(curve_at(i), 0.3, point[0], point[1], point[2], 0);
    }
    kw_scene_destroy(plain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(islands_follow_the_style),
        cmocka_unit_test(edges_are_chained_in_any_order),
        cmocka_unit_test(a_pattern_may_start_with_a_gap_and_moves_with_its_insert),
        cmocka_unit_test(a_gradient_takes_its_mean_and_says_so),
        cmocka_unit_test(a_white_area_stays_white_and_index_7_is_ink),
        cmocka_unit_test(bands_are_mitred_and_cut_square),
        cmocka_unit_test(a_band_tapers_along_an_arc),
        cmocka_unit_test(a_vertex_with_no_width_keeps_a_hairline),
        cmocka_unit_test(a_band_is_dashed_as_its_centre_line_would_be),
        cmocka_unit_test(line_types_are_inherited_and_scaled),
        cmocka_unit_test(what_is_not_drawn_is_counted),
        cmocka_unit_test(points_and_lone_vertices_are_dots_or_markers),
        cmocka_unit_test(rays_reach_out_but_have_no_bounds),
        cmocka_unit_test(an_mline_has_its_cuts_colours_and_caps),
        cmocka_unit_test(a_wipeout_hides_what_came_before),
        cmocka_unit_test(only_the_solid_of_an_arrowhead_is_ink),
        cmocka_unit_test(the_header_may_ask_for_the_order_of_handles),
        cmocka_unit_test(a_table_gives_the_order),
        cmocka_unit_test(an_insert_is_clipped),
        cmocka_unit_test(layers_that_do_not_plot_are_left_out_unless_asked_for),
        cmocka_unit_test(the_saved_view_turns_only_a_drawn_reading),
        cmocka_unit_test(curves_keep_the_numbers_of_a_plain_reading),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
