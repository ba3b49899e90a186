/* Fills, dashes and the drawing order in a scene file. */
#include "tests/io/dxf_support.h"
#include "tests/io/scratch.h"

#define SAMPLE PROJECT_ROOT "/fuzz/seeds/json/fills.json"
#define ARC "{\"points\": [[0,0],[1,2],[2,0]]"
#define FILL_WITH(keys) "{\"fills\": [{\"loops\": [[" ARC "}]], " keys "}]}"

static kw_status load_json(const char *text, bool strict) {
    return load_bytes(text, strlen(text), (kw_load_options){.strict = strict});
}

static void assert_is_sample(const kw_scene *scene) {
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(scene, 0, &style);
    assert_int_equal(style.dash_count, 4);
    assert_true(style.dash[0] == 0.6 && style.dash[2] == 0 && style.dash_offset == 0.1);
    kw_scene_curve_style(scene, 1, &style);
    assert_true(style.dash_count == 1 && style.dash_fitted && !style.unbounded);
    kw_scene_curve_style(scene, 2, &style);
    assert_true(style.dash_count == 0 && style.unbounded);

    kw_fill fill = KW_FILL_INIT;
    assert_true(kw_scene_fill(scene, 0, &fill));
    assert_true(fill.loop_count == 2 && fill.loops[1].count == 2 && fill.rule == KW_EVEN_ODD);
    assert_true(fill.has_color && fill.color.r == 210 && fill.before == 0);
    assert_string_equal(fill.name, "plate");
    assert_point(fill.loops[1].curves[1], 0.5, 0.5, 0.6, 0, 1e-15);
    assert_true(kw_scene_fill(scene, 1, &fill));
    assert_true(fill.rule == KW_NONZERO && fill.before == 2 && fill.width == 1 && !fill.has_color);
    assert_true(fill.hatch_count == 1 && fill.hatches->offset[1] == 0.2 &&
                fill.hatches->dash[1] == 0.05);
    assert_true(kw_scene_fill(scene, 2, &fill) && fill.is_mask);
    assert_true(kw_scene_fill(kw_scene_part(scene, 0), 0, &fill) && fill.is_ink);
    kw_object object = KW_OBJECT_INIT;
    kw_scene_object(scene, kw_scene_object_id(scene, 0), &object);
    assert_true(object.has_order && object.before == 2 && object.before_fill == 1);
}

TEST(every_key_is_read_and_saved) {
    check_before_and_after_saving(SAMPLE, assert_is_sample);
}

TEST(the_order_holds_when_layers_are_left_out) {
    const kw_load_options options = {sizeof options, .layers = (const char *[]){"a"},
                                     .layer_count = 1};
    kw_scene *scene = NULL;
    assert_ok(kw_scene_load(SAMPLE, &options, &scene, &last_error));
    kw_fill fill = KW_FILL_INIT;
    kw_object object = KW_OBJECT_INIT;
    assert_true(kw_scene_fill(scene, 0, &fill) &&
                kw_scene_object(scene, kw_scene_object_id(scene, 0), &object));
    assert_int_equal(kw_scene_fill_count(scene), 1);
    assert_true(fill.before == 1 && object.before == 1 && object.before_fill == 0);
    kw_scene_destroy(scene);
}

TEST(dashes_need_version_2) {
    assert_ok(load_json("{\"knotwork\": 1, \"curves\": [" ARC ", \"dash\": \"dotted\"}]}", false));
    assert_contains(last.warnings, "the unknown key \"dash\" is ignored");
    assert_ok(load_json("{\"curves\": [" ARC ", \"dash\": [1]}]}", true));
    assert_ok(kw_scene_save(last.scene, "dashed.json", NULL, &last_error));
    kwi_buffer text = {0};
    assert_ok(kwi_system_read("dashed.json", &text, &last_error));
    assert_contains(text.bytes, "\"knotwork\": 2");
    kwi_buffer_free(&text);
}

TEST(faults_name_their_place) {
    static const char *const cases[][2] = {
        {"{\"fills\": [{}]}", "fills[0].loops: expected a list of loops"},
        {"{\"fills\": [{\"loops\": [[]]}]}", "fills[0]: loop 0 lacks a curve"},
        {FILL_WITH("\"rule\": \"odd\""), "fills[0].rule: expected \"evenodd\" or \"nonzero\""},
        {FILL_WITH("\"before\": -1"), "fills[0].before: expected a whole number"},
        {FILL_WITH("\"hatches\": [{\"direction\": [1,0]}]"),
         "fills[0].hatches[0].offset: expected"},
        {"{\"curves\": [" ARC ", \"dash\": [1, null]}]}", "curves[0].dash[1]: expected a number"},
        {"{\"curves\": [" ARC ", \"dash\": [0]}]}", "curves[0]: the dash pattern has no length"}};
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        assert_refused(load_json(cases[i][0], true), KW_ERROR_FORMAT, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_is_read_and_saved),
        cmocka_unit_test(the_order_holds_when_layers_are_left_out),
        cmocka_unit_test(dashes_need_version_2),
        cmocka_unit_test(faults_name_their_place),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
