/* The scene file, read and written. The inputs here have ' in place of ". */
#include "tests/io/scratch.h"

#define BENT(keys) "{'curves': [{'points': [[0,0],[1,1],[2,0]], " keys "}]}"

static char warnings[4096];

static void note_warning(void *user, const char *message) {
    const size_t length = strlen(user);
    (void)snprintf((char *)user + length, sizeof warnings - length, "%s\n", message);
}

static const char *with_quotes(const char *text) {
    static char json[2048];
    (void)snprintf(json, sizeof json, "%s", text);
    for (char *at = strchr(json, '\''); at; at = strchr(at, '\'')) {
        *at = '"';
    }
    return json;
}

static kw_status load(const char *text, kw_scene **scene) {
    const kw_load_options options = {
        .size = sizeof options, .on_warning = note_warning, .user = warnings};
    warnings[0] = '\0';
    return kw_scene_load_memory(with_quotes(text), strlen(text), "in.json", &options, scene,
                                &last_error);
}

static const char canonical[] = "{\n"
                                "  'knotwork': 1,\n"
                                "  'units': 'mm',\n"
                                "  'view': {\n"
                                "    'size': [800, 600],\n"
                                "    'center': [0.5, 0.1, 0],\n"
                                "    'span': 2,\n"
                                "    'orbit': [30, 25],\n"
                                "    'perspective': 40,\n"
                                "    'background': '#00000000'\n"
                                "  },\n"
                                "  'curves': [\n"
                                "    {\n"
                                "      'name': 'a\\'\\n\\u001Bé',\n"
                                "      'layer': 'cut',\n"
                                "      'degree': 1,\n"
                                "      'points': [\n"
                                "        [-0, 1e+22, 0],\n"
                                "        [0.30000000000000004, 2, 3]\n"
                                "      ],\n"
                                "      'weights': [1, 0.7],\n"
                                "      'knots': [0, 0, 4, 4],\n"
                                "      'range': [1, 2],\n"
                                "      'color': '#ff0000',\n"
                                "      'colors': [\n"
                                "        '#11223344',\n"
                                "        [0.5, 0, 1, 1]\n"
                                "      ],\n"
                                "      'width': 2.5\n"
                                "    }\n"
                                "  ]\n"
                                "}\n";

static void assert_canonical(const char *text, const char *expected) {
    kw_scene *scene = NULL;
    assert_ok(load(text, &scene));
    assert_string_equal(warnings, "");
    assert_ok(kw_scene_save(scene, "out.JSON", NULL, &last_error));
    assert_file_holds("out.JSON", with_quotes(expected));
    kw_scene_destroy(scene);
}

TEST(every_key_comes_out_in_canonical_form) {
    assert_canonical(
        "{'units':'mm','view':{'size':[800,600],'center':[0.5,0.1],'span':2,'orbit':[30,25],"
        "'perspective':40,'background':'none'},'curves':[{'name':'a\\'\\n\\u001bé','layer':'cut',"
        "'points':[[-0,10000000000000000000000],[0.30000000000000004,2,3]],'weights':[1,0.7],"
        "'knots':[0,4],'multiplicities':[2,2],'range':[1,2],'color':'red','colors':['#1234',[0.5,0,"
        "1]],'width':2.5}]}",
        canonical);
    assert_canonical(canonical, canonical);
    assert_canonical("{'knotwork':1,'surfaces':[],'view':null}",
                     "{\n  'knotwork': 1,\n  'curves': []\n}\n");
}

static kw_scene *saved_and_loaded(kw_scene *scene) {
    assert_ok(kw_scene_save(scene, "trip.json", NULL, &last_error));
    kw_scene_destroy(scene);
    assert_ok(kw_scene_load("trip.json", NULL, &scene, &last_error));
    return scene;
}

TEST(random_curves_keep_every_bit) {
    random_source random = {7};
    for (int degree = 1; degree <= KW_MAX_DEGREE; degree++) {
        kw_curve *curve = random_curve(&random, degree, RATIONAL | UNCLAMPED | SPATIAL),
                 *copy = NULL;
        assert_ok(kw_curve_copy(curve, &copy, &last_error));
        kw_scene *scene = saved_and_loaded(scene_of(copy, NULL));
        kw_curve_desc before = KW_CURVE_DESC_INIT, after = KW_CURVE_DESC_INIT;
        kw_curve_describe(curve, &before);
        kw_curve_describe(kw_scene_curve(scene, 0), &after);
        assert_true(after.degree == degree && after.point_count == before.point_count);
        assert_memory_equal(after.points, before.points, sizeof(double[3]) * before.point_count);
        assert_memory_equal(after.weights, before.weights, sizeof(double) * before.point_count);
        assert_memory_equal(after.knots.values, before.knots.values,
                            sizeof(double) * before.knots.count);
        kw_scene_destroy(scene);
        kw_curve_destroy(curve);
    }
}

