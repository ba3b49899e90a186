#include "cli/tree/filter.h"

#include "cli/tree/names.h"
#include "cli/tree/usage.h"

#include <stdlib.h>
#include <string.h>

static kw_status out_of_memory(kw_error *error) {
    *error = (kw_error){KW_ERROR_MEMORY, "out of memory"};
    return KW_ERROR_MEMORY;
}

static bool list_has(const name_list *list, const char *name) {
    for (size_t i = 0; name && i < list->count; i++) {
        if (strcmp(list->names[i], name) == 0) {
            return true;
        }
    }
    return false;
}

static bool names_object(const name_list *list, const kw_object *object) {
    return list_has(list, object->name) || list_has(list, kw_part_name(object->part));
}

static void remove_named(kw_scene *scene, const name_list *names) {
    for (size_t h = 0; h < holder_count(scene); h++) {
        const kw_scene *holder = holder_at(scene, h);
        for (size_t i = kw_scene_object_count(holder); i-- > 0;) {
            const kw_object object = object_at(holder, i);
            if (names_object(names, &object)) {
                kw_scene_remove_object(scene, kw_scene_object_id(holder, i), NULL);
            }
        }
    }
}

/* What --part makes of one holder. */
typedef struct holder_state {
    bool searched;
    bool leads_to_chosen; /* an object that is chosen lies somewhere under it */
    bool needed_whole;    /* it lies under an object that is chosen */
    /* What places only the chosen objects under it: itself, or a new part if it is needed whole. */
    kw_scene *pruned;
} holder_state;

typedef struct pruning {
    kw_scene *scene;
    const name_list *chosen;
    usage_table usage;
    holder_state *states; /* by the holder's index */
    kw_error *error;
} pruning;

static holder_state *state_of(const pruning *work, const kw_scene *holder) {
    return &work->states[usage_of(&work->usage, holder)->index];
}

/* This and the next two recurse no deeper than KW_MAX_PART_DEPTH. */
static void mark_needed_whole(pruning *work, const kw_scene *part) {
    holder_state *state = state_of(work, part);
    for (size_t i = 0; !state->needed_whole && i < kw_scene_object_count(part); i++) {
        mark_needed_whole(work, object_at(part, i).part);
    }
    state->needed_whole = true;
}

static bool search(pruning *work, const kw_scene *holder) {
    holder_state *state = state_of(work, holder);
    for (size_t i = 0; !state->searched && i < kw_scene_object_count(holder); i++) {
        const kw_object object = object_at(holder, i);
        const bool chosen = names_object(work->chosen, &object);
        if (chosen) {
            mark_needed_whole(work, object.part);
        }
        state->leads_to_chosen |= chosen || search(work, object.part);
    }
    state->searched = true;
    return state->leads_to_chosen;
}

/* A new part with the same objects and no splines. */
static kw_status copy_objects(pruning *work, const kw_scene *part, kw_scene **copy) {
    kw_status status = add_part_named_like(work->scene, kw_part_name(part), copy, work->error);
    for (size_t i = 0; status == KW_OK && i < kw_scene_object_count(part); i++) {
        const kw_object object = object_at(part, i);
        status = kw_scene_add_object(*copy, &object, NULL, work->error);
    }
    return status;
}

static kw_status prune(pruning *work, const kw_scene *holder) {
    holder_state *state = state_of(work, holder);
    if (state->pruned) {
        return KW_OK;
    }
    state->pruned = mutable_holder_at(work->scene, usage_of(&work->usage, holder)->index);
    kw_status status = state->needed_whole ? copy_objects(work, holder, &state->pruned) : KW_OK;
    if (status != KW_OK) {
        return status;
    }
    remove_own_splines(state->pruned, KW_FILL);
    remove_own_splines(state->pruned, KW_CURVE);
    remove_own_splines(state->pruned, KW_SURFACE);
    for (size_t i = kw_scene_object_count(state->pruned); status == KW_OK && i-- > 0;) {
        const kw_object_id id = kw_scene_object_id(state->pruned, i);
        kw_object object = object_at(state->pruned, i);
        if (names_object(work->chosen, &object)) {
            object.hidden &= !list_has(work->chosen, object.name);
        } else if (state_of(work, object.part)->leads_to_chosen) {
            status = prune(work, object.part);
            object.part = state_of(work, object.part)->pruned;
        } else {
            kw_scene_remove_object(work->scene, id, NULL);
            continue;
        }
        status =
            status == KW_OK ? kw_scene_set_object(work->scene, id, &object, work->error) : status;
    }
    return status;
}

static kw_status keep_named(kw_scene *scene, const name_list *names, kw_error *error) {
    pruning work = {.scene = scene, .chosen = names, .error = error};
    work.states = calloc(holder_count(scene), sizeof *work.states);
    kw_status status = KW_OK;
    if (work.states && usage_table_make(scene, &work.usage)) {
        search(&work, scene);
        status = prune(&work, scene);
    } else {
        status = out_of_memory(error);
    }
    usage_table_free(&work.usage);
    free(work.states);
    return status;
}

static kw_status remove_unplaced_parts(kw_scene *scene, kw_error *error) {
    usage_table usage;
    if (!usage_table_make(scene, &usage)) {
        return out_of_memory(error);
    }
    /* Their objects go first, since a part cannot be removed while another places it. */
    for (size_t h = 1; h < holder_count(scene); h++) {
        const kw_scene *part = holder_at(scene, h);
        for (size_t i = kw_scene_object_count(part);
             usage_of(&usage, part)->placements == 0 && i-- > 0;) {
            kw_scene_remove_object(scene, kw_scene_object_id(part, i), NULL);
        }
    }
    kw_status status = KW_OK;
    for (size_t h = holder_count(scene) - 1; status == KW_OK && h > 0; h--) {
        if (usage_of(&usage, holder_at(scene, h))->placements == 0) {
            status = kw_scene_remove_part(scene, mutable_holder_at(scene, h), error);
        }
    }
    usage_table_free(&usage);
    return status;
}

static kw_status take_part_alone(kw_scene **scene, const kw_scene *part, kw_error *error) {
    kw_scene *alone = NULL;
    const kw_status status = kw_scene_copy(part, &alone, error);
    kw_scene_destroy(*scene);
    *scene = alone;
    return status;
}

kw_status filter_tree(const tree_filter *filter, const char *file, kw_scene **scene,
                      kw_error *error) {
    if (!filters_tree(filter)) {
        return KW_OK;
    }
    if (!has_all_names(*scene, &filter->parts, file, error) ||
        !has_all_names(*scene, &filter->hidden, file, error)) {
        return error->status;
    }
    const kw_scene *alone = filter->alone ? find_part(*scene, filter->parts.names[0]) : NULL;
    remove_named(*scene, &filter->hidden);
    const kw_status status = alone                 ? take_part_alone(scene, alone, error)
                             : filter->parts.count ? keep_named(*scene, &filter->parts, error)
                                                   : KW_OK;
    return status == KW_OK ? remove_unplaced_parts(*scene, error) : status;
}
