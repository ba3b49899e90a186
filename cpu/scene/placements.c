#include "cpu/scene/placements.h"

#include <assert.h>

typedef struct follower {
    kwi_placements *placements;
    const kw_scene *scene, *owner;
    kwi_part_update_fn *update;
    void *user;
    kw_error *error;
} follower;

static kw_status set_box(const follower *work, size_t index) {
    kwi_placements *all = work->placements;
    const kwi_placement *placement = &all->list.items[index];
    kwi_box box = KWI_EMPTY_BOX;
    const kwi_box *own = placement->part && !placement->appearance.hidden
                             ? &all->parts.items[placement->part->serial].box
                             : &box;
    if (index == 0) {
        box = *own;
    } else if (placement->part && !kwi_box_is_empty(own)) {
        box = kwi_affine_box(&placement->map, own);
        /* Boxes are loose, so a part that keeps to the limit has room to spare. */
        if (!(kwi_length3(box.low) + kwi_length3(box.high) <= 1e3 * KW_MAX_COORDINATE)) {
            return KWI_FAIL(work->error, KW_ERROR_ARGUMENT,
                            "the part \"%s\" is placed beyond 1e150", placement->part->name);
        }
    }
    return kwi_box_index_set(&all->boxes, index, &box) ? KW_OK : KWI_NO_MEMORY(work->error);
}

static kw_status update_part(const follower *work, const kw_scene *part) {
    kwi_placements *all = work->placements;
    while (all->parts.count <= part->serial) {
        if (!KWI_PUSH(all->parts, (kwi_placed_part){0})) {
            return KWI_NO_MEMORY(work->error);
        }
    }
    kwi_placed_part *known = &all->parts.items[part->serial];
    const uint64_t edits = part->journals[KW_CURVE].revision + part->journals[KW_SURFACE].revision +
                           part->journals[KW_FILL].revision;
    if (known->edits == edits) {
        return KW_OK;
    }
    const kwi_box before = known->box;
    known->part = part;
    known->edits = edits;
    for (kw_spline_kind kind = KW_CURVE; kind <= KW_FILL; kind++) {
        all->numbered &= known->counts[kind] == kwi_own_count(part, kind);
        known->counts[kind] = kwi_own_count(part, kind);
    }
    all->revision++;
    KWI_TRY(work->update(work->user, part->serial, part, &known->box, work->error));
    bool same = true;
    for (int c = 0; c < 3; c++) {
        same &= before.low[c] == known->box.low[c] && before.high[c] == known->box.high[c];
    }
    for (uint32_t i = same ? 0 : known->latest; i != 0; i = all->list.items[i].next_of_part) {
        KWI_TRY(set_box(work, i));
    }
    return part == work->scene && all->list.count ? set_box(work, 0) : KW_OK;
}

/* Its placements have gone before it. */
static kw_status forget_part(const follower *work, size_t serial) {
    kwi_placements *all = work->placements;
    if (serial >= all->parts.count || !all->parts.items[serial].part) {
        return KW_OK;
    }
    all->parts.items[serial] = (kwi_placed_part){0};
    return work->update(work->user, serial, NULL, NULL, work->error);
}

static kw_status derive(const follower *work, size_t index) {
    kwi_placement *placement = &work->placements->list.items[index];
    const kwi_placement *parent = &work->placements->list.items[placement->parent];
    const kwi_object *object = &work->owner->objects.items[placement->object];
    const kwi_appearance appearance = kwi_appearance_under(parent->appearance, object->appearance);
    work->placements->revision +=
        memcmp(&appearance, &placement->appearance, sizeof appearance) != 0;
    placement->appearance = appearance;
    placement->map = kwi_affine_compose(&parent->map, &object->map);
    return set_box(work, index);
}

