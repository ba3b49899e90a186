/* The canonical scene file: its top level, parts and objects. */
#include "cpu/base/vector.h"
#include "io/json/display.h"
#include "io/json/json.h"
#include "io/json/solid_labels.h"
#include "io/text/decode.h"

#include <knotwork/fills.h>

#include <string.h>

static void write_view(kwi_json_printer *out, const kw_scene_settings *settings) {
    kw_camera camera = KW_CAMERA_INIT;
    kw_scene_camera(out->writer->scene, &camera);
    if (camera.width == 0 && !camera.has_center && camera.span == 0 && !camera.has_orbit &&
        camera.perspective == 0 && !settings->has_background) {
        return;
    }
    kwi_json_put_key(out, "view");
    kwi_json_open_bracket(out, "{");
    if (camera.width != 0) {
        kwi_json_member_list(out, "size", (const double[]){camera.width, camera.height}, 2);
    }
    if (camera.has_center) {
        kwi_json_member_list(out, "center", camera.center, 3);
    }
    kwi_json_member_number(out, "span", camera.span);
    if (camera.has_orbit) {
        kwi_json_member_list(out, "orbit", (const double[]){camera.azimuth, camera.elevation}, 2);
    }
    kwi_json_member_number(out, "perspective", camera.perspective);
    if (settings->has_background) {
        kwi_json_put_key(out, "background");
        kwi_json_put_color(out, settings->background);
    }
    kwi_json_close_bracket(out, "}");
}

static void write_paper(kwi_json_printer *out, const kw_scene_settings *settings) {
    if (settings->paper_size[0] > 0) {
        kwi_json_put_key(out, "paper");
        kwi_json_open_bracket(out, "{");
        kwi_json_member_list(out, "size", settings->paper_size, 2);
        kwi_json_member_list(out, "corner", settings->paper_corner, 2);
        kwi_json_member_number(out, "scale", settings->paper_scale);
        kwi_json_close_bracket(out, "}");
    }
}

/* A row to a line. The identity is left out. */
static void write_matrix(kwi_json_printer *out, const double m[16]) {
    bool is_identity = true;
    for (size_t i = 0; i < 16; i++) {
        is_identity &= m[i] == (i % 5 == 0);
    }
    if (is_identity) {
        return;
    }
    kwi_json_put_key(out, "matrix");
    kwi_json_open_bracket(out, "[");
    for (size_t row = 0; row < 4; row++) {
        kwi_json_next_item(out);
        kwi_buffer_print(out->text, "%s, %s, %s, %s", KWI_NUMBER(m[row]), KWI_NUMBER(m[row + 4]),
                         KWI_NUMBER(m[row + 8]), KWI_NUMBER(m[row + 12]));
    }
    kwi_json_close_bracket(out, "]");
}

static void write_objects(kwi_json_printer *out, const kw_scene *holder) {
    if (kw_scene_object_count(holder) == 0) {
        return;
    }
    kwi_json_put_key(out, "objects");
    kwi_json_open_bracket(out, "[");
    for (size_t i = 0; i < kw_scene_object_count(holder); i++) {
        kw_object object = KW_OBJECT_INIT;
        kw_scene_object(holder, kw_scene_object_id(holder, i), &object);
        kwi_json_next_item(out);
        kwi_json_open_bracket(out, "{");
        kwi_json_member_text(out, "name", object.name);
        kwi_json_member_text(out, "layer", object.layer);
        kwi_json_member_text(out, "part", kw_part_name(object.part));
        write_matrix(out, object.matrix);
        if (object.has_color) {
            kwi_json_put_key(out, "color");
            kwi_json_put_color(out, object.color);
        }
        kwi_json_write_transparency(out, object.transparency);
        kwi_json_write_material(out, object.material);
        if (object.has_order) {
            kwi_json_put_key(out, "before");
            kwi_buffer_print(out->text, "%zu",
                             kwi_min_size(object.before, kw_scene_curve_count(holder)));
            kwi_json_member_number(
                out, "before_fill",
                (double)kwi_min_size(object.before_fill, kw_scene_fill_count(holder)));
        }
        if (object.hidden) {
            kwi_json_put_key(out, "visible");
            kwi_buffer_add_text(out->text, "false");
        }
        kwi_json_close_bracket(out, "}");
    }
    kwi_json_close_bracket(out, "]");
}

static kw_status write_parts(kwi_json_printer *out, const kw_scene *scene) {
    kwi_json_put_key(out, "parts");
    kwi_json_open_bracket(out, "[");
    for (size_t i = 0; i < kw_scene_part_count(scene); i++) {
        const kw_scene *part = kw_scene_part(scene, i);
        const char *name = kw_part_name(part);
        /* Replacing its broken bytes, as for other text, could give two parts one name. */
        if (!kwi_is_utf8(name, strlen(name))) {
            return KWI_FAIL(out->writer->error, KW_ERROR_ARGUMENT,
                            "the name of the part \"%.60s\" is not UTF-8", name);
        }
        kwi_json_next_item(out);
        kwi_json_open_bracket(out, "{");
        kwi_json_member_text(out, "name", name);
        kwi_json_write_splines(out, part, false);
        write_objects(out, part);
        kwi_json_close_bracket(out, "}");
    }
    kwi_json_close_bracket(out, "]");
    return KW_OK;
}

/* The earliest that can hold the scene, so that older releases read all that they can. */
static int version_needed(const kw_scene *scene) {
    for (size_t i = 0; i < kw_scene_curve_count(scene); i++) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(scene, i, &style);
        if (style.dash_count || style.unbounded) {
            return 2;
        }
    }
    const bool has_later_keys = kw_scene_fill_count(scene) > 0 || kw_scene_part_count(scene) > 0 ||
                                kwi_json_has_display_keys(scene) || kwi_has_solid_labels(scene);
    return has_later_keys ? 2 : 1;
}

kw_status kwi_json_write(kwi_writer *writer) {
    const kw_scene *scene = writer->scene;
    kwi_json_printer out = {.writer = writer, .text = &writer->text};
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(scene, &settings);
    kwi_json_open_bracket(&out, "{");
    kwi_json_member_number(&out, "knotwork",
                           settings.paper_size[0] > 0 ? 2 : version_needed(scene));
    kwi_json_member_text(&out, "units", settings.units);
    write_view(&out, &settings);
    write_paper(&out, &settings);
    kwi_json_write_display(&out);
    kwi_json_write_splines(&out, scene, true);
    KWI_TRY(kw_scene_part_count(scene) > 0 ? write_parts(&out, scene) : KW_OK);
    write_objects(&out, scene);
    kwi_json_close_bracket(&out, "}\n");
    return KW_OK;
}
