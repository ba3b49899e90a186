/* Loads the OpenCASCADE module, and builds a scene from what it sends. */
#include "cpu/surface/surface.h"
#include "io/file.h"
#include "io/occt/bridge.h"
#include "io/occt/cad.h"
#include "io/text/decode.h"

#include <stdlib.h>
#include <string.h>

typedef struct cad_import {
    kwi_reader *reader;
    struct {
        size_t count;
        kw_error first;
    } losses[KWI_CAD_LOSS_KINDS];
    kwi_buffer name;       /* the last that had to be decoded */
    kw_error garbled_name; /* the first such */
    kwi_linked_file link;  /* the last that was read */
} cad_import;

static kw_status load_module(kw_format format, kwi_cad_read_fn **read_file, kw_error *error) {
    kwi_system_path path;
    if (!kwi_system_find_module(OCCT_MODULE, &path)) {
        return KWI_FAIL(error, KW_ERROR_SYSTEM,
                        "reading %s needs " OCCT_MODULE ": install OpenCASCADE (Debian's "
                        "libocct-data-exchange-dev) and build with -DKNOTWORK_OCCT=ON, or name the "
                        "module's folder in KNOTWORK_MODULE_PATH",
                        kw_format_name(format));
    }
    void *entry = NULL;
    if (kwi_system_load_module(&path, KWI_CAD_ENTRY, &entry, error) != KW_OK) {
        kwi_error_prefix(error, "cannot load the reader of %s", kw_format_name(format));
        return KW_ERROR_SYSTEM;
    }
    memcpy(read_file, &entry, sizeof entry);
    return KW_OK;
}

static kw_status add_loop(kw_surface *surface, kwi_cad_curves loop, kw_error *error) {
    kw_curve **curves = calloc(loop.count, sizeof(kw_curve *));
    if (!curves) {
        return KWI_NO_MEMORY(error);
    }
    kw_status status = KW_OK;
    for (size_t i = 0; i < loop.count && status == KW_OK; i++) {
        status = kw_curve_create(&loop.items[i], &curves[i], error);
    }
    if (status == KW_OK) {
        status = kw_surface_add_loop(surface, (const kw_curve *const *)curves, loop.count, error);
    }
    for (size_t i = 0; i < loop.count; i++) {
        kw_curve_destroy(curves[i]);
    }
    free(curves);
    return status;
}

static void lose(void *user, kwi_cad_loss kind, const char *cause) {
    cad_import *job = user;
    if (job->losses[kind].count++ == 0) {
        kwi_error_set(&job->losses[kind].first, KW_ERROR_FORMAT, "%s", cause);
    }
}

static kw_status add_borders(cad_import *job, kw_surface *surface, const kwi_cad_face *face) {
    kw_error *error = job->reader->error;
    for (size_t i = 0; i < face->loop_count; i++) {
        KWI_TRY(add_loop(surface, face->loops[i], error));
    }
    const kwi_cad_labels *labels = &face->labels;
    surface->labels =
        (kwi_brep_labels){labels->face, labels->face_count, labels->tolerance, false, {0}};
    for (size_t i = 0; i < labels->edge_count; i++) {
        if (!KWI_PUSH(surface->labels.edges, labels->edges[i])) {
            return KWI_NO_MEMORY(error);
        }
    }
    for (size_t i = 0; i < face->edges.count; i++) {
        kw_curve *edge = NULL;
        kw_status status = kw_curve_create(&face->edges.items[i], &edge, error);
        status = status == KW_OK ? kw_surface_add_edge(surface, edge, error) : status;
        kw_curve_destroy(edge);
        if (status == KW_ERROR_MEMORY) {
            return status;
        }
        if (status != KW_OK) {
            lose(job, KWI_CAD_EDGE, error->message);
        }
    }
    return KW_OK;
}

