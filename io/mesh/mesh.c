#include "io/mesh/mesh.h"

#include "cpu/base/array.h"
#include "io/writers.h"

#include <stdio.h>

kw_status kwi_write_mesh(kwi_writer *writer, kwi_mesh_fn *write) {
    const kw_mesh_options options = {.size = sizeof options,
                                     .tolerance = writer->options.tolerance};
    kw_mesh *mesh = NULL;
    KWI_TRY(kw_scene_mesh(writer->scene, &options, &mesh, writer->error));
    kw_mesh_desc desc = KW_MESH_DESC_INIT;
    kw_mesh_describe(mesh, &desc);
    size_t empty = 0;
    for (size_t i = 0; i < desc.surface_count; i++) {
        empty += desc.surface_ends[i] == (i ? desc.surface_ends[i - 1] : 0);
    }
    if (empty > 0) {
        kwi_writer_warn(
            writer,
            "what is trimmed away, or is thinner than the tolerance, gives no triangles "
            "(%zu surface%s)",
            empty, empty == 1 ? "" : "s");
    }
    const kw_status status = write(writer, &desc);
    kw_mesh_destroy(mesh);
    return status;
}

void kwi_warn_of_mesh_losses(const kwi_writer *writer, const char *format, bool names) {
    static const char *const words[] = {"names",  "layers", "colours", "textures",
                                        "widths", "units",  "the view"};
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(writer->scene, &settings);
    bool lost[KWI_COUNT_OF(words)] = {[5] = settings.units != NULL, kwi_has_view(writer->scene)};
    for (size_t i = 0; i < kw_scene_surface_count(writer->scene); i++) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_surface_desc desc = KW_SURFACE_DESC_INIT;
        kw_scene_surface_style(writer->scene, i, &style);
        kw_surface_describe(kw_scene_surface(writer->scene, i), &desc);
        lost[0] |= !names && style.name;
        lost[1] |= !names && style.layer;
        lost[2] |= style.has_color || desc.colors;
        lost[3] |= style.texture || desc.uv;
    }
    for (size_t i = 0; names && i < kw_scene_curve_count(writer->scene); i++) {
        const kw_curve_style style = kwi_resolved_style(writer->scene, i);
        lost[2] |= style.has_color;
        lost[4] |= style.width != KW_DEFAULT_WIDTH;
    }
    char list[80]; /* room for every word */
    size_t size = 0;
    for (size_t i = 0; i < KWI_COUNT_OF(words); i++) {
        if (lost[i]) {
            size += (size_t)snprintf(list + size, sizeof list - size, "%s%s", size ? ", " : "",
                                     words[i]);
        }
    }
    if (size > 0) {
        kwi_writer_warn(writer, "%s does not keep: %s", format, list);
    }
}
