/* From a scene to a file. */
#include "cpu/base/sized.h"
#include "io/file.h"
#include "io/formats.h"
#include "io/mesh/mesh.h"

#include <math.h>

static kw_status compose(kwi_writer *writer) {
    const kwi_format *format = NULL;
    KWI_TRY(kwi_format_to_write(writer->options.format, writer->name, &format, writer->error));
    if (!(writer->options.tolerance >= 0 && isfinite(writer->options.tolerance))) {
        return KWI_FAIL(writer->error, KW_ERROR_ARGUMENT, "the tolerance %s is not a distance",
                        KWI_NUMBER(writer->options.tolerance));
    }
    const bool polygons = writer->options.mesh && format->format != KW_FORMAT_STL;
    if (polygons && format->format != KW_FORMAT_OBJ) {
        return KWI_FAIL(writer->error, KW_ERROR_ARGUMENT,
                        "a mesh is written as OBJ or STL, and this file's format is %s",
                        format->name);
    }
    KWI_TRY(polygons ? kwi_write_obj_mesh(writer) : format->write(writer));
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
