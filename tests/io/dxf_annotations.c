/* Dimensions that have no block, leaders, multileaders and tolerance frames. */
#include "tests/io/dxf_support.h"

#define STYLE_WITH(groups)                                                                         \
    SECTION("TABLES", "0 DIMSTYLE 2 Standard " groups                                              \
                      "41 3 42 1 44 2 140 2 147 1 73 0 77 1 271 2 0 BLOCK_RECORD 5 B 2 dot ")
#define LINEAR(length, more) "0 DIMENSION " more "20 30 14 " length " 24 5 "
#define OVERRIDE(pairs) "1001 ACAD 1000 DSTYLE 1002 { " pairs "1002 } "

/* The names of the glyphs, in order. */
static void spell(char names[1024]) {
    names[0] = '\0';
    for (size_t i = 0; i < kw_scene_object_count(last.scene); i++) {
        snprintf(names + strlen(names), 1024 - strlen(names), "%s;",
                 kw_part_name(object_at(i).part));
    }
}

static void assert_reads(const char *drawing, const char *text) {
    char file[256], expected[1024], got[1024];
    snprintf(file, sizeof file, ENTITIES("0 TEXT 1 %s "), text);
    draw(file);
    spell(expected);
    draw(drawing);
    spell(got);
    assert_string_equal(got, expected);
}

TEST(a_linear_dimension_is_laid_out_from_its_points) {
    assert_reads(STYLE_WITH("") ENTITIES(LINEAR("80", "2 *missing ")), "80.00");
    assert_ink(20, 30);
    assert_ink(40, 30); /* the text is above it */
    assert_ink(0, 1.1);
    assert_blank(0, 0.9);
    assert_ink(80, 31.9);
    assert_blank(80, 32.1);
    assert_ink(2.9, 30.45); /* an arrowhead is a third as wide as it is long */
    assert_blank(3.1, 30.45);
    assert_near(object_at(0).matrix[13], 31, 1e-9);
}

TEST(text_on_the_line_breaks_it_and_arrowheads_turn_when_short) {
    draw(STYLE_WITH("77 0 ") ENTITIES(LINEAR("80", "1 I 11 30 21 30 ")));
    assert_blank(29.2, 30);
    assert_ink(25, 30);
    draw(STYLE_WITH("") ENTITIES(LINEAR("4", "1 ` ")));
    assert_int_equal(kw_scene_object_count(last.scene), 0);
    assert_ink(-2.9, 30.45);
}

TEST(measurements_follow_the_style) {
    assert_reads(STYLE_WITH("78 12 278 44 144 0.01 3 <>mm ") ENTITIES(LINEAR("50", "1 (<>) ")),
                 "(,5mm)");
    assert_reads(STYLE_WITH("45 0.25 ") ENTITIES(LINEAR("1.3", "")), "1.25");
    assert_reads(STYLE_WITH("") ENTITIES(LINEAR("1.005", "")), "1.01");
    assert_reads(STYLE_WITH("277 4 271 4 ") ENTITIES(LINEAR("27.38", "")), "2'-338\"");
    assert_reads(STYLE_WITH("277 3 78 1 ") ENTITIES(LINEAR("23.999", "")), "2'-0.00\"");
    assert_reads(STYLE_WITH("71 1 47 0.1 48 0.1 272 1 ") ENTITIES(LINEAR("8", "")), "8.00%%p0.1");
    assert_reads(STYLE_WITH("72 1 47 0.1 48 0.2 272 1 ") ENTITIES(LINEAR("8", "")), "8.17.8");
    assert_reads(STYLE_WITH("")
                     ENTITIES(LINEAR("8", "") OVERRIDE("1070 144 1040 2 1070 271 1070 0 ")),
                 "16");
    assert_reads(SECTION("HEADER", "9 $DIMDEC 70 1 ") ENTITIES(LINEAR("12", "70 1 ")), "13.0");
}

