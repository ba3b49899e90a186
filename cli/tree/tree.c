#include "cli/tree/tree.h"

#include <knotwork/fills.h>

#include <assert.h>
#include <string.h>

size_t holder_count(const kw_scene *scene) {
    return 1 + kw_scene_part_count(scene);
}

const kw_scene *holder_at(const kw_scene *scene, size_t index) {
    assert(index < holder_count(scene));
    return index == 0 ? scene : kw_scene_part(scene, index - 1);
}

kw_scene *mutable_holder_at(kw_scene *scene, size_t index) {
    return index == 0 ? scene : kw_scene_find_part(scene, kw_part_name(holder_at(scene, index)));
}

size_t own_spline_count(const kw_scene *holder, kw_spline_kind kind) {
    return kind == KW_CURVE     ? kw_scene_curve_count(holder)
           : kind == KW_SURFACE ? kw_scene_surface_count(holder)
                                : kw_scene_fill_count(holder);
}

void remove_own_splines(kw_scene *holder, kw_spline_kind kind) {
    for (size_t i = own_spline_count(holder, kind); i-- > 0;) {
        (kind == KW_CURVE     ? kw_scene_remove_curve
         : kind == KW_SURFACE ? kw_scene_remove_surface
                              : kw_scene_remove_fill)(holder, i, NULL);
    }
}

kw_object object_at(const kw_scene *holder, size_t index) {
    assert(index < kw_scene_object_count(holder));
    kw_object object = KW_OBJECT_INIT;
    kw_scene_object(holder, kw_scene_object_id(holder, index), &object);
    return object;
}

kw_status add_part_named_like(kw_scene *scene, const char *wanted, kw_scene **part,
                              kw_error *error) {
    char name[256];
    size_t length = strnlen(wanted, sizeof name - 32); /* leaves room for the number */
    while (((unsigned char)wanted[length] & 0xc0) == 0x80) {
        length--; /* to the start of a UTF-8 character */
    }
    snprintf(name, sizeof name, "%.*s", (int)length, wanted);
    for (size_t number = 2; kw_scene_find_part(scene, name); number++) {
        snprintf(name + length, sizeof name - length, " (%zu)", number);
    }
    return kw_scene_add_part(scene, name, part, error);
}

static bool find_visible_spline(void *user, const kw_placement *placement) {
    bool *found = user;
    *found |= !placement->hidden &&
              (kw_scene_curve_count(placement->part) || kw_scene_surface_count(placement->part) ||
               kw_scene_fill_count(placement->part));
    return !*found && !placement->hidden;
}

bool has_visible_spline(const kw_scene *scene) {
    bool found = false;
    kw_scene_visit(scene, find_visible_spline, &found);
    return found;
}

kw_placement placement_of(const kw_scene *scene, kw_spline_kind kind, size_t number) {
    kw_placement placement = KW_PLACEMENT_INIT;
    return kw_scene_locate(scene, kind, number, &placement, NULL) ? placement : (kw_placement){0};
}

/* Of object `level` of a placement's path, among those of its holder. */
static size_t index_in_holder(const kw_scene *scene, const kw_object_id *path, size_t level) {
    kw_object outer = KW_OBJECT_INIT;
    const kw_scene *holder =
        level > 0 && kw_scene_object(scene, path[level - 1], &outer) ? outer.part : scene;
    size_t index = 0;
    while (index < kw_scene_object_count(holder) &&
           kw_scene_object_id(holder, index) != path[level]) {
        index++;
    }
    return index;
}

/* Writes from the end, so that the innermost names are the ones that fit. */
void format_object_path(const kw_scene *scene, kw_spline_kind kind, size_t number,
                        char text[OBJECT_PATH_SIZE]) {
    kw_placement placement = KW_PLACEMENT_INIT;
    kw_object_id path[KW_MAX_PART_DEPTH];
    const size_t depth =
        kw_scene_locate(scene, kind, number, &placement, path) ? placement.depth : 0;
    size_t start = OBJECT_PATH_SIZE - 1;
    text[start] = '\0';
    for (size_t i = depth; i-- > 0;) {
        kw_object object = KW_OBJECT_INIT;
        kw_scene_object(scene, path[i], &object);
        char id[24] = "", name[OBJECT_PATH_SIZE];
        if (!object.name) {
            snprintf(id, sizeof id, "#%zu", index_in_holder(scene, path, i));
        }
        const size_t length = (size_t)snprintf(
            name, sizeof name, "%.*s%s%s", OBJECT_PATH_SIZE / 2,
            object.name ? object.name : kw_part_name(object.part), id, i + 1 < depth ? " / " : "");
        if (length > start) {
            break;
        }
        start -= length;
        memcpy(text + start, name, length);
    }
    memmove(text, text + start, OBJECT_PATH_SIZE - start);
}

outcome flatten_in_place(kw_scene **scene) {
    if (kw_scene_part_count(*scene) > 0) {
        kw_scene *flat = NULL;
        kw_error error;
        TRY(check(kw_scene_flatten(*scene, &flat, &error), &error));
        kw_scene_destroy(*scene);
        *scene = flat;
    }
    return DONE;
}
