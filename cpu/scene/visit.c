/* Walks down the graph of parts: to every placement, or to the one that has a given spline. */
#include "cpu/base/sized.h"
#include "cpu/scene/scene.h"

static kw_placement top_of(const kw_scene *scene, const kw_object_id *path) {
    kw_placement top = {.size = sizeof top, .part = scene, .path = path};
    kwi_affine_to_matrix(&KWI_IDENTITY, top.matrix);
    return top;
}

/* The placement that a holder's object makes. `path` may be NULL. */
static kw_placement descend(const kw_placement *holder, size_t index, const size_t first[2],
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
                          .first = {first[0], first[1]},
                          .hidden = appearance.hidden,
                          .highlighted = appearance.highlighted,
                          .has_color = appearance.has_color,
                          .color = appearance.color};
    kwi_affine_to_matrix(&map, below.matrix);
    if (path) {
        path[holder->depth] = kw_scene_object_id(holder->part, index);
    }
    return below;
}

static void pass_own_splines(const kw_placement *placement, size_t first[2]) {
    first[KW_CURVE] = placement->first[KW_CURVE] + placement->part->curves.count;
    first[KW_SURFACE] = placement->first[KW_SURFACE] + placement->part->surfaces.count;
}

static void pass_object(const kw_scene *holder, size_t index, size_t first[2]) {
    const kw_scene *part = kwi_held_object(holder, index)->part;
    first[KW_CURVE] += (size_t)part->totals.curves;
    first[KW_SURFACE] += (size_t)part->totals.surfaces;
}

static void visit_under(const kw_placement *placement, kw_object_id *path, kw_placement_fn *visit,
                        void *user) {
    size_t first[2];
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
    if ((kind != KW_CURVE && kind != KW_SURFACE) || number >= kw_scene_placed_count(scene, kind)) {
        const kw_placement none = KW_PLACEMENT_INIT;
        KWI_WRITE_SIZED(placement, &none);
        return false;
    }
    kw_placement at = top_of(scene, path);
    size_t first[2];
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
