#include "cli/tree/spline_list.h"

outcome spline_list_open(const kw_scene *scene, spline_list *list) {
    *list = (spline_list){scene, scene, NULL};
    if (kw_scene_part_count(scene) == 0) {
        return DONE;
    }
    kw_scene *copy = NULL;
    kw_error error;
    kw_status status = kw_scene_copy(scene, &copy, &error);
    for (size_t h = 0; status == KW_OK && h < holder_count(copy); h++) {
        const kw_scene *holder = holder_at(copy, h);
        for (size_t i = 0; status == KW_OK && i < kw_scene_object_count(holder); i++) {
            kw_object object = object_at(holder, i);
            object.hidden = false;
            status = kw_scene_set_object(copy, kw_scene_object_id(holder, i), &object, &error);
        }
    }
    status = status == KW_OK ? kw_scene_flatten(copy, &list->copy, &error) : status;
    list->splines = list->copy;
    kw_scene_destroy(copy);
    return check(status, &error);
}

void spline_list_close(spline_list *list) {
    kw_scene_destroy(list->copy);
}

bool is_hidden(const spline_list *list, kw_spline_kind kind, size_t number) {
    return list->copy && placement_of(list->tree, kind, number).hidden;
}
