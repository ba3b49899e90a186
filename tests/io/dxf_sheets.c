/* The sheets of a DXF file: their list, their paper and their viewports. */
#include "tests/io/dxf_support.h"

#define CROSS                                                                                      \
    "0 LINE 10 900 20 500 11 1100 21 500 6 dashed 0 LINE 8 aid 10 1000 20 400 11 1000 21 600 "
#define OWN_VIEWPORT "0 VIEWPORT 67 1 10 50 20 30 40 110 41 66 68 1 69 1 12 50 22 30 45 66 "
#define VIEWPORT(more)                                                                             \
    "0 VIEWPORT 67 1 " more "10 50 20 30 40 10 41 8 68 2 69 2 12 1000 22 500 36 1 45 80 "
#define PLAIN_PAPER "44 100 45 60 72 1 "
#define SHEETS(header, paper, entities)                                                            \
    SECTION("HEADER", header)                                                                      \
    SECTION("TABLES", "0 LTYPE 2 dashed 49 6 49 -4 0 LAYER 5 F 2 aid 0 BLOCK_RECORD 5 1 2 "        \
                      "*Paper_Space 0 BLOCK_RECORD 5 2 2 *Paper_Space0 ")                          \
    SECTION("BLOCKS", BLOCK("*Paper_Space0", LINE LINE))                                           \
    SECTION("ENTITIES", CROSS OWN_VIEWPORT entities)                                               \
    SECTION("OBJECTS",                                                                             \
            "0 LAYOUT 100 AcDbPlotSettings " paper "100 AcDbLayout 1 Plan 71 2 330 1 "             \
            "0 LAYOUT 100 AcDbPlotSettings 44 210 45 297 73 1 100 AcDbLayout 1 Cover 71 1 "        \
            "330 2 ")                                                                              \
    "0 EOF "

static char listed[256];

static void list_sheet(__attribute__((unused)) void *user, const kw_sheet *sheet) {
    const size_t used = strlen(listed);
    snprintf(listed + used, sizeof listed - used, "%s %dx%d %zu %zu %d;", sheet->name,
             (int)sheet->paper_size[0], (int)sheet->paper_size[1], sheet->entities,
             sheet->viewports, sheet->is_read);
}

static kw_scene_settings draw_plan(const char *text) {
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    assert_ok(load_with(text, (kw_load_options){.as_drawn = true, .layout = "PLAN"}));
    assert_string_equal(last.warnings, "");
    kw_scene_get_settings(last.scene, &settings);
    return settings;
}

TEST(a_plain_reading_lists_the_sheets_by_tab) {
    const char *file = SHEETS("", PLAIN_PAPER, VIEWPORT("") VIEWPORT("90 131072 "));
    assert_ok(load_with(file, (kw_load_options){.on_sheet = list_sheet, .layout = "cover"}));
    assert_string_equal(listed, "Cover 297x210 2 0 1;Plan 100x60 0 1 0;");
    assert_box(0, 0, 1, 0, 0);
    assert_ok(load_with(file, (kw_load_options){.layout = "Plan"}));
    assert_contains(last.warnings, "1 VIEWPORT");
    assert_refused(load_with(file, (kw_load_options){.layout = "A1"}), KW_ERROR_FORMAT,
                   "there is no layout \"A1\"; the drawing has \"Model\", \"Cover\", \"Plan\"");
    assert_refused(load_with("{\"curves\":[]}", (kw_load_options){.layout = "A1"}), KW_ERROR_FORMAT,
                   "only a DXF file has layouts");
}

TEST(a_viewport_scales_and_cuts_the_model) {
    draw_plan(SHEETS("", PLAIN_PAPER, VIEWPORT("")));
    assert_box(45, 26, 55, 34, 1e-9);
    assert_ink(50, 33);
    assert_ink(45, 28); /* its frame */
    assert_near(style_at(0).dash[0], 6, 1e-12);
    draw_plan(SHEETS("9 $PSLTSCALE 70 0 ", PLAIN_PAPER, VIEWPORT("331 F ")));
    assert_near(style_at(0).dash[0], 0.6, 1e-12);
    assert_blank(50, 33);
}

/* A quarter turn about the target (1000, 480) takes the upright line to y = 30. */
TEST(the_centre_is_in_the_twisted_frame) {
    draw_plan(SHEETS("", PLAIN_PAPER, VIEWPORT("51 90 17 1000 27 480 12 -10 22 0 ")));
    assert_string_equal(style_at(1).layer, "aid");
    assert_ink(53, 30);
    assert_ink(49, 31);
    assert_blank(50, 31);
}

TEST(a_viewport_may_have_a_round_border) {
    draw_plan(
        SHEETS("", PLAIN_PAPER, "0 CIRCLE 5 C 67 1 10 50 20 30 40 3 " VIEWPORT("90 65536 340 C ")));
    assert_box(47, 27, 53, 33, 1e-9);
    assert_ink(50, 32.99);
}

TEST(an_old_viewport_has_its_view_in_extended_data) {
    assert_ok(load_with(
        ENTITIES("0 CIRCLE 10 7 20 9 40 1 0 VIEWPORT 67 1 40 8 41 8 68 2 69 2 1001 ACAD 1000 MVIEW "
                 "1010 0 1020 0 1030 0 1010 0 1020 0 1030 1 1040 0 1040 4 1040 7 1040 9 "),
        (kw_load_options){.as_drawn = true, .layout = "Layout1"}));
    assert_ink(1.2, 1.6);
}

TEST(the_paper_lies_by_its_margins_or_around_what_is_plotted) {
    kw_scene_settings paper =
        draw_plan(SHEETS("", "40 25.4 41 50.8 44 2540 45 1270 72 0 ", VIEWPORT("")));
    assert_string_equal(paper.units, "in");
    assert_near(paper.paper_scale, 25.4, 1e-12);
    assert_near(paper.paper_corner[0], -1, 1e-12);
    assert_near(paper.paper_corner[1], -2, 1e-12);
    paper = draw_plan(SHEETS("", "44 20 45 10 72 1 74 1 ", VIEWPORT("")));
    assert_near(paper.paper_scale, 1, 0);
    assert_near(paper.paper_corner[0], 40, 1e-9);
    assert_near(paper.paper_corner[1], 25, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plain_reading_lists_the_sheets_by_tab),
        cmocka_unit_test(a_viewport_scales_and_cuts_the_model),
        cmocka_unit_test(the_centre_is_in_the_twisted_frame),
        cmocka_unit_test(a_viewport_may_have_a_round_border),
        cmocka_unit_test(an_old_viewport_has_its_view_in_extended_data),
        cmocka_unit_test(the_paper_lies_by_its_margins_or_around_what_is_plotted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
