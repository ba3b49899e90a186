/* From a path or from bytes to a scene. */
#include "cpu/base/sized.h"
#include "io/archive.h"
#include "io/file.h"
#include "io/formats.h"
#include "io/occt/cad.h"
#include "io/text/ascii.h"
#include "io/text/decode.h"

kw_status kwi_reader_to_utf8(kwi_reader *reader, kwi_buffer *decoded) {
    size_t mark_size = 0;
    const char *encoding = kwi_detect_encoding(reader->bytes, reader->size, &mark_size);
    reader->bytes += mark_size;
    reader->size -= mark_size;
    reader->is_utf8 = encoding != NULL;
    if (encoding && strcmp(encoding, "UTF-8") != 0) {
        KWI_TRY(kwi_decode(reader->bytes, reader->size, encoding, decoded, reader->error));
        reader->bytes = decoded->bytes;
        reader->size = decoded->size;
    }
    return KW_OK;
}

kw_status kwi_report_progress(const kwi_reader *reader, double fraction) {
    const kw_load_options *options = &reader->options;
    if (options->on_progress && !options->on_progress(options->user, fraction)) {
        return KWI_FAIL(reader->error, KW_ERROR_CANCELLED, "reading was cancelled");
    }
    return KW_OK;
}

/* Points the reader at plain text. Only STEP and IGES are read packed: any other archive is left as
 * it is, to be refused as one. */
static kw_status find_text(kwi_reader *reader, kwi_buffer *unpacked, kwi_buffer *decoded) {
    KWI_TRY(kwi_unpack(reader->bytes, reader->size, unpacked, reader->error));
    if (unpacked->size == 0) {
        return kwi_reader_to_utf8(reader, decoded);
    }
    kwi_reader inner = *reader;
    inner.bytes = unpacked->bytes;
    inner.size = unpacked->size;
    KWI_TRY(kwi_reader_to_utf8(&inner, decoded));
    if (kwi_step_recognise(inner.bytes, inner.size) ||
        kwi_iges_recognise(inner.bytes, inner.size)) {
        *reader = inner;
    }
    return KW_OK;
}

static kw_status read_scene(kwi_reader *reader, kwi_buffer *unpacked, kwi_buffer *decoded) {
    KWI_TRY(find_text(reader, unpacked, decoded));
    const char *end = reader->bytes + reader->size;
    if (kwi_skip_space(reader->bytes, end) == end) {
        return KWI_FAIL(reader->error, KW_ERROR_FORMAT, "the file is empty");
    }
    const kwi_format *format = NULL;
    KWI_TRY(kwi_format_to_read(reader, &format));
    if (reader->options.layer_count > 0 && format->format != KW_FORMAT_DXF &&
        format->format != KW_FORMAT_OBJ && format->format != KW_FORMAT_SCENE) {
        return KWI_FAIL(
            reader->error, KW_ERROR_FORMAT,
            "layers can be picked only from DXF, OBJ or a scene file, and this file's format is %s",
            format->name);
    }
    if (reader->options.layout && format->format != KW_FORMAT_DXF) {
        return KWI_FAIL(reader->error, KW_ERROR_FORMAT,
                        "only a DXF file has layouts, and this file's format is %s", format->name);
    }
    KWI_TRY(kw_scene_create(&reader->scene, reader->error));
    if (reader->options.format_found) {
        *reader->options.format_found = format->format;
    }
    const kw_status status = format->read(reader);
    /* The bad values were the file's, not the caller's. */
    return status == KW_ERROR_ARGUMENT || status == KW_ERROR_DOMAIN ? KW_ERROR_FORMAT : status;
}

kw_status kw_scene_load_memory(const void *bytes, size_t size, const char *name,
                               const kw_load_options *options, kw_scene **scene, kw_error *error) {
    kw_error unwanted;
    kwi_reader reader = {
        .bytes = bytes ? bytes : "",
        .size = bytes ? size : 0,
        .name = name ? name : "memory",
        .error = error ? error : &unwanted,
    };
    *scene = NULL;
    KWI_TRY(KWI_READ_SIZED(&reader.options, options, error));
    kwi_buffer unpacked = {0}, decoded = {0};
    const kw_status status = read_scene(&reader, &unpacked, &decoded);
    kwi_buffer_free(&unpacked);
    kwi_buffer_free(&decoded);
    if (status != KW_OK) {
        kw_scene_destroy(reader.scene);
        reader.error->status = status;
        kwi_error_prefix(error, "%s", reader.name);
        return status;
    }
    *scene = reader.scene;
    return KW_OK;
}

kw_status kw_scene_load(const char *path, const kw_load_options *options, kw_scene **scene,
                        kw_error *error) {
    *scene = NULL;
    KWI_TRY(kwi_check_path(path, error));
    const char *name = kwi_input_name(path);
    kwi_buffer content = {0};
    kw_status status = kwi_in_file(kwi_system_read(path, &content, error), name, error);
    if (status == KW_OK) {
        status = kw_scene_load_memory(content.bytes, content.size, name, options, scene, error);
    }
    kwi_buffer_free(&content);
    return status;
}
