/* TEXT, MTEXT and attributes. In Liberation Sans an "H" is a box from the baseline to the height.
 */
#include "tests/io/dxf_support.h"

#include "io/dxf/text/rich_text.h"
#include "tests/io/scratch.h"

#define ARIAL SECTION("TABLES", "0 STYLE 2 Standard 3 arial.ttf ")
#define TEXT(groups) ARIAL ENTITIES("0 TEXT 40 10 " groups)
#define MTEXT(groups) ARIAL ENTITIES("0 MTEXT 40 6 " groups)
#define ADVANCE (1479.0 / 1466) /* of Arial's "H", over its height */

#define assert_origin(index, x, y)                                                                 \
    (assert_near(object_at(index).matrix[12], x, 1e-9),                                            \
     assert_near(object_at(index).matrix[13], y, 1e-9))

static dxf_rich_text parsed;

/* The spans, with | between them. Characters past ASCII are in hexadecimal. */
static const char *parse(const char *source, bool is_mtext) {
    static const char *const marks[] = {
        [DXF_WORD] = "",        [DXF_SPACE] = "",        [DXF_TAB] = "tab",
        [DXF_STACK] = "stack:", [DXF_NEW_LINE] = "line", [DXF_NEW_COLUMN] = "column"};
    static char shown[256];
    kwi_dxf_rich_text_free(&parsed);
    assert_true(KWI_PUSH(parsed.fonts, (kwi_font_request){.bold = false}));
    assert_true(
        kwi_dxf_parse_text(source, is_mtext, (dxf_letter_style){.height = 2, .width = 1}, &parsed));
    char *at = shown;
    *at = '\0';
    for (size_t i = 0; i < parsed.spans.count; i++) {
        const dxf_span *span = &parsed.spans.items[i];
        at += sprintf(at, "%s%s", i ? "|" : "", marks[span->kind]);
        for (size_t j = 0; j < span->count; j++) {
            const unsigned character = parsed.characters.items[span->first + j];
            at += sprintf(at, character < 128 ? "%c" : "<%x>", character);
        }
    }
    return shown;
}

TEST(codes_become_characters_and_breaks) {
    assert_string_equal(parse("%%C%%d%%p%%%%%065^ {\\P}", false), "<d8><b0><b1>%A^{\\P}");
    assert_string_equal(parse("a\\~b c\\Pd^Je^If\\N\\\\\\{\\}\\z", true),
                        "a b| |c|line|d|line|e|tab|f|column|\\{}\\z");
    assert_string_equal(parse("\\U+0416\\U+D83D\\U+DE00\\M+5B0A1", false), "<416><1f600><554a>");
    assert_string_equal(parse("\\\\U+0416", true), "\\U+0416");
    assert_string_equal(parse("\\S1\\/2#3/4;\\S+1^ -2;", true), "stack:1/23/4|stack:+1-2");
    assert_true(parsed.spans.items[0].divider == '#' && parsed.spans.items[0].upper_count == 3);
}

TEST(braces_restore_the_style) {
    assert_string_equal(parse("{\\H3x\\c255;\\La{\\fArial|b1;\\W.5b}c}d\\A125", true),
                        "a|b|c|d|25");
    const dxf_span *spans = parsed.spans.items;
    assert_true(spans[0].style.height == 6 && spans[0].style.color == 0xff0000);
    assert_true(spans[1].style.width == 0.5 && parsed.fonts.items[spans[1].style.font].bold);
    assert_true(spans[2].style.font == 0 && spans[2].style.lines == DXF_UNDERLINE);
    assert_true(spans[3].style.height == 2 && spans[3].style.lines == 0);
}

TEST(a_glyph_is_stored_once_and_is_as_high_as_asked) {
    draw(TEXT("10 5 20 7 11 99 8 notes 62 1 1 HHH "));
    assert_int_equal(kw_scene_part_count(last.scene), 1);
    assert_int_equal(kw_scene_object_count(last.scene), 3);
    assert_origin(2, 5 + 20 * ADVANCE, 7);
    assert_string_equal(object_at(0).layer, "notes");
    assert_int_equal(color_at(6.7, 16.99), 0xff0000);
    assert_blank(6.7, 17.01);
}

