/* OBJ polygons: triangles with normals, and curves as polylines. */
#include "io/mesh/mesh.h"
#include "io/obj/write.h"
#include "io/writers.h"

#include <knotwork/measure.h>

static void add_vector(kwi_buffer *text, const char *keyword, const double vector[3]) {
    kwi_buffer_print(text, "%s %s %s %s\n", keyword, KWI_NUMBER(vector[0] + 0.0),
                     KWI_NUMBER(vector[1] + 0.0), KWI_NUMBER(vector[2] + 0.0));
}

/* A statement for each segment, since many readers take no longer one. */
static bool add_curve_vertex(void *user, const kw_vertex *vertex) {
    obj_writer *out = user;
    add_vector(out->text, "v", vertex->point);
    out->vertex_count++;
    if (!vertex->starts) {
        kwi_buffer_print(out->text, "l %zu %zu\n", out->vertex_count - 1, out->vertex_count);
    }
    return !out->text->failed;
}

static kw_status add_curve(kwi_writer *writer, obj_writer *out, size_t index) {
    const kw_curve_style style = kwi_resolved_style(writer->scene, index);
    const kw_measure_options options = {.size = sizeof options,
                                        .tolerance = writer->options.tolerance,
                                        .has_range = true,
                                        .range = {style.range[0], style.range[1]}};
    kwi_obj_write_names(out, style.name, style.layer);
    const kw_status status = kw_curve_polyline(kw_scene_curve(writer->scene, index), &options,
                                               add_curve_vertex, out, writer->error);
    KWI_TRY(kwi_buffer_status(out->text, writer->error));
    if (status != KW_OK) {
        kwi_error_prefix(writer->error, "curve %zu", index);
    }
    return status;
}

static kw_status write_polygons(kwi_writer *writer, const kw_mesh_desc *mesh) {
    obj_writer out = {
        .text = &writer->text, .vertex_count = mesh->vertex_count, .name = "", .layer = ""};
    kwi_buffer_add_text(out.text, "# Triangles and polylines, written by knotwork\n");
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        add_vector(out.text, "v", mesh->points + 3 * i);
        add_vector(out.text, "vn", mesh->normals + 3 * i);
    }
    for (size_t surface = 0, t = 0; surface < mesh->surface_count; surface++) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(writer->scene, surface, &style);
        kwi_obj_write_names(&out, style.name, style.layer);
        for (; t < mesh->surface_ends[surface]; t++) {
            const uint32_t *corners = mesh->triangles + 3 * t;
            const unsigned a = corners[0] + 1, b = corners[1] + 1, c = corners[2] + 1;
            kwi_buffer_print(out.text, "f %u//%u %u//%u %u//%u\n", a, a, b, b, c, c);
        }
    }
    for (size_t i = 0; i < kw_scene_curve_count(writer->scene); i++) {
        KWI_TRY(add_curve(writer, &out, i));
    }
    kwi_warn_of_mesh_losses(writer, "an OBJ mesh", true);
    if (out.lost[LOST_CHARACTERS]) {
        kwi_writer_warn(writer, "some characters of names cannot stand in OBJ, and are now _");
    }
    return KW_OK;
}

kw_status kwi_write_obj_mesh(kwi_writer *writer) {
    return kwi_write_mesh(writer, write_polygons);
}
