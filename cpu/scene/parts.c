#include "cpu/scene/parts.h"

#include <assert.h>

/* FNV-1a, with its published offset and prime. */
static size_t hash_of(const char *name) {
    uint32_t hash = 2166136261U;
    for (; *name; name++) {
        hash = (hash ^ (uint8_t)*name) * 16777619U;
    }
    return hash;
}

/* The link that holds the part of this name, or the empty one at the end of its bucket. */
static kw_scene **link_of(const kw_scene *owner, const char *name) {
    kw_scene **link = &owner->buckets.items[hash_of(name) % owner->buckets.count];
    while (*link && strcmp((*link)->name, name) != 0) {
        link = &(*link)->next_in_bucket;
    }
    return link;
}

/* NOLINTBEGIN(bugprone-sizeof-expression): the items are pointers */
static bool make_room(kw_scene *owner) {
    const size_t count = owner->parts.count + 1;
    if (!KWI_RESERVE(owner->parts, count)) {
        return false;
    }
    if (count <= owner->buckets.count) {
        return true;
    }
    if (!KWI_RESERVE(owner->buckets, 2 * count)) {
        return false;
    }
    for (owner->buckets.count = 0; owner->buckets.count < 2 * count; owner->buckets.count++) {
        owner->buckets.items[owner->buckets.count] = NULL;
    }
    for (size_t i = 0; i < owner->parts.count; i++) {
        kw_scene *part = owner->parts.items[i];
        part->next_in_bucket = NULL;
        *link_of(owner, part->name) = part;
    }
    return true;
}
/* NOLINTEND(bugprone-sizeof-expression) */

kw_scene *kw_scene_find_part(kw_scene *scene, const char *name) {
    return name && scene->owner->buckets.count ? *link_of(scene->owner, name) : NULL;
}

kw_status kw_scene_add_part(kw_scene *scene, const char *name, kw_scene **part, kw_error *error) {
    kw_scene *owner = scene->owner;
    *part = NULL;
    if (!name || !*name) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "a part needs a name");
    }
    if (kw_scene_find_part(owner, name)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "there is already a part named \"%s\"", name);
    }
    KWI_TRY(kwi_scene_keep_string(owner, &name, NULL, error));
    kw_scene *made = make_room(owner) ? kwi_scene_allocate() : NULL;
    if (!made) {
        return KWI_NO_MEMORY(error);
    }
    made->owner = owner;
    made->name = name;
    made->serial = ++owner->last_serial;
    *part = *link_of(owner, name) = owner->parts.items[owner->parts.count++] = made;
    return KW_OK;
}

kw_status kw_scene_remove_part(kw_scene *scene, kw_scene *part, kw_error *error) {
    kw_scene *owner = scene->owner;
    KWI_TRY(kwi_check_part(owner, part, error));
    if (part->holders.count) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "an object still places the part \"%s\"",
                        part->name);
    }
    while (part->held.count) {
        kw_scene_remove_object(owner, kw_scene_object_id(part, part->held.count - 1), NULL);
    }
    *link_of(owner, part->name) = part->next_in_bucket;
    kw_scene *moved = NULL;
    for (size_t i = owner->parts.count--; moved != part;) {
        kw_scene *here = owner->parts.items[--i];
        owner->parts.items[i] = moved;
        moved = here;
    }
    kwi_journal_note(&owner->part_journal, (kwi_edit){KWI_EDIT_REMOVE, 0, part->serial},
                     owner->parts.count);
    kwi_scene_free(part);
    return KW_OK;
}

size_t kw_scene_part_count(const kw_scene *scene) {
    return scene->owner->parts.count;
}

const kw_scene *kw_scene_part(const kw_scene *scene, size_t index) {
    return index < scene->owner->parts.count ? scene->owner->parts.items[index] : NULL;
}

const char *kw_part_name(const kw_scene *part) {
    return part->name;
}

size_t kw_scene_placed_count(const kw_scene *scene, kw_spline_kind kind) {
    return (size_t)(kind == KW_CURVE     ? scene->totals.curves
                    : kind == KW_SURFACE ? scene->totals.surfaces
                                         : scene->totals.fills);
}

/* The limits bound the number of paths upward to any one top, and so these walks. */
static void add_totals(kw_scene *part, kwi_part_totals change, int64_t times) {
    part->totals.curves += times * change.curves;
    part->totals.surfaces += times * change.surfaces;
    part->totals.fills += times * change.fills;
    part->totals.placements += times * change.placements;
    for (size_t i = 0; i < part->holders.count; i++) {
        add_totals(part->holders.items[i].holder, change, times * part->holders.items[i].count);
    }
}

