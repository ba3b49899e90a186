#include "io/json/display.h"

#include <knotwork/sections.h>

static kw_status expect_at_most(const kwi_node *list, size_t most) {
    KWI_TRY(kwi_expect_list(list));
    return json_array_size(list->value) <= most
               ? KW_OK
               : kwi_at_node(list, KWI_FAIL(kwi_node_error(list), KW_ERROR_LIMIT,
                                            "%zu entries are past the limit of %zu",
                                            json_array_size(list->value), most));
}

static kw_status read_sections(const kwi_node *list, kw_scene *scene) {
    kw_section sections[KW_MAX_SECTIONS];
    KWI_TRY(expect_at_most(list, KW_MAX_SECTIONS));
    for (size_t i = 0; i < json_array_size(list->value); i++) {
        const kwi_node item = kwi_item(list, i);
        double plane[4];
        KWI_TRY(kwi_get_numbers(&item, 4, 4, plane));
        sections[i] = (kw_section){{plane[0], plane[1], plane[2]}, plane[3]};
        KWI_TRY(kwi_at_node(&item,
                            kw_scene_set_sections(scene, sections, i + 1, kwi_node_error(list))));
    }
    return KW_OK;
}

/* One number stands for grey. */
static kw_status read_levels(const kwi_node *object, const char *key, double levels[3]) {
    const kwi_node node = kwi_member(object, key);
    if (json_is_array(node.value)) {
        return kwi_get_numbers(&node, 3, 3, levels);
    }
    KWI_TRY(kwi_get_number(&node, levels));
    levels[1] = levels[2] = levels[0];
    return KW_OK;
}

static kw_status read_light(const kwi_node *node, kw_light *light) {
    static const char *const keys[] = {"direction", "in_scene", "diffuse", "specular", NULL};
    KWI_TRY(kwi_expect_object(node, keys));
    const kwi_node direction = kwi_member(node, "direction"),
                   in_scene = kwi_member(node, "in_scene");
    KWI_TRY(kwi_get_numbers(&direction, 3, 3, light->direction));
    KWI_TRY(kwi_get_flag(&in_scene, &light->in_scene));
    KWI_TRY(read_levels(node, "diffuse", light->diffuse));
    return read_levels(node, "specular", light->specular);
}

static kw_status read_lighting(const kwi_node *node, kw_scene *scene) {
    static const char *const keys[] = {"ambient", "lights", NULL};
    KWI_TRY(kwi_expect_object(node, keys));
    const kwi_node list = kwi_member(node, "lights");
    kw_light lights[KW_MAX_LIGHTS] = {0};
    kw_lighting lighting = {
        .size = sizeof lighting, .light_count = json_array_size(list.value), .lights = lights};
    KWI_TRY(read_levels(node, "ambient", lighting.ambient));
    KWI_TRY(expect_at_most(&list, KW_MAX_LIGHTS));
    for (size_t i = 0; i < lighting.light_count; i++) {
        const kwi_node item = kwi_item(&list, i);
        KWI_TRY(read_light(&item, &lights[i]));
    }
    return kwi_at_node(node, kw_scene_set_lighting(scene, &lighting, kwi_node_error(node)));
}

kw_status kwi_json_read_display(const kwi_node *root) {
    kw_scene *scene = root->document->reader->scene;
    const kwi_node sections = kwi_member(root, "sections"), lighting = kwi_member(root, "lighting");
    KWI_TRY(read_sections(&sections, scene));
    return lighting.value ? read_lighting(&lighting, scene) : KW_OK;
}

kw_status kwi_json_read_material(const kwi_node *holder, kw_material *material) {
    static const char *const keys[] = {"specular", "shininess", NULL};
    const kwi_node node = kwi_member(holder, "material");
    if (!node.value) {
        return KW_OK;
    }
    KWI_TRY(kwi_expect_object(&node, keys));
    const kwi_node specular = kwi_member(&node, "specular"), power = kwi_member(&node, "shininess");
    *material = kwi_material_or_default((kw_material){0});
    int shininess = material->shininess;
    KWI_TRY(kwi_get_color(&specular, &material->specular));
    KWI_TRY(kwi_get_whole(&power, 1, UINT8_MAX, &shininess));
    material->shininess = (uint8_t)shininess;
    return KW_OK;
}

kw_status kwi_json_read_transparency(const kwi_node *object, uint8_t *transparency) {
    const kwi_node node = kwi_member(object, "transparency");
    double share = 0;
    KWI_TRY(kwi_get_number(&node, &share));
    if (!(share >= 0 && share <= 1)) {
        return KWI_EXPECTED(&node, "a number from 0 to 1");
    }
    *transparency = (uint8_t)round(255 * share);
    return KW_OK;
}

/* Three digits tell all 256 values apart. */
void kwi_json_write_transparency(kwi_json_printer *out, uint8_t transparency) {
    kwi_json_member_number(out, "transparency", round(transparency / 0.255) / 1000);
}

static void write_lighting(kwi_json_printer *out, const kw_lighting *lighting) {
    kwi_json_put_key(out, "lighting");
    kwi_json_open_bracket(out, "{");
    kwi_json_member_list(out, "ambient", lighting->ambient, 3);
    kwi_json_put_key(out, "lights");
    kwi_json_open_bracket(out, "[");
    for (size_t i = 0; i < lighting->light_count; i++) {
        const kw_light *light = &lighting->lights[i];
        kwi_json_next_item(out);
        kwi_json_open_bracket(out, "{");
        kwi_json_member_list(out, "direction", light->direction, 3);
        if (light->in_scene) {
            kwi_json_put_key(out, "in_scene");
            kwi_buffer_add_text(out->text, "true");
        }
        kwi_json_member_list(out, "diffuse", light->diffuse, 3);
        kwi_json_member_list(out, "specular", light->specular, 3);
        kwi_json_close_bracket(out, "}");
    }
    kwi_json_close_bracket(out, "]");
    kwi_json_close_bracket(out, "}");
}

void kwi_json_write_display(kwi_json_printer *out) {
    kw_section sections[KW_MAX_SECTIONS];
    const size_t count = kw_scene_sections(out->writer->scene, sections);
    if (count > 0) {
        kwi_json_put_key(out, "sections");
        kwi_json_open_bracket(out, "[");
        for (size_t i = 0; i < count; i++) {
            const double *normal = sections[i].normal;
            kwi_json_next_item(out);
            kwi_json_put_list(
                out, (const double[]){normal[0], normal[1], normal[2], sections[i].offset}, 4);
        }
        kwi_json_close_bracket(out, "]");
    }
    kw_lighting lighting = KW_LIGHTING_INIT;
    if (kw_scene_lighting(out->writer->scene, &lighting)) {
        write_lighting(out, &lighting);
    }
}

void kwi_json_write_material(kwi_json_printer *out, kw_material material) {
    if (material.shininess) {
        kwi_json_put_key(out, "material");
        kwi_json_open_bracket(out, "{");
        kwi_json_put_key(out, "specular");
        kwi_json_put_color(out, material.specular);
        kwi_json_member_number(out, "shininess", material.shininess);
        kwi_json_close_bracket(out, "}");
    }
}

bool kwi_json_has_display_keys(const kw_scene *scene) {
    kw_lighting lighting = KW_LIGHTING_INIT;
    bool has = kw_scene_sections(scene, NULL) > 0 || kw_scene_lighting(scene, &lighting);
    for (size_t i = 0; !has && i < kw_scene_surface_count(scene); i++) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(scene, i, &style);
        has = style.material.shininess != 0;
    }
    return has;
}
