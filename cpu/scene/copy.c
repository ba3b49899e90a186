/* Copies of a scene, and twins of a tree of parts. */
#include "cpu/scene/parts.h"

#include <stdio.h>

static kw_status copy_content(void *unused, kw_scene *copy, const kw_scene *scene,
                              kw_error *error) {
    (void)unused;
    copy->camera = scene->camera;
    copy->guide_spacing = scene->guide_spacing;
    for (size_t i = 0; i < scene->curves.count; i++) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(scene, i, &style);
        KWI_TRY(kw_scene_add_curve(copy, kw_scene_curve(scene, i), &style, error));
    }
    for (size_t i = 0; i < scene->surfaces.count; i++) {
        const kwi_surface_item *item = &scene->surfaces.items[i];
        KWI_TRY(kw_scene_add_surface(copy, &item->surface, &item->style, error));
    }
    for (size_t i = 0; i < scene->fills.count; i++) {
        KWI_TRY(kwi_scene_copy_fill(copy, &scene->fills.items[i].fill, error));
    }
    return kw_scene_set_settings(copy, &scene->settings, error);
}

typedef struct mirror {
    kw_scene *target;
    const char *suffix;
    kwi_part_fill_fn *fill;
    void *user;
    kw_scene **twins; /* by the serial of the source's part */
    kw_error *error;
} mirror;

static kw_status add_twin(const mirror *work, const kw_scene *part) {
    const char *suffix = work->suffix ? work->suffix : "";
    const size_t size = strlen(part->name) + strlen(suffix) + sizeof " 18446744073709551615";
    char *name = malloc(size);
    if (!name) {
        return KWI_NO_MEMORY(work->error);
    }
    snprintf(name, size, "%s%s", part->name, suffix);
    for (size_t number = 2; kw_scene_find_part(work->target, name); number++) {
        snprintf(name, size, "%s%s %zu", part->name, suffix, number);
    }
    const kw_status status =
        kw_scene_add_part(work->target, name, &work->twins[part->serial], work->error);
    free(name);
    return status;
}

/* `count` is given, since the twin may be the holder itself. */
static kw_status mirror_objects(const mirror *work, kw_scene *twin, const kw_scene *holder,
                                size_t count) {
    for (size_t i = 0; i < count; i++) {
        kw_object object = KW_OBJECT_INIT;
        kw_scene_object(holder, kw_scene_object_id(holder, i), &object);
        const kw_scene *part = object.part;
        if (!work->twins[part->serial]) {
            KWI_TRY(add_twin(work, part));
            KWI_TRY(work->fill(work->user, work->twins[part->serial], part, work->error));
            KWI_TRY(mirror_objects(work, work->twins[part->serial], part, part->held.count));
        }
        object.part = work->twins[part->serial];
        object.has_color &= !work->suffix;
        object.has_order &= !work->suffix;
        if (!work->suffix || object.part->totals.curves + object.part->totals.surfaces > 0) {
            KWI_TRY(kw_scene_add_object(twin, &object, NULL, work->error));
        }
    }
    return KW_OK;
}

static void drop_objects(kw_scene *holder, size_t kept) {
    while (holder->held.count > kept) {
        kw_scene_remove_object(holder, kw_scene_object_id(holder, holder->held.count - 1), NULL);
    }
}

kw_status kwi_parts_mirror(kw_scene *target, const kw_scene *source, const char *suffix,
                           kwi_part_fill_fn *fill, void *user, kw_error *error) {
    if (source->held.count == 0) {
        return KW_OK;
    }
    kw_scene *owner = target->owner;
    const size_t objects = target->held.count, parts = owner->parts.count;
    const mirror work = {
        target, suffix, fill, user, calloc(source->owner->last_serial + 1, sizeof(void *)), error};
    const kw_status status = work.twins ? mirror_objects(&work, target, source, source->held.count)
                                        : KWI_NO_MEMORY(error);
    free((void *)work.twins);
    if (status != KW_OK) {
        drop_objects(target, objects);
        for (size_t i = parts; i < owner->parts.count; i++) {
            drop_objects(owner->parts.items[i], 0);
        }
    }
    for (size_t i = owner->parts.count; i-- > parts;) {
        if (owner->parts.items[i]->holders.count == 0) { /* it has nothing, or the work failed */
            kw_scene_remove_part(owner, owner->parts.items[i], NULL);
        }
    }
    return status;
}