/* `placed` is about to lie `depth` levels under `part`, which is itself at level 0; or is NULL. */
static kw_status check_upward(const kw_scene *part, const kw_scene *placed, size_t depth,
                              kw_error *error) {
    if (part == placed) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the part \"%s\" holds itself", part->name);
    }
    for (size_t i = 0; i < part->holders.count; i++) {
        KWI_TRY(check_upward(part->holders.items[i].holder, placed, depth + 1, error));
    }
    const char *quote = part->name ? "\"" : "", *name = part->name ? part->name : "the scene";
    if (placed && depth + placed->height > KW_MAX_PART_DEPTH) {
        return KWI_FAIL(error, KW_ERROR_LIMIT,
                        "the parts in %s%s%s nest past the limit of %d levels", quote, name, quote,
                        KW_MAX_PART_DEPTH);
    }
    if (part->totals.placements > KW_MAX_PLACEMENTS) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "%s%s%s expands past the limit of %d placed parts",
                        quote, name, quote, KW_MAX_PLACEMENTS);
    }
    if (part->totals.placements > 0 &&
        part->totals.curves + part->totals.surfaces + part->totals.fills > KW_MAX_PLACED_SPLINES) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "%s%s%s expands past the limit of %d splines", quote,
                        name, quote, KW_MAX_PLACED_SPLINES);
    }
    return KW_OK;
}

static kw_status grow_totals(kw_scene *part, kwi_part_totals change, const kw_scene *placed,
                             kw_error *error) {
    add_totals(part, change, 1);
    const kw_status status = check_upward(part, placed, 1, error);
    if (status != KW_OK) {
        add_totals(part, change, -1);
    }
    return status;
}

static kwi_part_totals one_spline(kw_spline_kind kind) {
    return (kwi_part_totals){
        .curves = kind == KW_CURVE, .surfaces = kind == KW_SURFACE, .fills = kind == KW_FILL};
}

kw_status kwi_parts_count_spline(kw_scene *part, kw_spline_kind kind, kw_error *error) {
    return grow_totals(part, one_spline(kind), NULL, error);
}

void kwi_parts_discount_spline(kw_scene *part, kw_spline_kind kind) {
    add_totals(part, one_spline(kind), -1);
}

static kwi_part_totals one_placement(const kw_scene *part) {
    return (kwi_part_totals){part->totals.curves, part->totals.surfaces,
                             part->totals.placements + 1, part->totals.fills};
}

static void raise_height(kw_scene *part, size_t height) {
    if (height > part->height) {
        part->height = height;
        for (size_t i = 0; i < part->holders.count; i++) {
            raise_height(part->holders.items[i].holder, height + 1);
        }
    }
}

static void lower_height(kw_scene *part) {
    size_t height = 0;
    for (size_t i = 0; i < part->held.count && height < part->height; i++) {
        const size_t through = 1 + kwi_held_object(part, i)->part->height;
        height = through > height ? through : height;
    }
    if (height < part->height) {
        part->height = height;
        for (size_t i = 0; i < part->holders.count; i++) {
            lower_height(part->holders.items[i].holder);
        }
    }
}

/* From the end, since a holder's objects mostly come together. A holder may be listed twice. */
static kwi_part_holder *find_holder(const kw_scene *part, const kw_scene *holder, size_t tries) {
    for (size_t back = 1; back <= part->holders.count && back <= tries; back++) {
        if (part->holders.items[part->holders.count - back].holder == holder) {
            return &part->holders.items[part->holders.count - back];
        }
    }
    return NULL;
}

kw_status kwi_parts_link(kw_scene *holder, kw_scene *part, kw_error *error) {
    enum {
        TRIES = 16
    }; /* so that a part with many holders takes no quadratic time */
    if (!KWI_RESERVE(part->holders, part->holders.count + 1)) {
        return KWI_NO_MEMORY(error);
    }
    KWI_TRY(grow_totals(holder, one_placement(part), part, error));
    kwi_part_holder *known = find_holder(part, holder, TRIES);
    if (known) {
        known->count++;
    } else {
        part->holders.items[part->holders.count++] = (kwi_part_holder){holder, 1};
    }
    raise_height(holder, part->height + 1);
    return KW_OK;
}

void kwi_parts_unlink(kw_scene *holder, kw_scene *part) {
    kwi_part_holder *known = find_holder(part, holder, SIZE_MAX);
    assert(known);
    if (known && --known->count == 0) {
        *known = part->holders.items[--part->holders.count];
    }
    add_totals(holder, one_placement(part), -1);
    if (part->height + 1 == holder->height) {
        lower_height(holder);
    }
}
