/* Loads the OpenCASCADE module, and builds a scene from what it sends. */
#include "io/occt/bridge.h"
#include "io/occt/cad.h"
#include "io/system/system.h"

#include <stdlib.h>
#include <string.h>

typedef struct import {
    kwi_reader *reader;
    struct {
        size_t count;
        kw_error first;
    } losses[KWI_CAD_LOSS_KINDS];
} import;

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
    import *job = user;
    if (job->losses[kind].count++ == 0) {
        kwi_error_set(&job->losses[kind].first, KW_ERROR_FORMAT, "%s", cause);
    }
}

static kw_status add_borders(import *job, kw_surface *surface, const kwi_cad_face *face) {
    kw_error *error = job->reader->error;
    for (size_t i = 0; i < face->loop_count; i++) {
        KWI_TRY(add_loop(surface, face->loops[i], error));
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

static kw_status add_face(void *user, const kwi_cad_face *face, const kwi_cad_style *given) {
    const kwi_reader *reader = ((import *)user)->reader;
    const kw_surface_style style = {.size = sizeof style,
                                    .name = given->name,
                                    .has_color = given->has_color,
                                    .color = given->color};
    kw_surface *surface = NULL;
    KWI_TRY(kw_surface_create(&face->surface, &surface, reader->error));
    kw_status status = add_borders(user, surface, face);
    if (status == KW_OK) {
        status = kw_scene_add_surface(reader->scene, surface, &style, reader->error);
    }
    kw_surface_destroy(surface);
    return status;
}

static kw_status add_curve(void *user, const kw_curve_desc *desc, const kwi_cad_style *given) {
    const kwi_reader *reader = ((import *)user)->reader;
    const kw_curve_style style = {.size = sizeof style,
                                  .name = given->name,
                                  .has_color = given->has_color,
                                  .color = given->color};
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_create(desc, &curve, reader->error));
    const kw_status status = kw_scene_add_curve(reader->scene, curve, &style, reader->error);
    kw_curve_destroy(curve);
    return status;
}

/* What is broken is an error if the caller is strict, or if nothing else is left. */
static kw_status report_losses(const import *job) {
    static const char *const words[KWI_CAD_LOSS_KINDS][2] = {
        [KWI_CAD_ENTITY] = {"entity is broken", "entities are broken"},
        [KWI_CAD_FACE] = {"face cannot be converted", "faces cannot be converted"},
        [KWI_CAD_EDGE] = {"edge cannot be converted", "edges cannot be converted"},
        [KWI_CAD_CURVE] = {"curve cannot be converted", "curves cannot be converted"},
        [KWI_CAD_PART] = {"linked file cannot be read", "linked files cannot be read"},
        [KWI_CAD_HIDDEN] = {"hidden item is left out", "hidden items are left out"},
    };
    const kwi_reader *reader = job->reader;
    const bool is_empty =
        kw_scene_surface_count(reader->scene) + kw_scene_curve_count(reader->scene) == 0;
    for (int kind = 0; kind < KWI_CAD_LOSS_KINDS; kind++) {
        const size_t count = job->losses[kind].count;
        if (count == 0) {
            continue;
        }
        kwi_error_set(reader->error, KW_ERROR_FORMAT, "%zu %s%s %s", count, words[kind][count > 1],
                      count > 1 ? "; the first:" : ":", job->losses[kind].first.message);
        if (kind != KWI_CAD_HIDDEN && (reader->options.strict || is_empty)) {
            return KW_ERROR_FORMAT;
        }
        kwi_warn(reader, "%s", reader->error->message);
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
import job = {.reader = & inner };
    const kwi_cad_request request = {
        .format = format,
        .bytes = bytes,
        .size = size,
        .name = reader->name,
        .hidden_too = reader->options.all_layers,
        .user = &job,
        .add_face = add_face,
        .add_curve = add_curve,
        .lose = lose,
        .error = &error,
    };
    kw_status status = read_file(&request);
    status = status == KW_OK ? report_losses(&job) : status;
    if (status != KW_OK) {
        return KWI_FAIL(reader->error, status, "%s", error.message);
    }
    const kw_scene_settings settings = {.size = sizeof settings, .units = "mm"};
    return kw_scene_set_settings(reader->scene, &settings, reader->error);
}
