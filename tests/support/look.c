/* Sections and lights, in one line each. */
#include "tests/support/support.h"

kw_scene *cut_by(kw_scene *scene, double x, double y, double z, double offset) {
    kw_section sections[KW_MAX_SECTIONS];
    const size_t count = kw_scene_sections(scene, sections);
    assert_true(count < KW_MAX_SECTIONS);
    sections[count] = (kw_section){{x, y, z}, offset};
    assert_ok(kw_scene_set_sections(scene, sections, count + 1, &last_error));
    return scene;
}

kw_scene *lit_by(kw_scene *scene, double ambient, const kw_light *light) {
    const kw_lighting lighting = {
        sizeof lighting, {ambient, ambient, ambient}, light != NULL, light};
    assert_ok(kw_scene_set_lighting(scene, &lighting, &last_error));
    return scene;
}

kw_scene *with_sheet(kw_scene *scene, double z, kw_color color) {
    return with_surface(scene, make_square(z), SURFACE_STYLE(.has_color = true, .color = color));
}