TEST(each_form_of_a_curve_passes_its_known_point) {
    static const struct {
        const char *text;
        double u, x, y;
    } cases[] = {
        {BENT("'knots': 'clamped'"), 0.5, 1, 0.5},
        {BENT("'knots': 'uniform'"), 0, 0.5, 0.5},
        {BENT("'knots': 'periodic', 'degree': 1"), 1, 0, 0},
        {BENT("'knots': 'bezier', 'degree': 1"), 0.5, 1, 1},
        {BENT("'knots': [2,2,6,6]"), 4, 1, 0.5},
        {"{'curves': [{'homogeneous': true, 'points': [[2,0,1],[0,2,0],[-2,0,0,1]]}]}", 0.5, 0, 2},
    };
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        kw_scene *scene = NULL;
        assert_ok(load(cases[i].text, &scene));
        scene = saved_and_loaded(scene);
        assert_point(kw_scene_curve(scene, 0), cases[i].u, cases[i].x, cases[i].y, 0, 1e-15);
        kw_scene_destroy(scene);
    }
}

TEST(errors_give_the_place_and_the_cause) {
    static const char *const cases[][2] = {
        {BENT("'knots': [0,0,1,0.5,1,1]"), "in.json: curves[0]: knot 3 (0.5) is below"},
        {BENT("'knots': []"), "0 knots"},
        {BENT("'knots': 'open'"), "curves[0].knots: expected a list of knots"},
        {BENT("'multiplicities': [3,3]"), "need a list of distinct"},
        {BENT("'knots': [0,1], 'multiplicities': [3,2.5]"), "multiplicities[1]: expected a whole"},
        {BENT("'degree': 0"), "degree: expected a whole number from 1 to 25, not 0"},
        {BENT("'weights': [1,1]"), "weights: expected a list with one entry for each of the 3"},
        {BENT("'weights': [1,null,1]"), "weights[1]: expected a number, not null"},
        {BENT("'weights': [1,-1,1]"), "weight"},
        {BENT("'homogeneous': true"), "points[0]: expected a list of 3 or 4 numbers"},
        {BENT("'color': '#12'"), "color: \"#12\" is not a colour"},
        {BENT("'colors': ['red','red',7]"), "colors[2]: expected a colour"},
        {BENT("'width': 0"), "width: expected a number above 0"},
        {BENT("'range': [0,2]"), "outside the domain"},
        {BENT("'width': 1,\n'width': 2"), "line 2"},
        {"{'curves': [{}]}", "\"points\" is missing"},
        {"{'curves': {}}", "curves: expected a list, not an object"},
        {"{'knotwork': 1, 'view': {'size': [8,0]}}", "view.size[1]"},
        {"{'knotwork': 1, 'view': {'perspective': 180}}", "view: the perspective"},
        {"{'knotwork': 99}", "version 99"},
        {"{'knotwork': '1'}", "knotwork: expected a version number"},
        {"{'surfaces': [{}]}", "surfaces[0]: the key \"points\" is missing"},
        {"[1]", "not a scene"},
    };
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        kw_scene *scene = NULL;
        assert_refused(load(cases[i][0], &scene), KW_ERROR_FORMAT, cases[i][1]);
        assert_null(scene);
    }
}

TEST(every_cut_file_is_refused) {
    for (size_t size = 0; size + 1 < strlen(canonical); size++) {
        kw_scene *scene = NULL;
        assert_int_equal(
            kw_scene_load_memory(with_quotes(canonical), size, NULL, NULL, &scene, NULL),
            KW_ERROR_FORMAT);
    }
}

TEST(an_unknown_key_is_named_once_and_printably) {
    kw_scene *scene = NULL;
    assert_ok(load("{'\\u001b[2J': 1, 'curves': [{'points': [[0,0],[1,1]], 'colour': 1}, "
                   "{'points': [[0,0],[1,1]], 'colour': 2}]}",
                   &scene));
    assert_string_equal(warnings, "in.json: the unknown key \"?[2J\" is ignored\n"
                                  "in.json: curves[0]: the unknown key \"colour\" is ignored\n");
    kw_scene_destroy(scene);
}