/* Neither format says which code page a name is in, so it is taken for the commonest. */
static kw_status decode_name(cad_import *job, const char **name) {
    if (!*name || kwi_is_utf8(*name, strlen(*name))) {
        return KW_OK;
    }
    job->name.size = 0;
    KWI_TRY(kwi_decode(*name, strlen(*name), "CP1252", &job->name, job->reader->error));
    *name = job->name.bytes;
    if (job->garbled_name.status == KW_OK) {
        kwi_error_set(&job->garbled_name, KW_ERROR_FORMAT, "%s", *name);
    }
    return KW_OK;
}

static kw_status add_face(void *user, kw_scene *holder, const kwi_cad_face *face,
                          const kwi_cad_style *given) {
    cad_import *job = user;
    kw_surface_style style = {.size = sizeof style,
                              .name = given->name,
                              .has_color = given->has_color,
                              .color = given->color};
    KWI_TRY(decode_name(job, &style.name));
    kw_surface *surface = NULL;
    KWI_TRY(kw_surface_create(&face->surface, &surface, job->reader->error));
    kw_status status = add_borders(job, surface, face);
    if (status == KW_OK) {
        status = kw_scene_add_surface(holder, surface, &style, job->reader->error);
    }
    kw_surface_destroy(surface);
    return status;
}

static kw_status add_curve(void *user, kw_scene *holder, const kw_curve_desc *desc,
                           const kwi_cad_style *given) {
    cad_import *job = user;
    kw_curve_style style = {.size = sizeof style,
                            .name = given->name,
                            .has_color = given->has_color,
                            .color = given->color};
    KWI_TRY(decode_name(job, &style.name));
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_create(desc, &curve, job->reader->error));
    const kw_status status = kw_scene_add_curve(holder, curve, &style, job->reader->error);
    kw_curve_destroy(curve);
    return status;
}

/* Sets `numbered` to "NAME (2)" or the like. The first has no number. */
static bool is_taken(kw_scene *scene, const char *name, size_t number, kwi_buffer *numbered) {
    numbered->size = 0;
    kwi_buffer_add_text(numbered, name);
    if (number > 1) {
        kwi_buffer_print(numbered, " (%zu)", number);
    }
    return !numbered->failed && kw_scene_find_part(scene, numbered->bytes);
}

/* Thousands of products may share a name, so a free number is found by doubling and bisection. */
static kw_status add_part(void *user, const char *name, kw_scene **part) {
    const kwi_reader *reader = ((cad_import *)user)->reader;
    KWI_TRY(decode_name(user, &name));
    kwi_buffer numbered = {0};
    size_t taken = 0, vacant = 1;
    for (; is_taken(reader->scene, name, vacant, &numbered); vacant *= 2) {
        taken = vacant;
    }
    while (vacant - taken > 1) {
        const size_t middle = taken + (vacant - taken) / 2;
        *(is_taken(reader->scene, name, middle, &numbered) ? &taken : &vacant) = middle;
    }
    (void)is_taken(reader->scene, name, vacant, &numbered);
    const kw_status status =
        numbered.failed ? KWI_NO_MEMORY(reader->error)
                        : kw_scene_add_part(reader->scene, numbered.bytes, part, reader->error);
    kwi_buffer_free(&numbered);
    return status;
}

static kw_status add_object(void *user, kw_scene *holder, const kw_object *given) {
    cad_import *job = user;
    kw_object object = *given;
    KWI_TRY(decode_name(job, &object.name));
    return kw_scene_add_object(holder, &object, NULL, job->reader->error);
}

static kwi_cad_file file_of(const kwi_buffer *path, const char *bytes, size_t size) {
    return (kwi_cad_file){path->bytes, bytes, size, kwi_is_utf8(bytes, size)};
}

static kw_status read_link(void *user, const char *from, const char *name, kwi_cad_file *file) {
    cad_import *job = user;
    KWI_TRY(kwi_linked_file_read(from, name, &job->link, job->reader->error));
    *file = file_of(&job->link.path, job->link.bytes, job->link.size);
    return KW_OK;
}

/* A fault of the file is an error if the caller is strict. So is any loss of geometry that leaves
 * nothing. */