static kw_status append(const follower *work, uint32_t parent, uint32_t slot) {
    kwi_placements *all = work->placements;
    const kw_scene *part = work->owner->objects.items[slot].part;
    const uint32_t index = (uint32_t)all->list.count;
    KWI_TRY(update_part(work, part));
    if (!KWI_PUSH(all->list,
                  (kwi_placement){.part = part,
                                  .object = slot,
                                  .parent = parent,
                                  .next_of_object = all->latest_of_object.items[slot],
                                  .next_of_part = all->parts.items[part->serial].latest})) {
        return KWI_NO_MEMORY(work->error);
    }
    all->latest_of_object.items[slot] = all->parts.items[part->serial].latest = index;
    all->numbered = false;
    all->revision++;
    KWI_TRY(derive(work, index));
    for (size_t i = 0; i < part->held.count; i++) {
        KWI_TRY(append(work, index, part->held.items[i]));
    }
    all->list.items[0].end = all->list.items[index].end = (uint32_t)all->list.count;
    return KW_OK;
}

static kw_status rebuild(const follower *work) {
    kwi_placements *all = work->placements;
    all->list.count = all->removed = 0;
    all->numbered = false;
    all->revision++;
    kwi_box_index_free(&all->boxes);
    for (size_t i = 0; i < all->latest_of_object.count; i++) {
        all->latest_of_object.items[i] = 0;
    }
    for (size_t i = 0; i < all->parts.count; i++) {
        all->parts.items[i].latest = 0;
    }
    KWI_TRY(update_part(work, work->scene));
    if (!KWI_RESERVE(all->list, 1 + (size_t)work->scene->totals.placements)) {
        return KWI_NO_MEMORY(work->error);
    }
    all->list.items[all->list.count++] =
        (kwi_placement){.part = work->scene, .map = KWI_IDENTITY, .end = 1};
    KWI_TRY(set_box(work, 0));
    for (size_t i = 0; i < work->scene->held.count; i++) {
        KWI_TRY(append(work, 0, work->scene->held.items[i]));
    }
    return KW_OK;
}

/* The object that an edit was made to, if it is still there. */
static const kwi_object *edited_object(const follower *work, kwi_edit edit) {
    const kwi_object *object = &work->owner->objects.items[edit.index];
    return object->part && object->generation == edit.detail ? object : NULL;
}

/* The list can only grow at its end. It is also made anew when most of it has been removed. */
static bool needs_rebuild(const follower *work) {
    const kwi_placements *all = work->placements;
    const kwi_journal *journal = &work->owner->object_journal;
    bool needed =
        !kwi_journal_reaches(journal, all->object_revision) || all->removed > all->list.count / 2;
    for (uint64_t revision = all->object_revision + 1; !needed && revision <= journal->revision;
         revision++) {
        const kwi_edit edit = kwi_journal_edit(journal, revision);
        const kwi_object *object = edited_object(work, edit);
        const size_t holder = object ? object->holder->serial : SIZE_MAX;
        needed = edit.kind == KWI_EDIT_SHAPE ||
                 (edit.kind == KWI_EDIT_INSERT && holder < all->parts.count &&
                  all->parts.items[holder].latest != 0);
    }
    return needed;
}

/* Applies an edit to every placement of its object, and to all under them. */
static kw_status follow_placed(const follower *work, kwi_edit edit) {
    kwi_placements *all = work->placements;
    for (uint32_t top = all->latest_of_object.items[edit.index]; top != 0;
         top = all->list.items[top].next_of_object) {
        for (uint32_t i = top; i < all->list.items[top].end; i++) {
            if (!all->list.items[i].part) {
                continue;
            }
            if (edit.kind == KWI_EDIT_REMOVE) {
                all->list.items[i].part = NULL;
                all->removed++;
                all->numbered = false;
                all->revision++;
            }
            KWI_TRY(edit.kind == KWI_EDIT_REMOVE ? set_box(work, i) : derive(work, i));
        }
    }
    if (edit.kind == KWI_EDIT_REMOVE) {
        all->latest_of_object.items[edit.index] = 0;
    }
    return KW_OK;
}

