#include "io/writers.h"

#include "cpu/base/vector.h"

#include <knotwork/sections.h>

#include <string.h>

static kw_curve_desc describe(const kw_scene *scene, size_t index) {
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_describe(kw_scene_curve(scene, index), &desc);
    return desc;
}

kw_curve_style kwi_resolved_style(const kw_scene *scene, size_t index) {
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(scene, index, &style);
    style.width = style.width > 0 ? style.width : KW_DEFAULT_WIDTH;
    if (!style.has_range) {
        kw_curve_domain(kw_scene_curve(scene, index), style.range);
    }
    const kw_curve_desc desc = describe(scene, index);
    if (desc.colors) {
        double mean[4] = {0};
        for (size_t i = 0; i < 4 * desc.point_count; i++) {
            mean[i % 4] += 255 * kwi_clamp(desc.colors[i], 0, 1) / (double)desc.point_count;
        }
        style.has_color = true;
        style.color = (kw_color){(uint8_t)lround(mean[0]), (uint8_t)lround(mean[1]),
                                 (uint8_t)lround(mean[2]), (uint8_t)lround(mean[3])};
    }
    return style;
}

static void warn_of_some(const kwi_writer *writer, size_t count, const char *what,
                         const char *noun) {
    if (count > 0) {
        kwi_writer_warn(writer, "%s (%zu %s%s)", what, count, noun, count == 1 ? "" : "s");
    }
}

void kwi_warn_of_curves(const kwi_writer *writer, size_t count, const char *what) {
    warn_of_some(writer, count, what, "curve");
}

void kwi_warn_of_fills(const kwi_writer *writer, size_t count, const char *what) {
    warn_of_some(writer, count, what, "fill");
}

void kwi_warn_of_unprintable(const kwi_writer *writer, size_t count) {
    warn_of_some(writer, count, "unprintable characters in names are replaced by '?'", "name");
}

void kwi_warn_of_surfaces(const kwi_writer *writer, const char *format) {
    const size_t count = kw_scene_placed_count(writer->scene, KW_SURFACE);
    if (count > 0 && !writer->picture) {
        kwi_writer_warn(writer, "%s holds curves only: %zu surface%s left out", format, count,
                        count == 1 ? " is" : "s are");
    }
}

void kwi_warn_of_point_colors(const kwi_writer *writer) {
    size_t count = 0;
    for (size_t i = 0; i < kw_scene_curve_count(writer->scene); i++) {
        count += describe(writer->scene, i).colors != NULL;
    }
    kwi_warn_of_curves(writer, count, "per-point colours are replaced by their mean");
}

bool kwi_has_view(const kw_scene *scene) {
    kw_camera camera = KW_CAMERA_INIT;
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_camera(scene, &camera);
    kw_scene_get_settings(scene, &settings);
    return settings.has_background || camera.width > 0 || camera.has_center || camera.span > 0 ||
           camera.has_orbit || camera.perspective > 0 || settings.paper_size[0] > 0 ||
           kw_scene_sections(scene, NULL) > 0;
}

bool kwi_add_printable(kwi_buffer *out, const char *text) {
    const size_t start = out->size;
    kwi_buffer_add_text(out, text);
    if (out->failed || !*text) {
        return true;
    }
    kwi_make_printable(out->bytes + start);
    out->size = start + strlen(out->bytes + start);
    return strcmp(out->bytes + start, text) == 0;
}
