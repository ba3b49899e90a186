#include "io/formats.h"

#include "cpu/base/array.h"
#include "io/dxf/dxf.h"
#include "io/json/json.h"
#include "io/mesh/mesh.h"
#include "io/obj/obj.h"
#include "io/occt/cad.h"
#include "io/patches/patches.h"
#include "io/points/points.h"
#include "io/system/system.h"
#include "io/text/ascii.h"
#include "io/writers.h"

#include <stdio.h>
#include <string.h>

static bool is_eps(const char *bytes, size_t size) {
    return kwi_starts_with(bytes, bytes + size, "%!PS-Adobe");
}

static bool is_glb(const char *bytes, size_t size) {
    return kwi_starts_with(bytes, bytes + size, "glTF\2");
}

/* The root may follow a declaration, a document type and comments. */
static bool is_svg(const char *bytes, size_t size) {
    const char *end = bytes + (size < 1024 ? size : 1024), *at = kwi_skip_space(bytes, end);
    if (!kwi_starts_with(at, end, "<")) {
        return false;
    }
    while (at < end && !kwi_starts_with(at, end, "<svg")) {
        at++;
    }
    return at < end;
}

static const kwi_format formats[] = {
    {KW_FORMAT_SCENE, "scene", ".json", kwi_json_recognise, kwi_json_read, kwi_json_write},

    {KW_FORMAT_DXF, "DXF", ".dxf", kwi_dxf_recognise, kwi_dxf_read, kwi_write_dxf},

    {KW_FORMAT_STEP, "STEP", ".step", kwi_step_recognise, kwi_step_read, NULL},
    {KW_FORMAT_IGES, "IGES", ".iges", kwi_iges_recognise, kwi_iges_read, NULL},

    {KW_FORMAT_SVG, "SVG", ".svg", is_svg, NULL, kwi_write_svg},
    {KW_FORMAT_PDF, "PDF", ".pdf", NULL, NULL, kwi_write_pdf},
    {KW_FORMAT_EPS, "EPS", ".eps", is_eps, NULL, kwi_write_eps},
    {KW_FORMAT_STL, "STL", ".stl", NULL, NULL, kwi_write_stl},
    {KW_FORMAT_GLB, "glTF", ".glb", is_glb, NULL, kwi_write_glb},

    {KW_FORMAT_OBJ, "OBJ", ".obj", kwi_obj_recognise, kwi_obj_read, kwi_obj_write},
    {KW_FORMAT_GEOMDL, "geomdl", ".json", kwi_geomdl_recognise, kwi_geomdl_read, NULL},
    {KW_FORMAT_TINYSPLINE, "tinyspline", ".json", kwi_tinyspline_recognise, kwi_tinyspline_read,
     NULL},
    {KW_FORMAT_PATCHES, "patch list", ".bpt", kwi_patches_recognise, kwi_patches_read, NULL},

    /* Last, since rows of numbers occur in other formats too. */
    {KW_FORMAT_POINTS, "point list", ".csv", kwi_points_recognise, kwi_points_read_curves,
     kwi_write_csv},
};

/* Files that are easily given by mistake, by their first bytes. */
static const struct {
    const char *start, *what;
} other_formats[] = {
    {"AC10", "a DWG drawing: save it as DXF first"},
    {"AC1.", "a DWG drawing: save it as DXF first"},
    {"AC2.", "a DWG drawing: save it as DXF first"},
    {"\x89PNG", "a PNG image, which holds no splines"},
    {"\xff\xd8\xff", "a JPEG image, which holds no splines"},
    {"%PDF-", "a PDF document, which knotwork does not read"},
    {"PK\x03\x04", "a ZIP archive: unpack it first"},
    {"\x1f\x8b", "compressed with gzip: unpack it first"},
    {"version https://git-lfs", "a Git LFS pointer: fetch its content with `git lfs pull`"},
};

static const kwi_format *by_code(kw_format format) {
    for (size_t i = 0; i < KWI_COUNT_OF(formats); i++) {
        if (formats[i].format == format) {
            return &formats[i];
        }
    }
    return NULL;
}

const char *kw_format_name(kw_format format) {
    const kwi_format *found = by_code(format);
    return found ? found->name : "unknown";
}