/* Removals go first: after them, every placement's object and part exist. */
static kw_status follow_objects(const follower *work) {
    const kwi_journal *journal = &work->owner->object_journal;
    for (int removals = 1; removals >= 0; removals--) {
        for (uint64_t revision = work->placements->object_revision + 1;
             revision <= journal->revision; revision++) {
            const kwi_edit edit = kwi_journal_edit(journal, revision);
            const kwi_object *object = edited_object(work, edit);
            if (removals ? edit.kind == KWI_EDIT_REMOVE : object && edit.kind == KWI_EDIT_STYLE) {
                KWI_TRY(follow_placed(work, edit));
            } else if (!removals && object && edit.kind == KWI_EDIT_INSERT &&
                       object->holder == work->scene) {
                KWI_TRY(append(work, 0, (uint32_t)edit.index));
            }
        }
    }
    return KW_OK;
}

/* With no journal to go by. The owner's parts are in the order of their serials. */
static kw_status review_parts(const follower *work) {
    const kwi_placements *all = work->placements;
    kw_scene *const *parts = work->owner->parts.items;
    for (size_t serial = 0, next = 0; serial < all->parts.count; serial++) {
        const bool exists = next < work->owner->parts.count && parts[next]->serial == serial;
        next += exists;
        if (all->parts.items[serial].part) {
            KWI_TRY(exists || serial == 0 ? update_part(work, all->parts.items[serial].part)
                                          : forget_part(work, serial));
        }
    }
    return KW_OK;
}

static kw_status follow_parts(const follower *work) {
    const kwi_placements *all = work->placements;
    const kwi_journal *journal = &work->owner->part_journal;
    if (!kwi_journal_reaches(journal, all->part_revision)) {
        return review_parts(work);
    }
    for (int removals = 1; removals >= 0; removals--) {
        for (uint64_t revision = all->part_revision + 1; revision <= journal->revision;
             revision++) {
            const kwi_edit edit = kwi_journal_edit(journal, revision);
            if (edit.kind == KWI_EDIT_REMOVE) {
                KWI_TRY(forget_part(work, edit.index));
            } else if (!removals && edit.index < all->parts.count &&
                       all->parts.items[edit.index].part) {
                KWI_TRY(update_part(work, all->parts.items[edit.index].part));
            }
        }
    }
    return KW_OK;
}

static kw_status follow(const follower *work) {
    kwi_placements *all = work->placements;
    while (all->latest_of_object.count < work->owner->objects.count) {
        if (!KWI_PUSH(all->latest_of_object, 0)) {
            return KWI_NO_MEMORY(work->error);
        }
    }
    KWI_TRY(needs_rebuild(work) ? rebuild(work) : follow_objects(work));
    KWI_TRY(follow_parts(work));
    assert(all->list.count - all->removed == 1 + (size_t)work->scene->totals.placements);
    all->object_revision = work->owner->object_journal.revision;
    all->part_revision = work->owner->part_journal.revision;
    return kwi_box_index_settle(&all->boxes) ? KW_OK : KWI_NO_MEMORY(work->error);
}

kw_status kwi_placements_follow(kwi_placements *placements, const kw_scene *scene,
                                kwi_part_update_fn *update, void *user, kw_error *error) {
    const kw_status status =
        follow(&(follower){placements, scene, scene->owner, update, user, error});
    if (status != KW_OK) {
        kwi_placements_free(placements);
    }
    return status;
}

void kwi_placements_number(kwi_placements *placements) {
    uint32_t next[KWI_KINDS] = {0};
    for (size_t i = 0; !placements->numbered && i < placements->list.count; i++) {
        kwi_placement *placement = &placements->list.items[i];
        for (kw_spline_kind kind = KW_CURVE; kind <= KW_FILL; kind++) {
            placement->first[kind] = next[kind];
            next[kind] += placement->part ? (uint32_t)kwi_own_count(placement->part, kind) : 0;
        }
    }
    placements->numbered = true;
}

void kwi_placements_free(kwi_placements *placements) {
    KWI_RELEASE(placements->list);
    KWI_RELEASE(placements->parts);
    KWI_RELEASE(placements->latest_of_object);
    kwi_box_index_free(&placements->boxes);
    *placements = (kwi_placements){.revision = placements->revision + 1};
}
