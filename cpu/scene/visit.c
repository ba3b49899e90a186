/* Walks down the graph of parts: to every placement, through all that is drawn, or to the placement
 * that has a given spline. */
#include "cpu/base/sized.h"
#include "cpu/scene/order.h"

static kw_placement top_of(const kw_scene *scene, const kw_object_id *path) {
    kw_placement top = {.size = sizeof top, .part = scene, .path = path};
    kwi_affine_to_matrix(&KWI_IDENTITY, top.matrix);
    return top;
}

/* The placement that a holder's object makes. `path` may be NULL. */
static kw_placement descend(const kw_placement *holder, size_t index, const size_t first[KWI_KINDS],
                            kw_object_id *path) {
    const kwi_object *object = kwi_held_object(holder->part, index);
    const kwi_affine outer = kwi_affine_of_matrix(holder->matrix),
                     map = kwi_affine_compose(&outer, &object->map);
    const kwi_appearance appearance =
        kwi_appearance_under(kwi_placement_appearance(holder), object->appearance);
    kw_placement below = {.size = sizeof below,
                          .part = object->part,
                          .depth = holder->depth + 1,
                          .path = path,
                          .first = {first[KW_CURVE], first[KW_SURFACE], first[KW_FILL]},
                          .hidden = appearance.hidden,
                          .highlighted = appearance.highlighted,
                          .has_color = appearance.has_color,
                          .color = appearance.color,
                          .transparency = appearance.transparency,
                          .material = appearance.material};
    kwi_affine_to_matrix(&map, below.matrix);
    if (path) {
        path[holder->depth] = kw_scene_object_id(holder->part, index);
    }
    return below;
}

static void pass_own_splines(const kw_placement *placement, size_t first[KWI_KINDS]) {
    for (kw_spline_kind kind = KW_CURVE; kind <= KW_FILL; kind++) {
        first[kind] = placement->first[kind] + kwi_own_count(placement->part, kind);
    }
}

static void pass_object(const kw_scene *holder, size_t index, size_t first[KWI_KINDS]) {
    const kw_scene *part = kwi_held_object(holder, index)->part;
    first[KW_CURVE] += (size_t)part->totals.curves;
    first[KW_SURFACE] += (size_t)part->totals.surfaces;
    first[KW_FILL] += (size_t)part->totals.fills;
}

static void visit_under(const kw_placement *placement, kw_object_id *path, kw_placement_fn *visit,
                        void *user) {
    size_t first[KWI_KINDS];
    if (!visit(user, placement)) {
        return;
    }
    pass_own_splines(placement, first);
    for (size_t i = 0; i < placement->part->held.count; i++) {
        const kw_placement below = descend(placement, i, first, path);
        visit_under(&below, path, visit, user);
        pass_object(placement->part, i, first);
    }
}

void kw_scene_visit(const kw_scene *scene, kw_placement_fn *visit, void *user) {
    kw_object_id path[KW_MAX_PART_DEPTH] = {0};
    const kw_placement top = top_of(scene, path);
    visit_under(&top, path, visit, user);
}

bool kw_scene_locate(const kw_scene *scene, kw_spline_kind kind, size_t number,
                     kw_placement *placement, kw_object_id path[KW_MAX_PART_DEPTH]) {
    if ((unsigned)kind > KW_FILL || number >= kw_scene_placed_count(scene, kind)) {
        const kw_placement none = KW_PLACEMENT_INIT;
        KWI_WRITE_SIZED(placement, &none);
        return false;
    }
    kw_placement at = top_of(scene, path);
    size_t first[KWI_KINDS];
    for (pass_own_splines(&at, first); number >= first[kind]; pass_own_splines(&at, first)) {
        size_t index = 0;
        while (number >=
               first[kind] + kw_scene_placed_count(kwi_held_object(at.part, index)->part, kind)) {
            pass_object(at.part, index++, first);
        }
        at = descend(&at, index, first, path);
    }
    KWI_WRITE_SIZED(placement, &at);
    return true;
}

const char *kwi_placed_layer(const kw_placement *placement, const char *own) {
    for (size_t level = placement->depth; !own && level-- > 0;) {
        own = placement->part->owner->objects.items[(uint32_t)placement->path[level]].layer;
    }
    return own;
}

typedef struct first_numbers {
    size_t of_kind[KWI_KINDS];
} first_numbers;

/* What is worked out once for a part. */
typedef struct part_steps {
    kwi_order order;
    first_numbers *firsts; /* of each object, from the part's own first */
} part_steps;

typedef struct step_walk {
    kwi_step_fn *visit;
    void *user;
    part_steps *parts; /* by serial */
    kw_object_id path[KW_MAX_PART_DEPTH];
    kw_error *error;
} step_walk;

static bool list_steps(part_steps *known, const kw_scene *part) {
    if (!known->firsts) {
        first_numbers next;
        pass_own_splines(&(kw_placement){.part = part}, next.of_kind);
        known->firsts = kwi_allocate(part->held.count, sizeof next);
        for (size_t i = 0; known->firsts && i < part->held.count; i++) {
            known->firsts[i] = next;
            pass_object(part, i, next.of_kind);
        }
    }
    return known->firsts && kwi_order_update(&known->order, part);
}

static kw_status visit_steps(step_walk *walk, const kw_placement *placement, kwi_step entry) {
    part_steps *known = &walk->parts[placement->part->serial];
    bool skip = placement->hidden;
    KWI_TRY(skip ? KW_OK : walk->visit(walk->user, placement, entry, &skip));
    if (skip) {
        return KW_OK;
    }
    if (!list_steps(known, placement->part)) {
        return KWI_NO_MEMORY(walk->error);
    }
    for (size_t i = 0; i < known->order.steps.count; i++) {
        const kwi_step step = known->order.steps.items[i];
        if (step.kind != KWI_STEP_OBJECT) {
            KWI_TRY(walk->visit(walk->user, placement, step, &skip));
            continue;
        }
        first_numbers first = known->firsts[step.first];
        for (int kind = 0; kind < KWI_KINDS; kind++) {
            first.of_kind[kind] += placement->first[kind];
        }
        const kw_placement below = descend(placement, step.first, first.of_kind, walk->path);
        KWI_TRY(visit_steps(walk, &below, step));
    }
    return KW_OK;
}

kw_status kwi_scene_visit_steps(const kw_scene *scene, kwi_step_fn *visit, void *user,
                                kw_error *error) {
    const size_t count = scene->owner->last_serial + 1;
    step_walk walk = {visit, user, calloc(count, sizeof(part_steps)), .error = error};
    if (!walk.parts) {
        return KWI_NO_MEMORY(error);
    }
    const kw_placement top = top_of(scene, walk.path);
    const kw_status status = visit_steps(&walk, &top, (kwi_step){KWI_STEP_OBJECT, 0, 1});
    for (size_t i = 0; i < count; i++) {
        KWI_RELEASE(walk.parts[i].order.steps);
        free(walk.parts[i].firsts);
    }
    free(walk.parts);
    return status;
}
