/* A scene as a whole: its life, its settings and its bounds. */
#include "cpu/scene/scene.h"

#include "cpu/base/sized.h"
#include "cpu/scene/camera.h"

kw_status kw_scene_create(kw_scene **scene, kw_error *error) {
    *scene = calloc(1, sizeof **scene);
    if (!*scene) {
        return KWI_NO_MEMORY(error);
    }
    (*scene)->camera = (kw_camera)KW_CAMERA_INIT;
    (*scene)->settings = (kw_scene_settings)KW_SCENE_SETTINGS_INIT;
    kwi_scene_reshape(*scene);
    return KW_OK;
}

static kw_status copy_content(const kw_scene *scene, kw_scene *copy, kw_error *error) {
    copy->camera = scene->camera;
    for (size_t i = 0; i < scene->curves.count; i++) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(scene, i, &style);
        KWI_TRY(kw_scene_add_curve(copy, kw_scene_curve(scene, i), &style, error));
    }
    for (size_t i = 0; i < scene->surfaces.count; i++) {
        const kwi_surface_item *item = &scene->surfaces.items[i];
        KWI_TRY(kw_scene_add_surface(copy, &item->surface, &item->style, error));
    }
    return kw_scene_set_settings(copy, &scene->settings, error);
}

kw_status kw_scene_copy(const kw_scene *scene, kw_scene **copy, kw_error *error) {
    KWI_TRY(kw_scene_create(copy, error));
    const kw_status status = copy_content(scene, *copy, error);
    if (status != KW_OK) {
        kw_scene_destroy(*copy);
        *copy = NULL;
    }
    return status;
}

void kw_scene_destroy(kw_scene *scene) {
    if (!scene) {
        return;
    }
    for (size_t i = 0; i < scene->curves.count; i++) {
        free(scene->curves.items[i].curve.data);
    }
    for (size_t i = 0; i < scene->strings.count; i++) {
        free(scene->strings.items[i]);
    }
    for (size_t i = 0; i < scene->surfaces.count; i++) {
        kwi_surface_release(&scene->surfaces.items[i].surface);
    }
    for (size_t i = 0; i < scene->textures.count; i++) {
        free(scene->textures.items[i]);
    }
    KWI_RELEASE(scene->surfaces);
    KWI_RELEASE(scene->textures);
    KWI_RELEASE(scene->curves);
    KWI_RELEASE(scene->strings);
    free(scene);
}

kw_status kwi_settle_range(kwi_basis basis, bool given, double range[2], kw_error *error) {
    if (!given) {
        range[0] = basis.knots[basis.degree];
        range[1] = basis.knots[basis.count];
    }
    for (int end = 0; given && end < 2; end++) {
        if (kwi_basis_admit(basis, &range[end], error) != KW_OK) {
            kwi_error_prefix(error, "range");
            return KW_ERROR_DOMAIN;
        }
    }
    if (range[0] >= range[1]) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the range [%s, %s] is empty",
                        KWI_NUMBER(range[0]), KWI_NUMBER(range[1]));
    }
    return KW_OK;
}

kw_status kwi_scene_keep_string(kw_scene *scene, const char **text, const char *held,
                                kw_error *error) {
    enum {
        RECENT = 16
    }; /* a drawing's few layer names come again and again */
    if (!*text) {
        return KW_OK;
    }
    if (held && strcmp(held, *text) == 0) {
        *text = held;
        return KW_OK;
    }
    for (size_t back = 1; back <= RECENT && back <= scene->strings.count; back++) {
        const char *kept = scene->strings.items[scene->strings.count - back];
        if (strcmp(kept, *text) == 0) {
            *text = kept;
            return KW_OK;
        }
    }
    const size_t size = strlen(*text) + 1;
    char *copy = malloc(size);
    if (!copy || !KWI_PUSH(scene->strings, copy)) {
        free(copy);
        return KWI_NO_MEMORY(error);
    }
    *text = memcpy(copy, *text, size);
    return KW_OK;
}

void kw_scene_camera(const kw_scene *scene, kw_camera *camera) {
    KWI_WRITE_SIZED(camera, &scene->camera);
}

kw_status kw_scene_set_camera(kw_scene *scene, const kw_camera *camera, kw_error *error) {
    kw_camera checked;
    KWI_TRY(kwi_camera_read(camera, &checked, error));
    scene->camera = checked;
    return KW_OK;
}

void kw_scene_get_settings(const kw_scene *scene, kw_scene_settings *settings) {
    KWI_WRITE_SIZED(settings, &scene->settings);
}

kw_status kw_scene_set_settings(kw_scene *scene, const kw_scene_settings *settings,
                                kw_error *error) {
    kw_scene_settings own;
    KWI_TRY(KWI_READ_SIZED(&own, settings, error));
    KWI_TRY(kwi_scene_keep_string(scene, &own.units, scene->settings.units, error));
    scene->settings = own;
    return KW_OK;
}

void kw_scene_set_color(kw_scene *scene, kw_color color) {
    for (size_t i = 0; i < scene->curves.count; i++) {
        kwi_curve_item *item = &scene->curves.items[i];
        item->has_color = true;
        item->color = color;
        if (item->curve.colored) {
            item->curve.colored = false; /* the colours come last in the block */
            item->stamp = kwi_scene_reshape(scene);
        }
    }
    for (size_t i = 0; i < scene->surfaces.count; i++) {
        kwi_surface_item *item = &scene->surfaces.items[i];
        item->style.has_color = true;
        item->style.color = color;
        item->style.texture = NULL;
        item->style.texture_path = NULL;
        item->surface.control.colors = NULL;
        item->stamp = ++scene->surface_revision;
    }
    kwi_scene_reshape(scene);
}

bool kwi_scene_extent(const kw_scene *scene, kwi_extent *extent) {
    for (size_t i = 0; i < scene->curves.count; i++) {
        kwi_extent_add_curve(extent, &scene->curves.items[i].curve, scene->curves.items[i].range);
    }
    for (size_t i = 0; i < scene->surfaces.count; i++) {
        const kwi_surface_item *item = &scene->surfaces.items[i];
        kwi_extent_add_surface(extent, &item->surface, kwi_item_range(item));
    }
    return extent->low[0] <= extent->high[0];
}

bool kw_scene_bounds(const kw_scene *scene, double low[3], double high[3]) {
    kwi_extent extent = kwi_extent_start(1e-12);
    const bool any = kwi_scene_extent(scene, &extent);
    for (int c = 0; c < 3; c++) {
        low[c] = any ? extent.low[c] : 0;
        high[c] = any ? extent.high[c] : 0;
    }
    return any;
}
