/* Parts and objects in a scene file, and in the formats that have none. The inputs have ' for ". */
#include "tests/io/dxf_support.h"
#include "tests/io/scratch.h"

#define ARC "{'points': [[0,0],[1,2],[2,0]], 'layer': 'cut'}"
#define SQUARE "{'points': [[[0,0],[0,1]],[[1,0],[1,1]]], 'texture': 'dot.png'}"
#define PLACING(keys) "{'parts': [{'name': 'a'}], 'objects': [{" keys "}]}"

/* The outer part comes first, so it names one that is yet to be read. */
static const char nested[] =
    "{'knotwork': 2, 'parts': ["
    " {'name': 'pair', 'objects': [{'part': 'arc', 'visible': false},"
    "   {'part': 'arc', 'color': 'blue', 'matrix': [0,-1,0,9, 1,0,0,0, 0,0,1,0, 0,0,0,1]}]},"
    " {'name': 'arc', 'curves': [" ARC ", {'points': [[0,0],[5,0]], 'layer': 'mark'}]}],"
    " 'objects': [{'name': 'left', 'part': 'pair', 'color': 'red',"
    "   'matrix': [2,0,0,0, 0,1,0,7, 0,0,1,0, 0,0,0,1]}]}";

static kw_status load_json(const char *text, kw_load_options options) {
    char *json = strdup(text);
    for (char *at = strchr(json, '\''); at; at = strchr(at, '\'')) {
        *at = '"';
    }
    const kw_status status = load_bytes(json, strlen(json), options);
    free(json);
    return status;
}

static kw_status load_strictly(const char *text) {
    return load_json(text, (kw_load_options){.strict = true});
}

/* (2, 0) is turned to (0, 2), moved to (9, 2), stretched to (18, 2) and raised to (18, 9). */
static void assert_is_placed_arc(const kw_scene *flat) {
    assert_int_equal(kw_scene_curve_count(flat), 2);
    assert_point(kw_scene_curve(flat, 0), 1, 18, 9, 0, 0);
}

TEST(objects_are_read_row_by_row_and_saved_exactly) {
    assert_ok(load_strictly(nested));
    assert_string_equal(last.warnings, "");
    assert_ok(kw_scene_save(last.scene, "first.json", NULL, &last_error));
    kw_scene *again = NULL, *flat = NULL;
    assert_ok(kw_scene_load("first.json", NULL, &again, &last_error));
    assert_int_equal(kw_scene_placed_count(again, KW_CURVE), 4);
    assert_ok(kw_scene_flatten(again, &flat, &last_error));
    assert_is_placed_arc(flat);
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(flat, 0, &style);
    assert_memory_equal(&style.color, "\xff\0\0\xff", 4);
    kwi_buffer text = {0};
    assert_ok(kwi_system_read("first.json", &text, &last_error));
    assert_contains(text.bytes, "\"knotwork\": 2");
    assert_contains(text.bytes, "\"name\": \"left\"");
    assert_ok(kw_scene_save(again, "second.json", NULL, &last_error));
    assert_file_holds("second.json", text.bytes);
    kwi_buffer_free(&text);
    kw_scene_destroy(flat);
    kw_scene_destroy(again);
}

TEST(layers_keys_and_textures_work_inside_parts) {
    assert_ok(
        load_json(nested, (kw_load_options){.layers = (const char *[]){"MARK"}, .layer_count = 1}));
    assert_int_equal(kw_scene_placed_count(last.scene, KW_CURVE), 2);
    assert_refused(load_strictly("{'parts': [{'name': 'a', 'curve': []}]}"), KW_ERROR_FORMAT,
                   "parts[0]: the key \"curve\" is unknown");
    assert_ok(kw_image_save(&(kw_image){1, 1, &(kw_color){1, 2, 3, 255}}, "dot.png", &last_error));
    assert_ok(load_strictly("{'parts': [{'name': 'a', 'surfaces': [" SQUARE "]},"
                            " {'name': 'b', 'surfaces': [" SQUARE "]}]}"));
    assert_contains(last.warnings, "the parts are not drawn");
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(kw_scene_part(last.scene, 1), 0, &style);
    assert_int_equal(style.texture->pixels->b, 3);
}

TEST(version_1_has_no_parts) {
    assert_ok(load_json("{'knotwork': 1, 'objects': 'my notes'}", (kw_load_options){0}));
    assert_contains(last.warnings, "\"objects\" needs \"knotwork\": 2");
}

static kw_status load_face(int version, const char *solid) {
    char text[256];
    snprintf(text, sizeof text,
             "{\"knotwork\":%d,\"surfaces\":[{\"points\":[[[0,0],[0,1]],[[1,0],[1,1]]],"
             "\"solid\":%s}]}",
             version, solid);
    return load_bytes(text, strlen(text), (kw_load_options){0});
}