TEST(text_is_aligned_on_its_second_point) {
    draw(TEXT("11 50 21 30 72 2 73 3 1 HH "));
    assert_origin(0, 50 - 20 * ADVANCE, 20);
    draw(TEXT("11 50 21 30 72 1 73 2 50 90 41 2 1 HH "));
    assert_origin(0, 55, 30 - 20 * ADVANCE);
    draw(TEXT("11 40 72 5 1 HH "));
    assert_origin(1, 20, 0);
    const double fitted = object_at(0).matrix[5];
    draw(TEXT("11 40 72 3 1 HH "));
    assert_near(object_at(0).matrix[5] / fitted, 2 / ADVANCE, 1e-12);
}

TEST(text_is_slanted_mirrored_and_underlined) {
    draw(TEXT("51 45 71 2 1 %%uHH "));
    assert_origin(1, -10 * ADVANCE, 0);
    assert_near(object_at(0).matrix[4], -object_at(0).matrix[5], 1e-12);
    assert_int_equal(kw_scene_fill_count(last.scene), 1);
    assert_ink(-15, -2);
    draw(TEXT("10 5 230 -1 1 HH "));
    assert_origin(1, -5 - 10 * ADVANCE, 0);
}

TEST(mtext_is_joined_wrapped_and_spaced) {
    draw(MTEXT("20 50 41 22 44 1.2 3 H` 3 H`H 1 H\\ "));
    assert_origin(1, 6 * (1479.0 + 569) / 1466, 44);
    assert_origin(2, 0, 32);
    draw(MTEXT("71 9 50 45 11 0 21 1 3 H\\ 1 PHH "));
    assert_origin(0, -10, -6 * ADVANCE);
    assert_origin(1, 0, -12 * ADVANCE);
    draw(MTEXT("1 H\\P\\H12;H "));
    assert_origin(1, 0, -26);
    draw(MTEXT("73 2 1 H\\P\\H12;H "));
    assert_origin(1, 0, -16);
}

TEST(paragraphs_have_indents_tabs_and_columns) {
    draw(MTEXT("41 30 1 \\pi-2,l2;H^IHH`HH\\P\\pqr;H "));
    assert_origin(0, 0, -6);
    assert_origin(1, 12, -6);
    assert_origin(3, 12, -16);
    assert_origin(5, 30 - 6 * ADVANCE, -26);
    draw(MTEXT("1 H\\PH\\PH\\NH 101 Embedded`Object 41 20 71 1 72 3 44 10 45 2 "));
    assert_origin(1, 0, -16);
    assert_origin(2, 12, -6);
    assert_origin(3, 24, -6);
}

TEST(a_fraction_is_stacked_about_its_bar) {
    draw(MTEXT("1 \\SH/HHH; "));
    assert_origin(0, 6 * ADVANCE, -6);
    assert_origin(1, 0, -14.4);
    assert_ink(1, -7.2);
}

TEST(hebrew_runs_from_the_right) {
    draw(TEXT("1 \\U+05D0 "));
    char first[128];
    snprintf(first, sizeof first, "%s", kw_part_name(object_at(0).part));
    draw(TEXT("1 \\U+05D0\\U+05D1`\\U+05D2 "));
    size_t rightmost = 0;
    for (size_t i = 1; i < 3; i++) {
        rightmost = object_at(i).matrix[12] > object_at(rightmost).matrix[12] ? i : rightmost;
    }
    assert_string_equal(kw_part_name(object_at(rightmost).part), first);
}