TEST(each_kind_measures_its_own_thing) {
    assert_reads(STYLE_WITH("") ENTITIES("0 DIMENSION 70 4 15 30 25 40 "), "R50.00");
    assert_reads(STYLE_WITH("") ENTITIES("0 DIMENSION 70 3 10 -9 15 9 "), "%%c18.00");
    assert_reads(STYLE_WITH("") ENTITIES("0 DIMENSION 70 70 10 2 13 9 23 4 14 9 24 30 "), "7.00");
    assert_reads(STYLE_WITH("") ENTITIES("0 DIMENSION 70 5 13 9 14 9 24 9 10 -20 "), "315%%d");
    assert_ink(0, -20);
    assert_reads(STYLE_WITH("") ENTITIES("0 DIMENSION 70 2 14 9 10 9 20 9 16 -12 26 16 "),
                 "135%%d");
    assert_ink(0, 20);
    assert_blank(0, -20);
    assert_reads(STYLE_WITH("") ENTITIES("0 ARC_DIMENSION 13 10 24 10 10 12 20 16 "),
                 "\\U+231215.71");
}

TEST(a_dimension_with_a_block_shows_that) {
    draw(SECTION("BLOCKS", BLOCK("*D1", LINE)) ENTITIES(LINEAR("80", "2 *D1 ")));
    assert_box(0, 0, 1, 0, 0);
}

TEST(a_leader_has_its_arrowhead) {
    draw(STYLE_WITH("40 2 ") ENTITIES("0 LEADER 73 0 41 7 10 0 20 0 10 0 20 20 10 -5 20 20 "));
    assert_box(-14, 0, 1, 20, 1e-9);
    assert_ink(0.9, 5.9);
    draw(STYLE_WITH("341 B ") SECTION("BLOCKS", BLOCK("dot", "0 CIRCLE 40 0.25 "))
             ENTITIES("0 LEADER 10 0 10 20 "));
    assert_box(-0.75, -0.75, 20, 0.75, 1e-9);
    draw(ENTITIES("0 LEADER 71 0 10 0 10 20 "));
    assert_int_equal(kw_scene_fill_count(last.scene), 0);
}

TEST(a_multileader_has_lines_a_landing_and_text) {
    draw(ENTITIES("0 MULTILEADER 300 CONTEXT_DATA{ 10 99 41 2 140 3 290 1 304 A 12 26 22 21 13 1 "
                  "90 -1023410175 "
                  "302 LEADER{ 10 20 20 20 11 1 40 5 304 LEADER_LINE{ 10 20 20 0 305 } 304 "
                  "LEADER_LINE{ 10 0 20 20 305 } 303 } 301 } "
                  "170 1 91 -1040187137 "));
    assert_int_equal(color_at(24.9, 20), 0x0000ff);
    assert_blank(25.1, 20);
    assert_ink(20.4, 2.9);
    assert_ink(2.9, 20.4);
    assert_near(object_at(0).matrix[12], 26, 1e-9);
    assert_near(object_at(0).matrix[13], 19, 1e-9);
    assert_int_equal(object_at(0).color.r, 255);
}

TEST(a_multileader_may_hold_a_block) {
    assert_reads(STYLE_WITH("")
                     SECTION("BLOCKS", BLOCK("dot", "0 CIRCLE 40 1 0 ATTDEF 5 D 40 0.1 1 x 2 tag "))
                         ENTITIES("0 MULTILEADER 300 CONTEXT_DATA{ 296 1 341 B 15 10 16 2 26 2 36 "
                                  "2 301 } 330 D 302 42 "),
                 "42");
    assert_box(8, -2, 12, 2, 1e-9);
}

TEST(a_tolerance_frame_has_a_cell_for_each_value) {
    assert_reads(STYLE_WITH("") ENTITIES("0 TOLERANCE 1 {\\Fgdt;r}%%v%%vI^JI "), "\\U+25CEII");
    assert_int_equal(kw_scene_curve_count(last.scene), 3);
    assert_ink(2, -6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_linear_dimension_is_laid_out_from_its_points),
        cmocka_unit_test(text_on_the_line_breaks_it_and_arrowheads_turn_when_short),
        cmocka_unit_test(measurements_follow_the_style),
        cmocka_unit_test(each_kind_measures_its_own_thing),
        cmocka_unit_test(a_dimension_with_a_block_shows_that),
        cmocka_unit_test(a_leader_has_its_arrowhead),
        cmocka_unit_test(a_multileader_has_lines_a_landing_and_text),
        cmocka_unit_test(a_multileader_may_hold_a_block),
        cmocka_unit_test(a_tolerance_frame_has_a_cell_for_each_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
