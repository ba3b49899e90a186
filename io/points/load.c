/* Point lists for callers who want the points themselves. */
#include "cpu/base/sized.h"
#include "io/file.h"
#include "io/formats.h"
#include "io/points/points.h"

static kw_status parse_as_one(const kwi_reader *reader, kw_points *points) {
    kwi_buffer decoded = {0};
    kwi_runs runs = {0};
    const kw_status status = kwi_points_parse(*reader, &decoded, points, &runs);
    const size_t curves = runs.list.count;
    KWI_RELEASE(runs.list);
    kwi_buffer_free(&decoded);
    if (status != KW_OK || curves == 1) {
        return status;
    }
    if (reader->options.strict) {
        return KWI_FAIL(reader->error, KW_ERROR_FORMAT, "the rows belong to %zu curves, not one",
                        curves);
    }
    kwi_warn(reader, "the rows belong to %zu curves, and are taken as one", curves);
    return KW_OK;
}

static kw_status read_points(kwi_reader *reader, kwi_buffer *decoded, kw_points *points) {
    KWI_TRY(kwi_reader_to_utf8(reader, decoded));
    const kwi_format *format = NULL;
    if (kwi_format_to_read(reader, &format) == KW_OK && format->format != KW_FORMAT_POINTS &&
        !kwi_points_recognise(reader->bytes, reader->size)) {
        return KWI_FAIL(reader->error, KW_ERROR_FORMAT, "this is a %s file, not a point list",
                        format->name);
    }
    reader->options.format = KW_FORMAT_POINTS; /* leaves only the refusal of archives and such */
    KWI_TRY(kwi_format_to_read(reader, &format));
    return parse_as_one(reader, points);
}

kw_status kw_points_load_memory(const void *bytes, size_t size, const char *name,
                                const kw_load_options *options, kw_points **points,
                                kw_error *error) {
    kw_error cause;
    kwi_reader reader = {.bytes = bytes ? bytes : "",
                         .size = bytes ? size : 0,
                         .name = name ? name : "memory",
                         .error = &cause};
    *points = NULL;
    KWI_TRY(KWI_READ_SIZED(&reader.options, options, error));
    kw_points *made = calloc(1, sizeof *made);
    if (!made) {
        return KWI_NO_MEMORY(error);
    }
    kwi_buffer decoded = {0};
    const kw_status status = read_points(&reader, &decoded, made);
    kwi_buffer_free(&decoded);
    if (status != KW_OK) {
        kw_points_destroy(made);
        return KWI_FAIL(error, status, "%s: %s", reader.name, cause.message);
    }
    *points = made;
    return KW_OK;
}

kw_status kw_points_load(const char *path, const kw_load_options *options, kw_points **points,
                         kw_error *error) {
    *points = NULL;
    KWI_TRY(kwi_check_path(path, error));
    const char *name = kwi_input_name(path);
    kwi_buffer content = {0};
    kw_status status = kwi_in_file(kwi_system_read(path, &content, error), name, error);
    if (status == KW_OK) {
        status = kw_points_load_memory(content.bytes, content.size, name, options, points, error);
    }
    kwi_buffer_free(&content);
    return status;
}

void kw_points_destroy(kw_points *points) {
    if (points) {
        KWI_RELEASE(points->values);
        free(points);
    }
}

size_t kw_points_count(const kw_points *points) {
    return points->values.count / (points->dimension == 2 ? 2 : 3);
}

int kw_points_dimension(const kw_points *points) {
    return points->dimension;
}

const double *kw_points_values(const kw_points *points) {
    return points->values.items;
}
