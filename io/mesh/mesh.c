#include "io/mesh/mesh.h"

#include "io/writers.h"

#include <float.h>
#include <stdio.h>

typedef struct object_tally {
    size_t hidden;
    unsigned features;
} object_tally;

static bool tally_object(void *user, const kw_placement *placement) {
    object_tally *tally = user;
    tally->hidden += placement->hidden;
    if (!placement->hidden && placement->depth > 0) {
        tally->features |= KWI_MESH_NAMES | (placement->has_color ? KWI_MESH_COLORS : 0);
    }
    return !placement->hidden;
}

static void warn_of_omissions(const kwi_writer *writer, const kwi_part_meshes *meshes) {
    size_t empty = 0;
    double gap = 0;
    for (const kwi_meshed_part *own = meshes->parts; own < meshes->parts + meshes->count; own++) {
        for (size_t i = 0; own->mesh && i < own->mesh->surface_ends.count; i++) {
            empty += own->mesh->surface_ends.items[i] == kwi_mesh_surface_start(own->mesh, i);
        }
        gap = kwi_max(gap, own->mesh ? own->mesh->gap * own->stretch : 0);
    }
    if (empty > 0) {
        kwi_writer_warn(
            writer,
            "what is trimmed away, or is thinner than the tolerance, gives no triangles "
            "(%zu surface%s)",
            empty, empty == 1 ? "" : "s");
    }
    if (gap / 2 > meshes->tolerance) {
        kwi_writer_warn(writer,
                        "the faces of a solid are up to %s apart: where the mesh closes that gap, "
                        "it cannot hold the tolerance %s",
                        KWI_NUMBER((float)gap), KWI_NUMBER(meshes->tolerance));
    }
    object_tally objects = {0};
    kw_scene_visit(writer->scene, tally_object, &objects);
    if (objects.hidden > 0) {
        kwi_writer_warn(writer, "%zu hidden object%s left out", objects.hidden,
                        objects.hidden == 1 ? " is" : "s are");
    }
}

kw_status kwi_write_part_meshes(kwi_writer *writer, kwi_parts_fn *write) {
    kwi_part_meshes meshes;
    kw_status status =
        kwi_mesh_parts(writer->scene, writer->options.tolerance, &meshes, writer->error);
    if (status == KW_OK) {
        warn_of_omissions(writer, &meshes);
        status = write(writer, &meshes);
    }
    kwi_part_meshes_release(&meshes);
    return status;
}

static unsigned features_of(const kw_scene *part, bool curves) {
    unsigned features = 0;
    for (size_t i = 0; i < part->surfaces.count; i++) {
        const kwi_surface_item *item = &part->surfaces.items[i];
        features |= (item->style.name ? KWI_MESH_NAMES : 0U) |
                    (item->style.layer ? KWI_MESH_LAYERS : 0U) |
                    (item->style.has_color || item->surface.control.colors ? KWI_MESH_COLORS : 0U) |
                    (item->style.texture || item->surface.uv ? KWI_MESH_TEXTURES : 0U);
    }
    for (size_t i = 0; curves && i < part->curves.count; i++) {
        const kw_curve_style style = kwi_resolved_style(part, i);
        features |= (style.layer ? KWI_MESH_LAYERS : 0U) |
                    (style.has_color ? KWI_MESH_COLORS : 0U) |
                    (style.width != KW_DEFAULT_WIDTH ? KWI_MESH_WIDTHS : 0U);
    }
    return features;
}

void kwi_warn_of_mesh_losses(const kwi_writer *writer, const kwi_part_meshes *meshes,
                             const char *format, unsigned kept, bool curves) {
    /* In the order of kwi_mesh_feature's bits. */
    static const char *const words[] = {"names",  "layers", "colours", "textures",
                                        "widths", "units",  "the view"};
    object_tally objects = {0};
    kw_scene_visit(writer->scene, tally_object, &objects);
    unsigned features = objects.features | (writer->scene->settings.units ? KWI_MESH_UNITS : 0U) |
                        (kwi_has_view(writer->scene) ? KWI_MESH_VIEW : 0U);
    for (size_t i = 0; i < meshes->count; i++) {
        features |= meshes->parts[i].part ? features_of(meshes->parts[i].part, curves) : 0;
    }
    char list[80]; /* room for every word */
    size_t size = 0;
    for (size_t i = 0; i < KWI_COUNT_OF(words); i++) {
        if (features & ~kept & 1U << i) {
            size += (size_t)snprintf(list + size, sizeof list - size, "%s%s", size ? ", " : "",
                                     words[i]);
        }
    }
    if (size > 0) {
        kwi_writer_warn(writer, "%s does not keep: %s", format, list);
    }
}

kw_status kwi_check_floats(const kwi_writer *writer, const char *format, const double point[3],
                           double *rounding) {
    for (int c = 0; c < 3; c++) {
        if (fabs(point[c]) > FLT_MAX) {
            return KWI_FAIL(writer->error, KW_ERROR_LIMIT,
                            "the coordinate %s is too large for %s's floats: write an OBJ mesh",
                            KWI_NUMBER(point[c]), format);
        }
        *rounding = kwi_max(*rounding, fabs(point[c] - (float)point[c]));
    }
    return KW_OK;
}

void kwi_warn_of_rounding(const kwi_writer *writer, const char *format, double rounding,
                          double tolerance) {
    if (rounding > tolerance / 10) {
        kwi_writer_warn(writer,
                        "%s's floats move points by up to %s, and cannot hold the tolerance %s: "
                        "an OBJ mesh can",
                        format, KWI_NUMBER(rounding), KWI_NUMBER(tolerance));
    }
}

void kwi_put_word(char *bytes, uint32_t word) {
    for (unsigned i = 0; i < 4; i++) {
        bytes[i] = (char)(word >> (8 * i) & 0xffU);
    }
}

void kwi_put_float(char *bytes, double value) {
    const float rounded = (float)value + 0.0F;
    uint32_t word = 0;
    memcpy(&word, &rounded, sizeof word);
    kwi_put_word(bytes, word);
}

kw_status kwi_flatten_part_curve(const kwi_writer *writer, const kwi_meshed_part *part,
                                 size_t index, kw_vertex_fn *on_vertex, void *user) {
    const kwi_curve_item *item = &part->part->curves.items[index];
    const kw_measure_options options = {.size = sizeof options,
                                        .tolerance = writer->options.tolerance / part->stretch,
                                        .has_range = true,
                                        .range = {item->range[0], item->range[1]}};
    const kw_status status =
        kw_curve_polyline(&item->curve, &options, on_vertex, user, writer->error);
    if (status == KW_ERROR_CANCELLED) { /* a writer stops only for that */
        return KWI_NO_MEMORY(writer->error);
    }
    if (status != KW_OK) {
        kwi_error_prefix(writer->error, "curve %zu", index);
    }
    if (status != KW_OK && part->part != writer->scene) {
        kwi_error_prefix(writer->error, "part \"%s\"", part->part->name);
    }
    return status;
}