TEST(utf16_and_windows_text_are_read) {
    const char text[] = "{\"knotwork\": 1, \"units\": \"\xb5m\"}";
    char wide[2 * sizeof text] = "\xff\xfe";
    for (size_t i = 0; text[i]; i++) {
        wide[2 + 2 * i] = text[i];
    }
    const struct {
        const char *bytes;
        size_t size;
    } forms[] = {{text, sizeof text - 1}, {wide, sizeof wide}, {wide + 2, sizeof wide - 2}};
    for (size_t i = 0; i < KWI_COUNT_OF(forms); i++) {
        kw_scene *scene = NULL;
        kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
        assert_ok(
            kw_scene_load_memory(forms[i].bytes, forms[i].size, "a", NULL, &scene, &last_error));
        kw_scene_get_settings(scene, &settings);
        assert_string_equal(settings.units, "µm");
        kw_scene_destroy(scene);
    }
}

TEST(an_end_mark_is_passed_over_and_a_foreign_code_page_is_named) {
    static const char padded[] = "{\"knotwork\": 1}\r\n\x1a\0",
                      japanese[] = "{\"units\": \"\x95\x5c\"}";
    kw_scene *scene = NULL;
    assert_ok(kw_scene_load_memory(padded, sizeof padded, "a", NULL, &scene, &last_error));
    kw_scene_destroy(scene);
    assert_refused(
        kw_scene_load_memory(japanese, sizeof japanese - 1, "a", NULL, &scene, &last_error),
        KW_ERROR_FORMAT, "not UTF-8");
}

TEST(a_broken_name_still_makes_a_sound_file) {
    kw_scene *scene = saved_and_loaded(scene_of(make_arch(), STYLE(.name = "a\xffz")));
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(scene, 0, &style);
    assert_string_equal(style.name, "a?z");
    assert_refused(kw_scene_save(scene, "out.doc", NULL, &last_error), KW_ERROR_ARGUMENT,
                   "out.doc: this format cannot");
    kw_scene_destroy(scene);
}

TEST(curves_that_are_parsed_one_at_a_time_are_held_to_all_of_json) {
#define LINE "{'points': [[0,0],[1,1]], 'name': '}],\\'{'}"
    static const char *const broken[] = {
        "{'curves': [" LINE "\n" LINE "]}",
        "{'curves': [" LINE ",\n]}",
        "{'curves': [\n," LINE "]}",
        "{'curves': [" LINE ",\n," LINE "]}",
        "{'curves': [" LINE ",\n{'points': [[0,0],[1 1]]}]}",
        "{'curves': [" LINE "],\n'curves': []}",
    };
    kw_scene *scene = NULL;
    for (size_t i = 0; i < KWI_COUNT_OF(broken); i++) {
        assert_refused(load(broken[i], &scene), KW_ERROR_FORMAT, "in.json: line 2, column");
    }
    assert_ok(load(
        "{'units': 'curves', 'x': {'curves': [{}]}, 'curves' : [ " LINE " , " LINE " ] }", &scene));
    assert_int_equal(kw_scene_curve_count(scene), 2);
    kw_scene_destroy(scene);
}

static kw_status load_with(kw_load_options options, const char *text, kw_scene **scene) {
    options.size = sizeof options;
    return kw_scene_load_memory(with_quotes(text), strlen(text), "in.json", &options, scene,
                                &last_error);
}

TEST(strict_refuses_an_unknown_key_but_not_another_programs) {
    const kw_load_options strict = {.strict = true};
    kw_scene *scene = NULL;
    assert_refused(load_with(strict, BENT("'weight': [1,2,1]"), &scene), KW_ERROR_FORMAT,
                   "in.json: curves[0]: the key \"weight\" is unknown");
    assert_refused(load_with(strict, "{'knotwork': 1, 'unit': 'mm'}", &scene), KW_ERROR_FORMAT,
                   "in.json: the key \"unit\" is unknown");
    assert_ok(load_with(strict,
                        "{'degree': 1, 'dimension': 2, 'control_points': [0,0,1,1], "
                        "'knots': [0,0,1,1], 'extra': 1}",
                        &scene));
    kw_scene_destroy(scene);
}

