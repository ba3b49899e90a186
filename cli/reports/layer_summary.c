#include "cli/reports/layer_summary.h"

#include <knotwork/fills.h>

#include <string.h>

static bool add_to_layer(json_t *by_name, const char *name, const char *kind, size_t count) {
    if (!name) {
        return true;
    }
    if (!json_object_get(by_name, name)) {
        json_object_set_new(
            by_name, name,
            json_pack("{ss si si si}", "name", name, "curves", 0, "surfaces", 0, "fills", 0));
    }
    json_t *layer = json_object_get(by_name, name);
    add_to_count(layer, kind, count);
    return layer != NULL;
}

json_t *layers_json(const kw_scene *scene, const usage_table *usage) {
    json_t *by_name = json_object();
    bool whole = true;
    for (size_t h = 0; h < holder_count(scene); h++) {
        const kw_scene *holder = holder_at(scene, h);
        const size_t copies = usage_of(usage, holder)->visible;
        for (size_t i = 0; copies > 0 && i < kw_scene_curve_count(holder); i++) {
            kw_curve_style style = KW_CURVE_STYLE_INIT;
            kw_scene_curve_style(holder, i, &style);
            whole &= add_to_layer(by_name, style.layer, "curves", copies);
        }
        for (size_t i = 0; copies > 0 && i < kw_scene_surface_count(holder); i++) {
            kw_surface_style style = KW_SURFACE_STYLE_INIT;
            kw_scene_surface_style(holder, i, &style);
            whole &= add_to_layer(by_name, style.layer, "surfaces", copies);
        }
        kw_fill fill = KW_FILL_INIT;
        for (size_t i = 0; copies > 0 && kw_scene_fill(holder, i, &fill); i++) {
            whole &= add_to_layer(by_name, fill.layer, "fills", copies);
        }
    }
    json_t *list = whole ? json_array() : NULL;
    for (void *at = json_object_iter(by_name); at; at = json_object_iter_next(by_name, at)) {
        list = append_json(list, json_incref(json_object_iter_value(at)));
    }
    json_decref(by_name);
    return list;
}

outcome print_layers(const kw_scene *scene, const usage_table *usage) {
    json_t *layers = layers_json(scene, usage);
    if (!layers) {
        return NO_MEMORY();
    }
    for (size_t i = 0; i < json_array_size(layers); i++) {
        const json_t *layer = json_array_get(layers, i);
        static const char *const kinds[] = {"curves", "surfaces", "fills"};
        char text[128] = "";
        for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
            const size_t count = count_at(layer, kinds[k]), used = strlen(text);
            if (count > 0) {
                snprintf(text + used, sizeof text - used, "%s%zu %.*s", used ? ", " : "", count,
                         (int)strlen(kinds[k]) - (count == 1), kinds[k]);
            }
        }
        print_row(i == 0 ? "layers" : "", "%s: %s",
                  json_string_value(json_object_get(layer, "name")), text);
    }
    json_decref(layers);
    return DONE;
}