const char *kwi_extension(const char *path) {
    const char *dot = strrchr(kwi_system_file_name(path), '.');
    return dot ? dot : "";
}

static const kwi_format *by_extension(const char *path) {
    for (size_t i = 0; i < KWI_COUNT_OF(formats); i++) {
        if (kwi_compare_any_case(kwi_extension(path), formats[i].extension) == 0) {
            return &formats[i];
        }
    }
    return NULL;
}

static const kwi_format *by_content(const kwi_reader *reader) {
    for (size_t i = 0; i < KWI_COUNT_OF(formats); i++) {
        if (formats[i].recognise && formats[i].recognise(reader->bytes, reader->size)) {
            return &formats[i];
        }
    }
    return NULL;
}

/* Such as "scene (.json), DXF (.dxf)". */
typedef struct format_list {
    char text[32 * KWI_COUNT_OF(formats)];
} format_list;

static format_list list_formats(bool to_write) {
    format_list list = {""};
    for (size_t i = 0; i < KWI_COUNT_OF(formats); i++) {
        const size_t length = strlen(list.text);
        if (to_write ? formats[i].write != NULL : formats[i].read != NULL) {
            (void)snprintf(list.text + length, sizeof list.text - length, "%s%s (%s)",
                           length ? ", " : "", formats[i].name, formats[i].extension);
        }
    }
    return list;
}

static kw_status refuse_written_only(const kwi_reader *reader, const kwi_format *format) {
    return KWI_FAIL(reader->error, KW_ERROR_FORMAT,
                    "%s is written only, not read; knotwork reads: %s", format->name,
                    list_formats(false).text);
}

static kw_status refuse_other_formats(const kwi_reader *reader) {
    for (size_t i = 0; i < KWI_COUNT_OF(other_formats); i++) {
        if (kwi_starts_with(reader->bytes, reader->bytes + reader->size, other_formats[i].start)) {
            return KWI_FAIL(reader->error, KW_ERROR_FORMAT, "this is %s", other_formats[i].what);
        }
    }
    for (size_t i = 0; i < KWI_COUNT_OF(formats); i++) {
        const kwi_format *format = &formats[i];
        if (!format->read && format->recognise && format->recognise(reader->bytes, reader->size)) {
            return refuse_written_only(reader, format);
        }
    }
    return KW_OK;
}

kw_status kw_format_parse(const char *text, kw_format *format, kw_error *error) {
    for (size_t i = 0; i < KWI_COUNT_OF(formats); i++) {
        if (kwi_compare_any_case(text, formats[i].extension + 1) == 0 ||
            kwi_compare_any_case(text, formats[i].name) == 0) {
            *format = formats[i].format;
            return KW_OK;
        }
    }
    return KWI_FAIL(error, KW_ERROR_ARGUMENT, "\"%s\" is not a format; knotwork writes: %s", text,
                    list_formats(true).text);
}

kw_status kwi_format_to_read(const kwi_reader *reader, const kwi_format **format) {
    KWI_TRY(refuse_other_formats(reader));
    if (reader->options.format != KW_FORMAT_AUTO) {
        *format = by_code(reader->options.format);
    } else {
        *format = by_content(reader);
        const kwi_format *named = by_extension(reader->name);
        /* The start of a patch list passes for points. */
        const bool is_cut_patches = *format && (*format)->format == KW_FORMAT_POINTS && named &&
                                    named->format == KW_FORMAT_PATCHES;
        *format = *format && !is_cut_patches ? *format : named;
    }
    if (!*format) {
        return KWI_FAIL(reader->error, KW_ERROR_FORMAT, "the format is unknown; knotwork reads: %s",
                        list_formats(false).text);
    }
    return (*format)->read ? KW_OK : refuse_written_only(reader, *format);
}

kw_status kwi_format_to_write(kw_format asked, const char *path, const kwi_format **format,
                              kw_error *error) {
    if (asked != KW_FORMAT_AUTO) {
        *format = by_code(asked);
    } else {
        *format = *kwi_extension(path) ? by_extension(path) : by_code(KW_FORMAT_SCENE);
    }
    if (!*format || !(*format)->write) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "this format cannot be written; knotwork writes: %s",
                        list_formats(true).text);
    }
    return KW_OK;
}
