/* Blocks, layers and properties in DXF. */
#include "io/text/buffer.h"
#include "tests/io/dxf_support.h"

#define LAYERS                                                                                     \
    SECTION("TABLES", "0 LAYER 2 Red 62 1 370 50 0 LAYER 2 off 62 -3 0 LAYER 2 frozen 70 1 ")

static void assert_color(size_t index, int rgb) {
    const kw_curve_style style = style_at(index);
    assert_true(style.has_color);
    assert_int_equal(style.color.r * 65536 + style.color.g * 256 + style.color.b, rgb);
}

TEST(an_insert_with_a_reversed_extrusion_is_mirrored) {
    load(SECTION("BLOCKS", BLOCK("a", ARCH)) ENTITIES("0 INSERT 2 A 10 10 230 -1 "), 1);
    assert_point(curve_at(0), 0, -10, 0, 0, 0);
    assert_point(curve_at(0), 0.5, -12, 1.5, 0, 0);
}

TEST(nested_inserts_compose_and_an_array_turns_but_does_not_stretch) {
    load(SECTION("BLOCKS", BLOCK("outer", "0 INSERT 2 inner 41 -1 20 1 ") BLOCK("inner 10 1", ARCH))
             ENTITIES("0 INSERT 2 outer 41 2 50 90 70 2 71 3 44 10 45 100 "),
         6);
    assert_point(curve_at(0), 1, -1, -6, 0, 0);
    assert_point(curve_at(5), 1, -201, 4, 0, 0);
}

TEST(a_dimension_shows_its_block_in_place) {
    load(SECTION("BLOCKS", BLOCK("*D1", LINE "0 POINT 8 DEFPOINTS "))
             ENTITIES("0 DIMENSION 2 *D1 10 7 20 7 50 30 70 32 "),
         1);
    assert_point(curve_at(0), 1, 1, 0, 0, 0);
}

TEST(colours_and_weights_come_from_the_entity_its_layer_or_its_block) {
    load(LAYERS SECTION("BLOCKS", BLOCK("a", LINE LINE "62 0 370 -2 "))
             ENTITIES("0 INSERT 2 a 8 RED 62 5 370 100 " LINE "62 7 " LINE "62 1 420 1193046 " LINE
                      "62 30 370 0 " LINE "62 153 " LINE "420 16777215 "),
         7);
    assert_false(style_at(6).has_color);
    assert_color(0, 0xff0000);
    assert_string_equal(style_at(0).layer, "Red");
    assert_near(style_at(0).width, 3, 0);
    assert_color(1, 0x0000ff);
    assert_near(style_at(1).width, 6, 0);
    assert_false(style_at(2).has_color);
    assert_color(3, 0x123456);
    assert_color(4, 0xff7f00);
    assert_near(style_at(4).width, 1, 0);
    assert_color(5, 0x6699cc);
}

TEST(hidden_things_are_left_out_unless_asked_for) {
    const char *text = LAYERS SECTION("BLOCKS", BLOCK("a", LINE LINE "8 red "))
        ENTITIES(LINE LINE "8 off " LINE "60 1 0 INSERT 2 a 8 off 0 INSERT 2 a 8 frozen ");
    load(text, 2);
    assert_ok(load_with(text, (kw_load_options){.all_layers = true}));
    assert_int_equal(kw_scene_curve_count(last.scene), 7);
    const char *const names[] = {"OFF", "absent"};
    assert_ok(load_with(text, (kw_load_options){.layers = names, .layer_count = 1}));
    assert_int_equal(kw_scene_curve_count(last.scene), 2);
    assert_string_equal(style_at(0).layer, "off");
    assert_refused(load_with(text, (kw_load_options){.layers = names, .layer_count = 2}),
                   KW_ERROR_FORMAT, "no layer \"absent\"; the drawing has \"0\", \"Red\"");
}

TEST(paper_space_is_drawn_only_if_model_space_has_no_curves) {
    load(ENTITIES(LINE ARCH "67 1 "), 1);
    assert_ok(try_load(ENTITIES(ARCH "67 1 0 VIEWPORT 67 1 ")));
    assert_point(curve_at(0), 1, 4, 0, 0, 0);
    assert_contains(last.warnings, "paper space is drawn");
}

TEST(a_missing_block_is_named_and_a_cycle_is_refused) {
    assert_ok(try_load(ENTITIES(LINE "0 INSERT 2 lost ")));
    assert_contains(last.warnings, "line 16: INSERT: block \"lost\" is not defined");
    assert_refused(try_load(SECTION("BLOCKS", BLOCK("a", "0 INSERT 2 b ") BLOCK(
                                                  "b", "0 INSERT 2 a ")) ENTITIES("0 INSERT 2 a ")),
                   KW_ERROR_FORMAT, "block \"a\": it contains itself");
}

static kw_status load_nest(int levels, int columns, const char *core) {
    kwi_buffer text = {0};
    kwi_buffer_print(&text, "0 SECTION 2 BLOCKS " BLOCK("0", "%s"), core);
    for (int i = 0; i < levels; i++) {
        kwi_buffer_print(&text, BLOCK("%d", "0 INSERT 2 %d 44 1 70 %d "), i + 1, i, columns);
    }
    kwi_buffer_print(&text, "0 ENDSEC " ENTITIES("0 INSERT 2 %d "), levels);
    const kw_status status = try_load(text.bytes);
    kwi_buffer_free(&text);
    return status;
}

TEST(blocks_past_a_limit_are_refused_before_they_are_expanded) {
    assert_ok(load_nest(3, 10, LINE));
    assert_int_equal(kw_scene_curve_count(last.scene), 1000);
    assert_refused(load_nest(12, 10, LINE), KW_ERROR_LIMIT, "segments, past the limit of 20000000");
    assert_refused(load_nest(12, 10, ""), KW_ERROR_LIMIT, "entities, past the limit");
    assert_refused(load_nest(1000, 1, LINE), KW_ERROR_LIMIT, "nested past the limit");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_insert_with_a_reversed_extrusion_is_mirrored),
        cmocka_unit_test(nested_inserts_compose_and_an_array_turns_but_does_not_stretch),
        cmocka_unit_test(a_dimension_shows_its_block_in_place),
        cmocka_unit_test(colours_and_weights_come_from_the_entity_its_layer_or_its_block),
        cmocka_unit_test(hidden_things_are_left_out_unless_asked_for),
        cmocka_unit_test(paper_space_is_drawn_only_if_model_space_has_no_curves),
        cmocka_unit_test(a_missing_block_is_named_and_a_cycle_is_refused),
        cmocka_unit_test(blocks_past_a_limit_are_refused_before_they_are_expanded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
