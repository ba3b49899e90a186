/* From a scene to a file. */
#include "cpu/base/sized.h"
#include "io/file.h"
#include "io/formats.h"
#include "io/mesh/mesh.h"

#include <math.h>

/* Whether the format's writer takes only a scene's own splines. */
static bool needs_flat_scene(kw_format format) {
    return format == KW_FORMAT_DXF || format == KW_FORMAT_OBJ || format == KW_FORMAT_SVG ||
           format == KW_FORMAT_EPS || format == KW_FORMAT_POINTS;
}

static bool count_hidden(void *user, const kw_placement *placement) {
    *(size_t *)user += placement->hidden;
    return !placement->hidden;
}

static kw_status write_flattened(kwi_writer *writer, const kwi_format *format) {
    const kw_scene *tree = writer->scene;
    kw_scene *flat = NULL;
    KWI_TRY(kw_scene_flatten(tree, &flat, writer->error));
    size_t hidden = 0;
    kw_scene_visit(tree, count_hidden, &hidden);
    kwi_writer_warn(writer, "the tree of parts is not kept: each object is written as a copy");
    if (hidden > 0) {
        kwi_writer_warn(writer, "%zu hidden object%s left out", hidden,
                        hidden == 1 ? " is" : "s are");
    }
    writer->scene = flat;
    const kw_status status = format->write(writer);
    writer->scene = tree;
    kw_scene_destroy(flat);
    return status;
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
    if (polygons) {
        KWI_TRY(kwi_write_obj_mesh(writer));
    } else if (kw_scene_part_count(writer->scene) > 0 && needs_flat_scene(format->format)) {
        KWI_TRY(write_flattened(writer, format));
    } else {
        KWI_TRY(format->write(writer));
    }
    return kwi_buffer_status(&writer->text, writer->error);
}

kw_status kw_scene_save(const kw_scene *scene, const char *path, const kw_save_options *options,
                        kw_error *error) {
    kwi_writer writer = {.scene = scene, .name = path, .error = error};
    KWI_TRY(kwi_check_path(path, error));
    KWI_TRY(KWI_READ_SIZED(&writer.options, options, error));
    kw_status status = kwi_in_file(compose(&writer), path, error);
    if (status == KW_OK) {
        status = kw_file_save(writer.text.bytes, writer.text.size, path, error);
    }
    kwi_buffer_free(&writer.text);
    return status;
}