TEST(layers_are_picked_in_either_case) {
    static const char text[] =
        "{'curves': [{'points': [[0,0],[1,1]], 'layer': 'a'}, {'points': [[2,2],[3,3]]},"
        " {'points': [[4,4],[5,5]], 'layer': 'Cut'}, {'points': [[6,6],[7,7]], 'layer': 'a'}],"
        " 'surfaces': [{'points': [[[0,0],[0,1]],[[1,0],[1,1]]], 'layer': 'skin'}]}";
    static const char *const names[] = {"cUT", "skin", "absent"};
    kw_scene *scene = NULL;
    for (size_t count = 1; count <= 2; count++) {
        assert_ok(
            load_with((kw_load_options){.layers = names, .layer_count = count}, text, &scene));
        assert_int_equal(kw_scene_curve_count(scene), 1);
        assert_int_equal(kw_scene_surface_count(scene), count - 1);
        assert_point(kw_scene_curve(scene, 0), 0, 4, 4, 0, 0);
        kw_scene_destroy(scene);
    }
    const kw_load_options all = {.layers = names, .layer_count = 3};
    assert_refused(load_with(all, text, &scene), KW_ERROR_FORMAT,
                   "there is no layer \"absent\"; the scene has \"a\", \"Cut\", \"skin\"");
    assert_refused(load_with(all, BENT("'name': 'cut'"), &scene), KW_ERROR_FORMAT,
                   "the scene has none");
    assert_refused(load_with(all, "v 0 0 0\nv 1 0 0\ng cut\nl 1 2\n", &scene), KW_ERROR_FORMAT,
                   "there is no layer \"skin\"; the file has \"cut\"");
    assert_refused(load_with(all, "0,0\n1,1\n", &scene), KW_ERROR_FORMAT,
                   "only from DXF, OBJ or a scene");
}

static void assert_written_with(const char *units, const char *path, const char *words) {
    char text[128];
    (void)snprintf(text, sizeof text, "{'units': '%s', 'curves': [{'points': [[0,0],[2,1]]}]}",
                   units);
    kw_scene *scene = NULL;
    assert_ok(load(text, &scene));
    const kw_save_options options = {
        .size = sizeof options, .on_warning = note_warning, .user = warnings};
    assert_ok(kw_scene_save(scene, path, &options, &last_error));
    kw_scene_destroy(scene);
    kwi_buffer content = {0};
    assert_ok(kwi_system_read(path, &content, &last_error));
    assert_contains(content.bytes, words);
    kwi_buffer_free(&content);
}

TEST(units_may_be_spelt_out_and_in_any_case) {
    static const struct {
        const char *name;
        int code;
    } units[] = {{"inch", 1},       {"Inches", 1}, {"feet", 2}, {"MM", 4},  {"millimeters", 4},
                 {"Centimetre", 5}, {"metres", 6}, {"µm", 13},  {"gm", 17}, {"us feet", 21}};
    for (size_t i = 0; i < KWI_COUNT_OF(units); i++) {
        char words[32];
        (void)snprintf(words, sizeof words, "$INSUNITS\n70\n%d\n", units[i].code);
        assert_written_with(units[i].name, "a.dxf", words);
        assert_string_equal(warnings, "");
    }
    assert_written_with("Inches", "a.svg", "mm\" height=");
    assert_written_with("Inches", "a.json", "\"Inches\"");
    assert_written_with("cubit", "a.dxf", "$INSUNITS\n70\n0\n");
    assert_contains(warnings, "\"cubit\"; known units include mm, cm");
    assert_written_with("cubit", "a.svg", "<svg");
    assert_contains(warnings, "\"cubit\" is unknown; known units include mm, cm");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_comes_out_in_canonical_form),
        cmocka_unit_test(random_curves_keep_every_bit),
        cmocka_unit_test(each_form_of_a_curve_passes_its_known_point),
        cmocka_unit_test(errors_give_the_place_and_the_cause),
        cmocka_unit_test(every_cut_file_is_refused),
        cmocka_unit_test(an_unknown_key_is_named_once_and_printably),
        cmocka_unit_test(utf16_and_windows_text_are_read),
        cmocka_unit_test(an_end_mark_is_passed_over_and_a_foreign_code_page_is_named),
        cmocka_unit_test(a_broken_name_still_makes_a_sound_file),
        cmocka_unit_test(curves_that_are_parsed_one_at_a_time_are_held_to_all_of_json),
        cmocka_unit_test(strict_refuses_an_unknown_key_but_not_another_programs),
        cmocka_unit_test(layers_are_picked_in_either_case),
        cmocka_unit_test(units_may_be_spelt_out_and_in_any_case),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
