/* The objects of a scene: adding, reading and changing them. */
#include "cpu/base/sized.h"
#include "cpu/scene/lighting.h"
#include "cpu/scene/parts.h"
#include "cpu/spline/map.h"

static kwi_object *find_object(const kw_scene *scene, kw_object_id id) {
    const size_t slot = (size_t)(id & UINT32_MAX);
    kwi_object *object =
        slot < scene->owner->objects.count ? &scene->owner->objects.items[slot] : NULL;
    return object && object->part && object->generation == id >> 32 ? object : NULL;
}

static kw_status no_such_object(kw_object_id id, kw_error *error) {
    return KWI_FAIL(error, KW_ERROR_ARGUMENT, "there is no object with the id %llu",
                    (unsigned long long)id);
}

static kw_status read_matrix(const double matrix[16], kwi_affine *map, kw_error *error) {
    bool unset = true;
    for (int i = 0; i < 16; i++) {
        if (!(fabs(matrix[i]) <= KW_MAX_COORDINATE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "the matrix has the entry %s, which is not a number within 1e150",
                            KWI_NUMBER(matrix[i]));
        }
        unset &= matrix[i] == 0;
    }
    if (!unset && !kwi_is_affine(matrix)) {
        return KWI_FAIL(
            error, KW_ERROR_ARGUMENT,
            "the matrix is not affine: its last row is %s, %s, %s, %s, and not 0, 0, 0, 1",
            KWI_NUMBER(matrix[3]), KWI_NUMBER(matrix[7]), KWI_NUMBER(matrix[11]),
            KWI_NUMBER(matrix[15]));
    }
    *map = unset ? KWI_IDENTITY : kwi_affine_of_matrix(matrix);
    return KW_OK;
}

/* Checks the caller's object, and writes it over `object`, whose holder and generation stay. */
static kw_status read_object(kw_scene *owner, const kw_object *given, kwi_object *object,
                             kw_error *error) {
    kw_object own;
    KWI_TRY(KWI_READ_SIZED(&own, given, error));
    KWI_TRY(kwi_check_part(owner, own.part, error));
    KWI_TRY(read_matrix(own.matrix, &object->map, error));
    KWI_TRY(kwi_scene_keep_string(owner, &own.name, object->name, error));
    KWI_TRY(kwi_scene_keep_string(owner, &own.layer, object->layer, error));
    object->name = own.name;
    object->layer = own.layer;
    object->has_order = own.has_order;
    object->before = own.has_order ? own.before : 0;
    object->before_fill = own.has_order ? own.before_fill : 0;
    owner->has_drawing_order |= own.has_order;
    object->part = (kw_scene *)own.part; /* the owner's to change */
    object->appearance = (kwi_appearance){own.has_color ? own.color : (kw_color){0},
                                          own.has_color,
                                          own.hidden,
                                          own.highlighted,
                                          own.transparency,
                                          kwi_material_canonical(own.material)};
    return KW_OK;
}

static void note_edit(kw_scene *owner, kwi_edit_kind kind, const kwi_object *object) {
    const kwi_edit edit = {kind, object->generation, (size_t)(object - owner->objects.items)};
    object->holder->order_revision += kind != KWI_EDIT_STYLE;
    kwi_journal_note(&owner->object_journal, edit, owner->objects.count);
}

kw_status kw_scene_add_object(kw_scene *holder, const kw_object *object, kw_object_id *id,
                              kw_error *error) {
    kw_scene *owner = holder->owner;
    kwi_object made = {.holder = holder, .generation = 1};
    if (id) {
        *id = 0;
    }
    KWI_TRY(read_object(owner, object, &made, error));
    /* The list of free slots has room for all, so that a removal cannot fail. */
    const size_t count = owner->objects.count + 1;
    if (count > UINT32_MAX || !KWI_RESERVE(owner->objects, count) ||
        !KWI_RESERVE(owner->free_slots, count) ||
        !KWI_RESERVE(holder->held, holder->held.count + 1)) {
        return KWI_NO_MEMORY(error);
    }
    KWI_TRY(kwi_parts_link(holder, made.part, error));
    uint32_t slot = (uint32_t)owner->objects.count;
    if (owner->free_slots.count) {
        slot = owner->free_slots.items[--owner->free_slots.count];
        made.generation += owner->objects.items[slot].generation;
    } else {
        owner->objects.count++;
    }
    owner->objects.items[slot] = made;
    holder->held.items[holder->held.count++] = slot;
    note_edit(owner, KWI_EDIT_INSERT, &owner->objects.items[slot]);
    if (id) {
        *id = kwi_object_id(owner, slot);
    }
    return KW_OK;
}

size_t kw_scene_object_count(const kw_scene *holder) {
    return holder->held.count;
}

kw_object_id kw_scene_object_id(const kw_scene *holder, size_t index) {
    return index < holder->held.count ? kwi_object_id(holder, holder->held.items[index]) : 0;
}

bool kw_scene_object(const kw_scene *scene, kw_object_id id, kw_object *object) {
    const kwi_object *found = find_object(scene, id);
    kw_object own = KW_OBJECT_INIT;
    if (found) {
        own = (kw_object){.name = found->name,
                          .layer = found->layer,
                          .part = found->part,
                          .hidden = found->appearance.hidden,
                          .highlighted = found->appearance.highlighted,
                          .has_color = found->appearance.has_color,
                          .color = found->appearance.color,
                          .transparency = found->appearance.transparency,
                          .material = found->appearance.material,
                          .has_order = found->has_order,
                          .before = found->before,
                          .before_fill = found->before_fill};
        kwi_affine_to_matrix(&found->map, own.matrix);
    }
    KWI_WRITE_SIZED(object, &own);
    return found != NULL;
}

kw_status kw_scene_set_object(kw_scene *scene, kw_object_id id, const kw_object *object,
                              kw_error *error) {
    kwi_object *found = find_object(scene, id);
    if (!found) {
        return no_such_object(id, error);
    }
    kwi_object changed = *found;
    kw_scene *old_part = found->part;
    KWI_TRY(read_object(scene->owner, object, &changed, error));
    if (changed.part != old_part) {
        KWI_TRY(kwi_parts_link(found->holder, changed.part, error));
    }
    const bool reordered = changed.has_order != found->has_order ||
                           changed.before != found->before ||
                           changed.before_fill != found->before_fill;
    found->holder->order_revision += reordered;
    scene->owner->reorderings += reordered;
    *found = changed;
    if (changed.part != old_part) {
        kwi_parts_unlink(found->holder, old_part);
    }
    note_edit(scene->owner, changed.part != old_part ? KWI_EDIT_SHAPE : KWI_EDIT_STYLE, found);
    return KW_OK;
}

kw_status kw_scene_remove_object(kw_scene *scene, kw_object_id id, kw_error *error) {
    kwi_object *found = find_object(scene, id);
    if (!found) {
        return no_such_object(id, error);
    }
    kw_scene *owner = scene->owner, *holder = found->holder;
    const uint32_t slot = (uint32_t)(found - owner->objects.items);
    size_t place = --holder->held.count;
    while (holder->held.items[place] != slot) {
        place--;
    }
    memmove(holder->held.items + place, holder->held.items + place + 1,
            (holder->held.count - place) * sizeof slot);
    kwi_parts_unlink(holder, found->part);
    found->part = NULL;
    if (found->generation < UINT32_MAX) { /* or its ids would come round again */
        owner->free_slots.items[owner->free_slots.count++] = slot;
    }
    note_edit(owner, KWI_EDIT_REMOVE, found);
    return KW_OK;
}