static kw_scene *twin_of(kw_scene *copy, const kw_scene *part) {
    return part->name ? kw_scene_find_part(copy, part->name) : copy;
}

static bool copy_links(kw_scene *copy, const kw_scene *part) {
    kw_scene *twin = twin_of(copy, part);
    bool copied = true;
    for (size_t i = 0; copied && i < part->held.count; i++) {
        copied = KWI_PUSH(twin->held, part->held.items[i]);
    }
    for (size_t i = 0; copied && i < part->holders.count; i++) {
        const kwi_part_holder *link = &part->holders.items[i];
        copied =
            KWI_PUSH(twin->holders, (kwi_part_holder){twin_of(copy, link->holder), link->count});
    }
    twin->totals = part->totals;
    twin->height = part->height;
    return copied;
}

/* A copy numbers its parts from 1, with no gaps for those that were removed. */
static size_t serial_in_copy(const kw_scene *owner, size_t serial) {
    size_t count = kwi_min_size(serial, owner->parts.count);
    while (count > 0 && owner->parts.items[count - 1]->serial > serial) {
        count--;
    }
    return count;
}

/* Slot for slot, which keeps the ids. */
static kw_status copy_graph(kw_scene *copy, const kw_scene *owner, kw_error *error) {
    for (size_t i = 0; i < owner->parts.count; i++) {
        kw_scene *twin = NULL;
        KWI_TRY(kw_scene_add_part(copy, owner->parts.items[i]->name, &twin, error));
        KWI_TRY(copy_content(NULL, twin, owner->parts.items[i], error));
        twin->guide_source = serial_in_copy(owner, owner->parts.items[i]->guide_source);
    }
    bool copied = KWI_RESERVE(copy->free_slots, owner->objects.count) && copy_links(copy, owner);
    for (size_t i = 0; copied && i < owner->parts.count; i++) {
        copied = copy_links(copy, owner->parts.items[i]);
    }
    for (size_t i = 0; copied && i < owner->free_slots.count; i++) {
        copied = KWI_PUSH(copy->free_slots, owner->free_slots.items[i]);
    }
    for (size_t i = 0; copied && i < owner->objects.count; i++) {
        kwi_object object = owner->objects.items[i];
        if (object.part) {
            copy->has_drawing_order |= object.has_order;
            object.part = twin_of(copy, object.part);
            object.holder = twin_of(copy, object.holder);
            KWI_TRY(kwi_scene_keep_string(copy, &object.name, NULL, error));
            KWI_TRY(kwi_scene_keep_string(copy, &object.layer, NULL, error));
        }
        copied = KWI_PUSH(copy->objects, object);
    }
    return copied ? KW_OK : KWI_NO_MEMORY(error);
}

kw_status kwi_scene_copy_display(kw_scene *copy, const kw_scene *scene, kw_error *error) {
    KWI_TRY(kw_scene_set_sections(copy, scene->sections, scene->section_count, error));
    return kw_scene_set_lighting(copy, scene->lighting, error);
}

static kw_status copy_all(kw_scene *copy, const kw_scene *scene, kw_error *error) {
    KWI_TRY(copy_content(NULL, copy, scene, error));
    if (scene->owner == scene) {
        KWI_TRY(kwi_scene_copy_display(copy, scene, error));
        return copy_graph(copy, scene, error);
    }
    KWI_TRY(kw_scene_set_settings(copy, &scene->owner->settings, error));
    return kwi_parts_mirror(copy, scene, NULL, copy_content, NULL, error);
}

kw_status kw_scene_copy(const kw_scene *scene, kw_scene **copy, kw_error *error) {
    KWI_TRY(kw_scene_create(copy, error));
    const kw_status status = copy_all(*copy, scene, error);
    if (status != KW_OK) {
        kw_scene_destroy(*copy);
        *copy = NULL;
    }
    return status;
}
