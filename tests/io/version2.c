/* Saved files keep opening. Add to these expectations, but never change one. */
#include "tests/io/saved_files.h"

#include "cpu/surface/surface.h"

#include <knotwork/knotwork.h>

static void check_top_level(const kw_scene *scene) {
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(scene, &settings);
    assert_values(settings.paper_size, 297, 210);
    assert_values(settings.paper_corner, -1, -2);
    assert_values(&settings.paper_scale, 10);
    kw_section sections[KW_MAX_SECTIONS];
    assert_int_equal(kw_scene_sections(scene, sections), 1);
    assert_values(sections[0].normal, 0, 0, 1);
    assert_values(&sections[0].offset, 0.75);
    kw_lighting lighting = KW_LIGHTING_INIT;
    assert_true(kw_scene_lighting(scene, &lighting));
    assert_values(lighting.ambient, 0.25, 0.125, 0.5);
    assert_true(lighting.light_count == 1 && lighting.lights[0].in_scene);
    assert_values(lighting.lights[0].direction, 0, 0, 1);
    assert_values(lighting.lights[0].diffuse, 0.5, 0.25, 0.75);
    assert_values(lighting.lights[0].specular, 2, 2, 2);
}

static void check_dashes(const kw_scene *scene) {
    const kw_curve_style first = style_of(scene, 0), second = style_of(scene, 1);
    assert_true(first.dash_count == 4 && !first.dash_fitted && !first.unbounded);
    assert_values(first.dash, 0.5, 0.25, 0, 0.25);
    assert_values(&first.dash_offset, 0.125);
    assert_true(second.dash_count == 2 && second.dash_fitted && second.unbounded);
}

static void check_fills(const kw_scene *scene) {
    kw_fill fill = KW_FILL_INIT;
    assert_int_equal(kw_scene_fill_count(scene), 3);
    assert_true(kw_scene_fill(scene, 0, &fill));
    assert_string_equal(fill.name, "plate");
    assert_string_equal(fill.layer, "areas");
    assert_color(fill.color, 0xd2, 0xb4, 0x8c, 0xff);
    assert_true(fill.has_color && fill.rule == KW_NONZERO && fill.before == 0 && fill.width == 0.5);
    assert_true(fill.loop_count == 2 && fill.loops[0].count >= 2 && !fill.is_mask && !fill.is_ink);
    assert_point(fill.loops[0].curves[1], 1, 0, 3, 0, 0);
    assert_true(fill.hatch_count == 1 && fill.hatches[0].dash_count == 2);
    assert_values(fill.hatches[0].origin, 0.5, 0, 0);
    assert_values(fill.hatches[0].direction, 1, 1, 0);
    assert_values(fill.hatches[0].offset, 0, 0.25, 0);
    assert_values(fill.hatches[0].dash, 0.75, 0.5);
    assert_true(kw_scene_fill(scene, 1, &fill) && fill.is_mask && fill.before == 1);
    assert_true(kw_scene_fill(scene, 2, &fill) && fill.is_ink && fill.before == 2);
    assert_true(fill.rule == KW_EVEN_ODD && !fill.has_color);
}

static void check_objects(kw_scene *scene) {
    const kw_scene *pair = kw_scene_find_part(scene, "pair");
    kw_object object = KW_OBJECT_INIT;
    assert_true(kw_scene_part_count(scene) == 2 && kw_scene_object_count(scene) == 1);
    assert_true(kw_scene_object(scene, kw_scene_object_id(scene, 0), &object));
    assert_string_equal(object.name, "left");
    assert_string_equal(object.layer, "solids");
    assert_true(object.part == pair && object.has_color && !object.hidden);
    assert_color(object.color, 0xcc, 0x33, 0x33, 0xff);
    assert_color(object.material.specular, 0x40, 0x50, 0x60, 0xff);
    assert_true(object.material.shininess == 5 && object.transparency == 153);
    assert_true(object.has_order && object.before == 1 && object.before_fill == 2);
    assert_values(object.matrix, -2, 0, 0, 0, 0, 1, 0, 0, 0, 0.5, 1, 0, 7, 8, 9, 1);
    assert_true(kw_scene_object(scene, kw_scene_object_id(pair, 1), &object));
    assert_true(object.hidden && !object.has_order && object.matrix[12] == 3);
}

static void check_wedge(const kw_scene *wedge) {
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    assert_true(kw_scene_curve_count(wedge) == 1 && kw_scene_fill_count(wedge) == 1);
    kw_scene_surface_style(wedge, 0, &style);
    assert_color(style.material.specular, 0x10, 0x20, 0x30, 0xff);
    assert_int_equal(style.material.shininess, 90);
    const kwi_brep_labels *wall = &kw_scene_surface(wedge, 0)->labels,
                          *base = &kw_scene_surface(wedge, 1)->labels;
    assert_true(wall->face == 0 && wall->face_count == 3 && wall->tolerance == 0x1p-10 &&
                !wall->inward);
    assert_int_equal(wall->edges.count, 4);
    assert_memory_equal(wall->edges.items, ((uint32_t[]){1, 2, 3, 2}), sizeof(uint32_t[4]));
    assert_true(base->face == 1 && base->inward);
    kw_solids *solids = NULL;
    double volume = 0, area = 0;
    assert_ok(kw_scene_find_solids(wedge, &solids, &last_error));
    assert_int_equal(kw_solids_count(solids), 1);
    assert_ok(kw_solids_measure(solids, 0, NULL, &volume, &area, &last_error));
    assert_near(volume, 0.5, 1e-9);
    kw_solids_destroy(solids);
}

static kw_scene *load_and_check(const char *path) {
    kw_load_options options = KW_LOAD_OPTIONS_INIT;
    options.on_warning = refuse_warning;
    kw_scene *scene = NULL;
    assert_ok(kw_scene_load(path, &options, &scene, &last_error));
    check_top_level(scene);
    check_dashes(scene);
    check_fills(scene);
    check_objects(scene);
    check_wedge(kw_scene_find_part(scene, "wedge"));
    return scene;
}

TEST(every_key_is_read_and_saving_loses_none) {
    kw_scene *scene = load_and_check(PROJECT_ROOT "/tests/io/version2/scene.json");
    kw_save_options options = KW_SAVE_OPTIONS_INIT;
    options.on_warning = refuse_warning;
    assert_ok(kw_scene_save(scene, "saved.json", &options, &last_error));
    kw_scene_destroy(load_and_check("saved.json"));
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_is_read_and_saving_loses_none),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
