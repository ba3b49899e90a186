/* From a scene to a file. */
#include "cpu/base/sized.h"
#include "cpu/scene/scene.h"
#include "io/file.h"
#include "io/formats.h"
#include "io/mesh/mesh.h"

#include "io/writers.h"

#include <knotwork/fills.h>

#include <math.h>

static bool is_page(kw_format format) {
    return format == KW_FORMAT_SVG || format == KW_FORMAT_PDF || format == KW_FORMAT_EPS;
}

/* Whether the format's writer takes only a scene's own splines. */
static bool needs_flat_scene(kw_format format) {
    return format == KW_FORMAT_DXF || format == KW_FORMAT_OBJ || format == KW_FORMAT_EPS ||
           format == KW_FORMAT_POINTS;
}

/* What the scene has that not every format holds. */
typedef struct inventory {
    size_t hidden_objects, dashed_curves, fills, masks;
} inventory;

static bool count_placement(void *user, const kw_placement *placement) {
    inventory *found = user;
    const kw_scene *part = placement->part;
    found->hidden_objects += placement->hidden;
    for (size_t i = 0; !placement->hidden && i < part->curves.count; i++) {
        found->dashed_curves += part->curves.items[i].dash != NULL;
    }
    for (size_t i = 0; !placement->hidden && i < part->fills.count; i++) {
        ++*(part->fills.items[i].fill.is_mask ? &found->masks : &found->fills);
    }
    return !placement->hidden;
}

static void warn_of_hidden(const kwi_writer *writer, size_t count) {
    if (count > 0) {
        kwi_writer_warn(writer, "%zu hidden object%s left out", count,
                        count == 1 ? " is" : "s are");
    }
}

/* With a line across each gap, so that the outline is closed as the fill is. */
static kw_status add_loop(kw_scene *flat, const kw_loop *loop, const kw_curve_style *style,
                          kw_error *error) {
    for (size_t i = 0; i < loop->count; i++) {
        const kw_curve *pair[2] = {loop->curves[i], loop->curves[(i + 1) % loop->count]};
        double ends[2][2][3], gap[2][3];
        for (int k = 0; k < 2; k++) {
            double domain[2];
            kw_curve_domain(pair[k], domain);
            kwi_curve_range_ends(pair[k], domain, ends[k]);
            memcpy(gap[k], ends[k][!k], sizeof gap[k]);
        }
        KWI_TRY(kw_scene_add_curve(flat, pair[0], style, error));
        /* Ends that were meant to meet differ only by rounding. */
        if (kwi_distance3(gap[0], gap[1]) >
            1e-12 * (kwi_length3(gap[0]) + kwi_length3(ends[0][0]))) {
            const kw_curve_desc desc = {.size = sizeof desc, .point_count = 2, .points = gap[0]};
            kw_curve *line = NULL;
            KWI_TRY(kw_curve_create(&desc, &line, error));
            const kw_status status = kw_scene_add_curve(flat, line, style, error);
            kw_curve_destroy(line);
            KWI_TRY(status);
        }
    }
    return KW_OK;
}

/* After all the curves, which keep their numbers. A mask has nothing to show. */
static kw_status add_outlines(kw_scene *flat, kw_error *error) {
    for (size_t i = 0; i < flat->fills.count; i++) {
        const kwi_fill_item *item = &flat->fills.items[i];
        const kw_curve_style style = {.size = sizeof style,
                                      .name = item->fill.name,
                                      .layer = item->fill.layer,
                                      .has_color = item->fill.has_color,
                                      .color = item->fill.color};
        for (size_t k = 0; !item->fill.is_mask && k < item->fill.loop_count; k++) {
            KWI_TRY(add_loop(flat, &item->fill.loops[k], &style, error));
        }
    }
    return KW_OK;
}

