/* A scene as a whole: its life, its settings, and the edits that reach every spline. */
#include "cpu/scene/parts.h"

#include "cpu/base/sized.h"
#include "cpu/scene/camera.h"
#include "cpu/scene/order.h"

kw_scene *kwi_scene_allocate(void) {
    kw_scene *scene = calloc(1, sizeof *scene);
    if (scene) {
        scene->owner = scene;
        scene->camera = (kw_camera)KW_CAMERA_INIT;
        scene->settings = (kw_scene_settings)KW_SCENE_SETTINGS_INIT;
        scene->journals[KW_CURVE].revision = scene->journals[KW_SURFACE].revision = 1;
        scene->journals[KW_FILL].revision = scene->order_revision = 1;
        scene->object_journal.revision = scene->part_journal.revision = 1;
    }
    return scene;
}

kw_status kw_scene_create(kw_scene **scene, kw_error *error) {
    *scene = kwi_scene_allocate();
    return *scene ? KW_OK : KWI_NO_MEMORY(error);
}

void kwi_scene_free(kw_scene *scene) {
    for (size_t i = 0; i < scene->parts.count; i++) {
        kwi_scene_free(scene->parts.items[i]);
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
    for (size_t i = 0; i < scene->fills.count; i++) {
        kwi_fill_item_release(&scene->fills.items[i]);
    }
    for (size_t i = 0; i < scene->dashes.count; i++) {
        free(scene->dashes.items[i]);
    }
    free(scene->lighting);
    KWI_RELEASE(scene->fills);
    KWI_RELEASE(scene->dashes);
    KWI_RELEASE(scene->journals[KW_FILL].edits);
    KWI_RELEASE(scene->surfaces);
    KWI_RELEASE(scene->textures);
    KWI_RELEASE(scene->curves);
    KWI_RELEASE(scene->strings);
    KWI_RELEASE(scene->journals[KW_CURVE].edits);
    KWI_RELEASE(scene->journals[KW_SURFACE].edits);
    KWI_RELEASE(scene->held);
    KWI_RELEASE(scene->holders);
    KWI_RELEASE(scene->parts);
    KWI_RELEASE(scene->buckets);
    KWI_RELEASE(scene->objects);
    KWI_RELEASE(scene->free_slots);
    KWI_RELEASE(scene->object_journal.edits);
    KWI_RELEASE(scene->part_journal.edits);
    free(scene);
}

void kw_scene_destroy(kw_scene *scene) {
    if (scene && scene->owner == scene) {
        kwi_scene_free(scene);
    }
}

static void note_part_edit(kw_scene *part) {
    kw_scene *owner = part->owner;
    kwi_journal_note(&owner->part_journal, (kwi_edit){KWI_EDIT_SHAPE, 0, part->serial},
                     owner->parts.count);
}

uint64_t kwi_scene_note(kw_scene *scene, kw_spline_kind kind, kwi_edit edit) {
    note_part_edit(scene);
    kwi_order_follow_edit(scene, kind, edit);
    return kwi_journal_note(&scene->journals[kind], edit, kwi_own_count(scene, kind));
}

kw_status kwi_settle_range(kwi_basis basis, bool given, double range[2], kw_error *error) {
    if (!given) {
        range[0] = basis.knots[basis.degree];
        range[1] = basis.knots[basis.count];
    }
    for (int end = 0; given && end < 2; end++) {
        if (kwi_accept_parameter(basis, &range[end], error) != KW_OK) {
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
    scene = scene->owner;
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

/* The limits are far past any paper, and keep the sheet's span among those of a camera. */
static kw_status check_paper(const kw_scene_settings *settings, kw_error *error) {
    const double *size = settings->paper_size, *corner = settings->paper_corner;
    const double scale = settings->paper_scale;
    if ((size[0] != 0 || size[1] != 0) &&
        !(size[0] >= 1 && size[0] <= 1e6 && size[1] >= 1 && size[1] <= 1e6)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the paper's size %s,%s is outside 1 to 1e6 mm",
                        KWI_NUMBER(size[0]), KWI_NUMBER(size[1]));
    }
    if (!(fabs(corner[0]) <= KW_MAX_COORDINATE && fabs(corner[1]) <= KW_MAX_COORDINATE)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the paper's corner %s,%s is not within 1e150",
                        KWI_NUMBER(corner[0]), KWI_NUMBER(corner[1]));
    }
    if (scale != 0 && !(scale >= 1e-100 && scale <= 1e100)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the paper's scale %s is outside 1e-100 to 1e100",
                        KWI_NUMBER(scale));
    }
    return KW_OK;
}

kw_status kw_scene_set_settings(kw_scene *scene, const kw_scene_settings *settings,
                                kw_error *error) {
    kw_scene_settings own;
    KWI_TRY(KWI_READ_SIZED(&own, settings, error));
    KWI_TRY(check_paper(&own, error));
    KWI_TRY(kwi_scene_keep_string(scene, &own.units, scene->settings.units, error));
    scene->settings = own;
    return KW_OK;
}

static void recolor_part(kw_scene *part, kw_color color) {
    for (size_t i = 0; i < part->curves.count; i++) {
        kwi_curve_item *item = &part->curves.items[i];
        item->stamp =
            item->curve.colored ? kwi_journal_restart(&part->journals[KW_CURVE]) : item->stamp;
        kwi_curve_item_recolor(item, color);
    }
    for (size_t i = 0; i < part->surfaces.count; i++) {
        kwi_surface_item *item = &part->surfaces.items[i];
        item->stamp = kwi_item_has_attributes(item)
                          ? kwi_journal_restart(&part->journals[KW_SURFACE])
                          : item->stamp;
        kwi_surface_item_recolor(item, color);
    }
    for (size_t i = 0; i < part->fills.count; i++) {
        kwi_fill_item_recolor(&part->fills.items[i], color);
    }
    for (size_t i = 0; i < part->held.count; i++) {
        kwi_appearance *appearance = &kwi_held_object(part, i)->appearance;
        if (appearance->has_color) {
            appearance->color = color;
            kwi_journal_restart(&part->owner->object_journal);
        }
    }
    kwi_journal_restart(&part->journals[KW_CURVE]);
    kwi_journal_restart(&part->journals[KW_SURFACE]);
    kwi_journal_restart(&part->journals[KW_FILL]);
    note_part_edit(part);
}

/* A part has no parts of its own, so for one these reach only its own splines. */
void kw_scene_set_color(kw_scene *scene, kw_color color) {
    for (size_t i = 0; i <= scene->parts.count; i++) {
        recolor_part(i ? scene->parts.items[i - 1] : scene, color);
    }
}

kw_status kw_scene_set_width(kw_scene *scene, double width, kw_error *error) {
    KWI_TRY(kwi_check_width(width, error));
    for (size_t i = 0; i <= scene->parts.count; i++) {
        kw_scene *part = i ? scene->parts.items[i - 1] : scene;
        for (size_t curve = 0; curve < part->curves.count; curve++) {
            part->curves.items[curve].width = width;
        }
        for (size_t fill = 0; fill < part->fills.count; fill++) {
            part->fills.items[fill].fill.width = part->fills.items[fill].fill.hatches ? width : 0;
        }
        kwi_journal_restart(&part->journals[KW_CURVE]);
        kwi_journal_restart(&part->journals[KW_FILL]);
        note_part_edit(part);
    }
    return KW_OK;
}

double kwi_scene_widest(const kw_scene *scene) {
    double widest = 0;
    for (size_t i = 0; i <= (scene->held.count ? scene->owner->parts.count : 0); i++) {
        const kw_scene *part = i ? scene->owner->parts.items[i - 1] : scene;
        for (size_t curve = 0; curve < part->curves.count; curve++) {
            widest = kwi_max(widest, kwi_item_width(&part->curves.items[curve]));
        }
        for (size_t fill = 0; fill < part->fills.count; fill++) {
            const kw_fill *hatched = &part->fills.items[fill].fill;
            widest = kwi_max(widest, hatched->hatches ? kwi_hatch_width(hatched) : 0);
        }
    }
    return widest;
}