TEST(attributes_stay_where_they_are_and_follow_their_insert) {
    draw(SECTION("TABLES", "0 STYLE 2 Standard 3 arial.ttf 0 LAYER 2 cold 70 1 ")
             SECTION("BLOCKS", BLOCK("b", "0 ATTDEF 40 1 1 HH 2 tag 0 ATTDEF 40 1 70 2 1 H 2 tag "))
                 ENTITIES("0 INSERT 2 b 10 100 62 5 0 ATTRIB 40 10 62 0 11 3 21 20 1 H 100 "
                          "AcDbAttribute 73 1 74 3 72 2 "
                          "0 ATTRIB 40 1 70 1 1 H 0 SEQEND 0 INSERT 2 b 8 cold 0 ATTRIB 8 warm 40 "
                          "1 1 H 0 SEQEND "));
    assert_int_equal(kw_scene_object_count(last.scene), 2);
    assert_origin(0, 100, 0);
    assert_origin(1, 3, 10);
    assert_int_equal(object_at(1).color.b, 255);
}

TEST(a_missing_font_or_glyph_gets_one_warning) {
    const char *file = SECTION("TABLES", "0 STYLE 2 Standard 3 C:\\fonts\\no-such.shx ")
        ENTITIES("0 TEXT 1 A\\U+0378 0 TEXT 1 \\U+0378 0 MTEXT 1 {\\fArial;H} ");
    assert_ok(load_with(file, (kw_load_options){.as_drawn = true}));
    assert_string_equal(
        last.warnings,
        "test.dxf: a box is drawn for characters that no installed font has: U+0378\n"
        "test.dxf: substituted for fonts that are not installed: osifont for \"no-such.shx\"\n");
    assert_ok(load_with(file, (kw_load_options){.as_drawn = true, .font = "liberation serif"}));
    assert_null(strstr(last.warnings, "substituted"));
    assert_contains(kw_part_name(object_at(3).part), "Liberation Serif");
    assert_refused(load_with(file, (kw_load_options){.as_drawn = true, .font = "no such"}),
                   KW_ERROR_FILE, "the font \"no such\"");
}

TEST(a_saved_drawing_keeps_the_layers_of_its_text) {
    draw(TEXT("8 a 1 HH 0 TEXT 8 b 1 H "));
    assert_ok(kw_scene_save(last.scene, "text.json", NULL, &last_error));
    const kw_load_options options = {sizeof options, .layers = (const char *[]){"a"},
                                     .layer_count = 1};
    kw_scene *scene = NULL;
    assert_ok(kw_scene_load("text.json", &options, &scene, &last_error));
    assert_int_equal(kw_scene_placed_count(scene, KW_FILL), 2);
    kw_scene_destroy(scene);
}

TEST(without_the_module_the_rest_is_drawn) {
    const char *given = getenv("KNOTWORK_MODULE_PATH");
    char *path = strdup(given ? given : "");
    assert_ok(save_text("broken", "knotwork-font.so"));
    setenv("KNOTWORK_MODULE_PATH", ".", 1);
    draw(SECTION("TABLES", "0 LAYER 2 off 62 -1 ")
             ENTITIES(LINE "0 TEXT 8 off 1 H 0 MTEXT 1 \\P` "));
    assert_ok(load_with(ENTITIES(LINE "0 TEXT 1 H "), (kw_load_options){.as_drawn = true}));
    setenv("KNOTWORK_MODULE_PATH", path, 1);
    free(path);
    assert_int_equal(kw_scene_curve_count(last.scene), 1);
    assert_contains(last.warnings, "the text of 1 entity\ntest.dxf: text cannot be drawn: ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(codes_become_characters_and_breaks),
        cmocka_unit_test(braces_restore_the_style),
        cmocka_unit_test(a_glyph_is_stored_once_and_is_as_high_as_asked),
        cmocka_unit_test(text_is_aligned_on_its_second_point),
        cmocka_unit_test(text_is_slanted_mirrored_and_underlined),
        cmocka_unit_test(mtext_is_joined_wrapped_and_spaced),
        cmocka_unit_test(paragraphs_have_indents_tabs_and_columns),
        cmocka_unit_test(a_fraction_is_stacked_about_its_bar),
        cmocka_unit_test(hebrew_runs_from_the_right),
        cmocka_unit_test(attributes_stay_where_they_are_and_follow_their_insert),
        cmocka_unit_test(a_missing_font_or_glyph_gets_one_warning),
        cmocka_unit_test(a_saved_drawing_keeps_the_layers_of_its_text),
        cmocka_unit_test(without_the_module_the_rest_is_drawn),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