static kw_status write_flattened(kwi_writer *writer, const kwi_format *format,
                                 const inventory *found) {
    const kw_scene *tree = writer->scene;
    kw_scene *flat = NULL;
    KWI_TRY(kw_scene_flatten(tree, &flat, writer->error));
    if (kw_scene_part_count(tree) > 0) {
        kwi_writer_warn(writer, "the tree of parts is not kept: each object is written as a copy");
    }
    warn_of_hidden(writer, found->hidden_objects);
    kw_status status = KW_OK;
    if (!is_page(format->format)) {
        kwi_warn_of_fills(writer, found->fills, "fills, hatches and text are written as outlines");
        kwi_warn_of_fills(writer, found->masks, "masks are left out, and what they hide is not");
        status = add_outlines(flat, writer->error);
    }
    writer->scene = flat;
    status = status == KW_OK ? format->write(writer) : status;
    writer->scene = tree;
    kw_scene_destroy(flat);
    return status;
}

static kw_status write_format(kwi_writer *writer, const kwi_format *format, bool as_obj_mesh) {
    const kw_format code = format->format;
    inventory found = {0};
    if (code != KW_FORMAT_SCENE && !writer->picture) {
        kw_scene_visit(writer->scene, count_placement, &found);
    }
    if (!is_page(code) && code != KW_FORMAT_STL) { /* which has no curves at all */
        kwi_warn_of_curves(writer, found.dashed_curves, "dashes are written as solid strokes");
    }
    if (as_obj_mesh || code == KW_FORMAT_STL || code == KW_FORMAT_GLB) {
        kwi_warn_of_fills(writer, found.fills + found.masks,
                          "fills, hatches and text are left out");
        return as_obj_mesh ? kwi_write_obj_mesh(writer) : format->write(writer);
    }
    if (needs_flat_scene(code) && (kw_scene_part_count(writer->scene) > 0 ||
                                   (!is_page(code) && found.fills + found.masks > 0))) {
        return write_flattened(writer, format, &found);
    }
    warn_of_hidden(writer, found.hidden_objects);
    return format->write(writer);
}

static kw_status compose(kwi_writer *writer) {
    const kwi_format *format = NULL;
    KWI_TRY(kwi_format_to_write(writer->options.format, writer->name, &format, writer->error));
    if (!(writer->options.tolerance >= 0 && isfinite(writer->options.tolerance))) {
        return KWI_FAIL(writer->error, KW_ERROR_ARGUMENT, "the tolerance %s is not a distance",
                        KWI_NUMBER(writer->options.tolerance));
    }
    const bool polygons =
        writer->options.mesh && format->format != KW_FORMAT_STL && format->format != KW_FORMAT_GLB;
    if (polygons && format->format != KW_FORMAT_OBJ) {
        return KWI_FAIL(writer->error, KW_ERROR_ARGUMENT,
                        "a mesh is written as glTF, OBJ or STL, and this file's format is %s",
                        format->name);
    }
    if (writer->picture && format->format != KW_FORMAT_SVG && format->format != KW_FORMAT_PDF) {
        return KWI_FAIL(writer->error, KW_ERROR_ARGUMENT,
                        "a picture is written as SVG or PDF, and this file's format is %s",
                        format->name);
    }
    KWI_TRY(write_format(writer, format, polygons));
    return kwi_buffer_status(&writer->text, writer->error);
}

static kw_status save(kwi_writer writer, const kw_save_options *options) {
    KWI_TRY(kwi_check_path(writer.name, writer.error));
    KWI_TRY(KWI_READ_SIZED(&writer.options, options, writer.error));
    kw_status status = kwi_in_file(compose(&writer), writer.name, writer.error);
    if (status == KW_OK) {
        status = kw_file_save(writer.text.bytes, writer.text.size, writer.name, writer.error);
    }
    kwi_buffer_free(&writer.text);
    return status;
}

kw_status kw_picture_save(const kw_scene *scene, const kw_camera *camera,
                          const kw_draw_options *drawing, const char *path,
                          const kw_save_options *options, kw_error *error) {
    kwi_picture picture;
    KWI_TRY(KWI_READ_SIZED(&picture.camera, camera ? camera : &scene->camera, error));
    KWI_TRY(KWI_READ_SIZED(&picture.options, drawing, error));
    return save((kwi_writer){.scene = scene, .name = path, .picture = &picture, .error = error},
                options);
}

kw_status kw_scene_save(const kw_scene *scene, const char *path, const kw_save_options *options,
                        kw_error *error) {
    return save((kwi_writer){.scene = scene, .name = path, .error = error}, options);
}
