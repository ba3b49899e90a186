/* Sections, lights, materials and ghosts in a scene file. */
#include "tests/io/dxf_support.h"
#include "tests/io/scratch.h"

#define SAMPLE PROJECT_ROOT "/fuzz/seeds/json/look.json"
#define PLANE "[1,0,0,0]"
#define OBJECT_WITH(keys)                                                                          \
    "{\"parts\": [{\"name\": \"a\"}], \"objects\": [{\"part\": \"a\", " keys "}]}"

static void assert_is_sample(const kw_scene *scene) {
    kw_section sections[KW_MAX_SECTIONS];
    assert_int_equal(kw_scene_sections(scene, sections), 2);
    assert_true(sections[0].normal[2] == 2 && sections[1].offset == 0.5);

    kw_lighting lighting = KW_LIGHTING_INIT;
    assert_true(kw_scene_lighting(scene, &lighting));
    assert_true(lighting.ambient[2] == 0.25 && lighting.light_count == 2);
    const kw_light *lights = lighting.lights;
    assert_true(lights[0].in_scene && lights[0].diffuse[1] == 0.4 && lights[0].specular[2] == 1);
    assert_true(!lights[1].in_scene && lights[1].direction[0] == 1 && lights[1].specular[0] == 0);

    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(kw_scene_part(scene, 0), 0, &style);
    assert_true(style.color.a == 128 && style.material.specular.b == 0x30);
    assert_int_equal(style.material.shininess, 90);
    kw_object object = KW_OBJECT_INIT;
    assert_true(kw_scene_object(scene, kw_scene_object_id(scene, 0), &object));
    assert_true(object.transparency == 153 && object.material.shininess == 5);
    assert_int_equal(object.material.specular.r, 0x29);
}

TEST(every_key_is_read_and_saved) {
    check_before_and_after_saving(SAMPLE, assert_is_sample);
}

TEST(faults_name_their_place) {
    static const char *const cases[][2] = {
        {"{\"knotwork\": 2, \"sections\": [[1,0,0]]}", "sections[0]: expected"},
        {"{\"knotwork\": 2, \"sections\": [" PLANE ", [0,0,0,1]]}", "sections[1]: "},
        {"{\"knotwork\": 2, \"sections\": [" PLANE "," PLANE "," PLANE "," PLANE "," PLANE "," PLANE
         "," PLANE "]}",
         "sections: 7 entries are past the limit of 6"},
        {"{\"knotwork\": 2, \"lighting\": {\"ambient\": -1}}",
         "lighting: the ambient light -1 is outside"},
        {"{\"knotwork\": 2, \"lighting\": {\"lights\": [{}]}}",
         "lighting.lights[0].direction: expected"},
        {OBJECT_WITH("\"transparency\": 2"),
         "objects[0].transparency: expected a number from 0 to 1"},
        {OBJECT_WITH("\"material\": {\"shininess\": 0}"),
         "objects[0].material.shininess: expected"}};
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        assert_int_not_equal(load_bytes(cases[i][0], strlen(cases[i][0]), (kw_load_options){0}),
                             KW_OK);
        assert_contains(last_error.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_is_read_and_saved),
        cmocka_unit_test(faults_name_their_place),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
