#include "fuzz/harness.h"

#include "io/json/json.h"
#include "io/occt/cad.h"
#include "io/text/decode.h"
#include "io/texture.h"

#include <knotwork/solids.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* No such file exists. Its folder is where textures are sought. */
#define INPUT_NAME SEED_FOLDER "/json/input"

enum {
    MOST_CURVES_SAVED = 500 /* an array of blocks holds nothing new, and is slow to save */
};

void require(bool holds, const char *promise, const char *detail) {
    if (!holds) {
        (void)fprintf(stderr, "broken promise: %s\n%s\n", promise, detail);
        abort();
    }
}

static void check_message(void *user, const char *message) {
    (void)user;
    require(message[0] && kwi_is_utf8(message, strlen(message)), "a message is UTF-8", message);
    for (const char *at = message; *at; at++) {
        require((unsigned char)*at >= ' ' && *at != 0x7f, "a message is printable", message);
    }
}

void check_outcome(kw_status status, const kw_error *error) {
    if (status != KW_OK) {
        require(error->status == status, "an error holds its status", error->message);
        check_message(NULL, error->message);
    }
}

/* Only a drawing that expands to very many entities gets here, and it may take its time. */
static bool cancel(void *user, double fraction) {
    (void)user;
    require(fraction >= 0 && fraction <= 1, "progress is from 0 to 1", "");
    return false;
}

kw_load_options options_for(size_t size, kw_format format) {
    static const char *const layers[] = {"a"};
    const bool has_layers =
        format == KW_FORMAT_DXF || format == KW_FORMAT_OBJ || format == KW_FORMAT_SCENE;
    return (kw_load_options){.size = sizeof(kw_load_options),
                             .format = format,
                             .on_warning = check_message,
                             .strict = size % 16 == 1,
                             .all_layers = size % 16 == 2,
                             .layers = layers,
                             .layer_count = has_layers && size % 16 == 3,
                             .on_progress = cancel,
                             .as_drawn = size % 2 == 0,
                             .layout = format == KW_FORMAT_DXF && size % 8 == 4 ? "a" : NULL,
                             .plotted_only = size % 16 == 6};
}

static void check_bounds(const kw_scene *scene) {
    double low[3], high[3];
    const bool has_bounds = kw_scene_bounds(scene, low, high);
    for (int axis = 0; has_bounds && axis < 3; axis++) {
        require(isfinite(low[axis]) && isfinite(high[axis]) && low[axis] <= high[axis],
                "the bounds are a finite box", "");
    }
}

static kwi_buffer saved(const kw_scene *scene, kw_knot_form form) {
    kw_error error = {0};
    kwi_writer writer = {.scene = scene,
                         .name = INPUT_NAME,
                         .options = {.on_warning = check_message, .knot_form = form},
                         .error = &error};
    require(kwi_json_write(&writer) == KW_OK && !writer.text.failed, "what loads can be saved",
            error.message);
    return writer.text;
}

static void check_round_trip(const kw_scene *scene, kw_knot_form form) {
    kwi_buffer first = saved(scene, form);
    kw_scene *again = NULL;
    kw_error error = {0};
    require(kw_scene_load_memory(first.bytes, first.size, INPUT_NAME, NULL, &again, &error) ==
                KW_OK,
            "what is saved can be read", error.message);
    kwi_buffer second = saved(again, form);
    if (strcmp(first.bytes, second.bytes) != 0) {
        (void)fputs(first.bytes, stderr);
        require(false, "a scene file reads back exactly", second.bytes);
    }
    kwi_buffer_free(&first);
    kwi_buffer_free(&second);
    kw_scene_destroy(again);
}

/* The totals that the scene keeps must be what a walk over its objects finds. */
static bool count_placement(void *user, const kw_placement *placement) {
    size_t *counts = user;
    require(placement->first[KW_CURVE] == counts[KW_CURVE] &&
                placement->first[KW_SURFACE] == counts[KW_SURFACE],
            "placed splines are numbered in order", "");
    counts[KW_CURVE] += kw_scene_curve_count(placement->part);
    counts[KW_SURFACE] += kw_scene_surface_count(placement->part);
    return true;
}

static void check_objects(const kw_scene *scene) {
    size_t counts[2] = {0};
    kw_scene_visit(scene, count_placement, counts);
    require(counts[KW_CURVE] == kw_scene_placed_count(scene, KW_CURVE) &&
                counts[KW_SURFACE] == kw_scene_placed_count(scene, KW_SURFACE),
            "every placed spline is counted", "");
    kw_scene *flat = NULL;
    kw_error error = {0};
    check_outcome(kw_scene_flatten(scene, &flat, &error), &error);
    if (flat) { /* a matrix may take a point past the limit */
        check_bounds(flat);
    }
    kw_scene_destroy(flat);
}

/* A file's labels may claim anything. */
static void check_solids(const kw_scene *scene) {
    kw_solids *solids = NULL;
    kw_error error = {0};
    require(kw_scene_find_solids(scene, &solids, &error) == KW_OK, "any surfaces can be sewn",
            error.message);
    for (size_t i = 0; i < kw_solids_count(solids); i++) {
        kw_solid solid = KW_SOLID_INIT;
        kw_solids_describe(solids, i, &solid);
        for (size_t k = 0; k < 2 * solid.edge_count; k++) {
            require(solid.edge_faces[k] < kw_scene_surface_count(scene), "an edge has two faces",
                    "");
        }
    }
    kw_solids_destroy(solids);
}

void load_and_check(const uint8_t *bytes, size_t size, kw_format format) {
    const kw_load_options options = options_for(size, format);
    kw_scene *scene = NULL;
    kw_error error = {0};
    const kw_status status =
        kw_scene_load_memory(bytes, size, INPUT_NAME, &options, &scene, &error);
    check_outcome(status, &error);
    require((status == KW_OK) == (scene != NULL), "only success gives a scene", error.message);
    if (scene && kw_scene_placed_count(scene, KW_CURVE) <= MOST_CURVES_SAVED &&
        kw_scene_placed_count(scene, KW_FILL) <= MOST_CURVES_SAVED &&
        kw_scene_placed_count(scene, KW_SURFACE) <= MOST_CURVES_SAVED) {
        check_bounds(scene);
        check_solids(scene);
        if (kw_scene_part_count(scene) > 0) {
            check_objects(scene);
        }
        check_round_trip(scene, (kw_knot_form)(size % 3));
    }
    kw_scene_destroy(scene);
}

/* The linker's --wrap sends the library's calls to the two functions below, so that no input can
 * name a file outside the seeds' folder. */
// NOLINTBEGIN(*-reserved-identifier)
__typeof__(kwi_texture_load) __real_kwi_texture_load, __wrap_kwi_texture_load;
__typeof__(kwi_cad_import) __wrap_kwi_cad_import;

kw_status __wrap_kwi_texture_load(const kwi_reader *reader, const char *place,
                                  kw_surface_style *style, kwi_texture *texture) {
    const char *path = style->texture_path;
    if (path && (!path[0] || path[0] == '.' || strchr(path, '/'))) {
        style->texture_path = "outside.png";
    }
    return __real_kwi_texture_load(reader, place, style, texture);
}

/* OpenCASCADE's parser is not ours, and follows a STEP file's links. */
kw_status __wrap_kwi_cad_import(kwi_reader *reader, kw_format format, const char *bytes,
                                size_t size) {
    (void)format;
    require(size > 0 && bytes, "OpenCASCADE is given some text", "");
    return KWI_FAIL(reader->error, KW_ERROR_FORMAT, "the framing is sound");
}
// NOLINTEND(*-reserved-identifier)