TEST(the_labels_of_a_solid_are_checked) {
    assert_ok(load_face(1, "7"));
    assert_contains(last.warnings, "solid");
    assert_refused(load_face(2, "7"), KW_ERROR_FORMAT, "surfaces[0].solid: expected");
    assert_refused(load_face(2, "{\"face\":2,\"faces\":2}"), KW_ERROR_FORMAT, "from 0 to 1");
    assert_refused(load_face(2, "{\"edges\":[1,2,3]}"), KW_ERROR_FORMAT, "each of the 4 sides");
    assert_refused(load_face(2, "{\"edges\":[1,2,3,-1]}"), KW_ERROR_FORMAT, "solid.edges[3]");
    assert_refused(load_face(2, "{\"tolerance\":-1}"), KW_ERROR_FORMAT, "solid.tolerance");
}

TEST(bad_parts_and_objects_are_named) {
    static const char *const cases[][2] = {
        {"{'parts': [{}]}", "parts[0]: a part needs a name"},
        {"{'parts': [{'name': 'a'}, {'name': 'a'}]}", "parts[1]: there is already a part named"},
        {"{'parts': {}}", "parts: expected a list"},
        {PLACING(""), "objects[0]: the key \"part\" is missing"},
        {PLACING("'part': 'b'"), "objects[0].part: there is no part named \"b\""},
        {PLACING("'part': 'a', 'matrix': [1]"), "matrix: expected a list of 16 numbers"},
        {PLACING("'part': 'a', 'matrix': [1,0,0,0, 0,1,0,0, 0,0,1,0, 5,0,0,1]"), "row by row"},
        {PLACING("'part': 'a', 'matrix': [0,0,0,0, 0,0,0,0, 0,0,0,0, 0,0,0,0]"), "the last row"},
        {"{'parts': [{'name': 'a', 'objects': [{'part': 'b'}]},"
         " {'name': 'b', 'objects': [{'part': 'a'}]}]}",
         "parts[1].objects[0]: the part \"a\" holds itself"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_refused(load_strictly(cases[i][0]), KW_ERROR_FORMAT, cases[i][1]);
    }
}

/* Part i holds `copies` of part i + 1. */
static kw_status load_chain(int levels, int copies) {
    kwi_buffer text = {0};
    kwi_buffer_add_text(&text, "{'objects': [{'part': 'p0'}], 'parts': [");
    for (int i = 0; i + 1 < levels; i++) {
        kwi_buffer_print(&text, "{'name': 'p%d', 'objects': [", i);
        for (int k = 0; k < copies; k++) {
            kwi_buffer_print(&text, "%s{'part': 'p%d'}", k ? "," : "", i + 1);
        }
        kwi_buffer_add_text(&text, "]},");
    }
    kwi_buffer_print(&text, "{'name': 'p%d', 'curves': [" ARC "]}]}", levels - 1);
    const kw_status status = load_strictly(text.bytes);
    kwi_buffer_free(&text);
    return status;
}

TEST(parts_past_the_limits_are_refused_by_name) {
    assert_ok(load_chain(KW_MAX_PART_DEPTH, 1));
    assert_refused(load_chain(KW_MAX_PART_DEPTH + 1, 1), KW_ERROR_LIMIT, "limit of 256 levels");
    assert_refused(load_chain(20000, 1), KW_ERROR_LIMIT, "\"p257\" is nested past the limit");
    /* p39 is the first to hold over 4 million: 2 + 4 + ... + 2^21. */
    assert_refused(load_chain(61, 2), KW_ERROR_LIMIT, "\"p39\"");
}

static void note(void *user, const char *message) {
    kwi_buffer_print(user, "%s\n", message);
}

TEST(flat_formats_get_every_shown_object) {
    static const char *const paths[] = {"a.dxf", "a.obj", "a.csv", "a.svg", "a.eps"};
    assert_ok(load_strictly(nested));
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        kwi_buffer said = {0}, text = {0};
        const kw_save_options options = {.size = sizeof options, .on_warning = note, .user = &said};
        assert_ok(kw_scene_save(last.scene, paths[i], &options, &last_error));
        assert_contains(said.bytes, "1 hidden object is left out");
        kw_scene *flat = NULL;
        if (i < 3) {
            assert_ok(kw_scene_load(paths[i], NULL, &flat, &last_error));
            assert_is_placed_arc(flat);
        } else {
            assert_ok(kwi_system_read(paths[i], &text, &last_error));
            assert_contains(text.bytes, i == 3 ? "stroke=\"#ff0000\"" : "1 0 0 setrgbcolor");
        }
        kw_scene_destroy(flat);
        kwi_buffer_free(&said);
        kwi_buffer_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(objects_are_read_row_by_row_and_saved_exactly),
        cmocka_unit_test(layers_keys_and_textures_work_inside_parts),
        cmocka_unit_test(version_1_has_no_parts),
        cmocka_unit_test(the_labels_of_a_solid_are_checked),
        cmocka_unit_test(bad_parts_and_objects_are_named),
        cmocka_unit_test(parts_past_the_limits_are_refused_by_name),
        cmocka_unit_test(flat_formats_get_every_shown_object),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