static kw_status report_losses(const cad_import *job) {
    static const char *const words[KWI_CAD_LOSS_KINDS][2] = {
        [KWI_CAD_FACE] = {"face cannot be converted, and is missing",
                          "faces cannot be converted, and are missing"},
        [KWI_CAD_EDGE] = {"edge cannot be converted, and is not drawn",
                          "edges cannot be converted, and are not drawn"},
        [KWI_CAD_CURVE] = {"curve cannot be converted, and is missing",
                           "curves cannot be converted, and are missing"},
        [KWI_CAD_ENTITY] = {"shape may be missing or wrong, as its data is broken",
                            "shapes may be missing or wrong, as their data is broken"},
        [KWI_CAD_LINK] = {"part is missing, as its linked file cannot be read",
                          "parts are missing, as their linked files cannot be read"},
        [KWI_CAD_MESH] = {"body is a mesh (tessellated), and is not drawn",
                          "bodies are meshes (tessellated), and are not drawn"},
        [KWI_CAD_HIDDEN] = {"hidden item is left out", "hidden items are left out"},
        [KWI_CAD_COLOR] = {"colour cannot be read, and may be drawn wrong",
                           "colours cannot be read, and may be drawn wrong"},
    };
    const kwi_reader *reader = job->reader;
    const bool is_empty = kwi_has_read_nothing(reader);
    for (int kind = 0; kind < KWI_CAD_LOSS_KINDS; kind++) {
        const size_t count = job->losses[kind].count;
        if (count == 0) {
            continue;
        }
        kwi_error_set(reader->error, KW_ERROR_FORMAT, "%zu %s%s %s", count, words[kind][count > 1],
                      count > 1 ? "; the first:" : ":", job->losses[kind].first.message);
        if ((kind < KWI_CAD_MESH && reader->options.strict) || (kind <= KWI_CAD_MESH && is_empty)) {
            return KW_ERROR_FORMAT;
        }
        kwi_warn(reader, "%s", reader->error->message);
    }
    if (job->garbled_name.status != KW_OK) {
        kwi_warn(reader,
                 "names are in an unknown code page, not UTF-8: they are read as Windows-1252, and "
                 "may be garbled; the first: %s",
                 job->garbled_name.message);
    }
    if (is_empty && job->losses[KWI_CAD_HIDDEN].count == 0) {
        kwi_warn(reader, "the file has no faces or curves; meshes and points are not read");
    }
    return KW_OK;
}

kw_status kwi_cad_import(kwi_reader *reader, kw_format format, const char *bytes, size_t size) {
    kwi_cad_read_fn *read_file = NULL;
    KWI_TRY(load_module(format, &read_file, reader->error));
    /* The caller's error is touched only if the whole call fails. */
    kw_error error = {0};
    kwi_reader inner = *reader;
    inner.error = &error;
    cad_import job = {.reader = &inner};
    kwi_buffer path = {0};
    kwi_resolve_path(".", reader->name, &path);
    const kwi_cad_request request = {
        .format = format,
        .file = file_of(&path, bytes, size),
        .hidden_too = reader->options.all_layers,
        .keeps_parts = reader->options.as_drawn,
        .scene = reader->scene,
        .user = &job,
        .add_face = add_face,
        .add_curve = add_curve,
        .add_part = add_part,
        .add_object = add_object,
        .read_link = read_link,
        .lose = lose,
        .error = &error,
    };
    kw_status status = path.failed ? KWI_NO_MEMORY(&error) : read_file(&request);
    status = status == KW_OK ? report_losses(&job) : status;
    kwi_buffer_free(&path);
    kwi_buffer_free(&job.name);
    kwi_linked_file_free(&job.link);
    if (status != KW_OK) {
        return KWI_FAIL(reader->error, status, "%s", error.message);
    }
    const kw_scene_settings settings = {.size = sizeof settings, .units = "mm"};
    return kw_scene_set_settings(reader->scene, &settings, reader->error);
}
