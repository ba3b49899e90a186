#include "cli/tree/names.h"

#include "cli/arguments/suggest.h"
#include "cli/tree/tree.h"

#include <string.h>

enum {
    MAX_SUGGESTIONS = 3 /* with names cut to 200 bytes, they fit a kw_error */
};

const kw_scene *find_part(kw_scene *scene, const char *name) {
    const kw_scene *part = kw_scene_find_part(scene, name);
    for (size_t h = 0; !part && h < holder_count(scene); h++) {
        const kw_scene *holder = holder_at(scene, h);
        for (size_t i = 0; !part && i < kw_scene_object_count(holder); i++) {
            const kw_object object = object_at(holder, i);
            part = object.name && strcmp(object.name, name) == 0 ? object.part : NULL;
        }
    }
    return part;
}

/* `offered` ends with NULL. */
static void consider_new(suggestion *nearest, const char *name, const char *const *offered) {
    while (name && *offered && strcmp(*offered, name) != 0) {
        offered++;
    }
    if (name && !*offered) {
        suggest_candidate(nearest, name);
    }
}

static const char *next_nearest(const kw_scene *scene, const char *typed,
                                const char *const *offered) {
    suggestion nearest = {.typed = typed, .length = strlen(typed)};
    for (size_t h = 0; h < holder_count(scene); h++) {
        const kw_scene *holder = holder_at(scene, h);
        consider_new(&nearest, kw_part_name(holder), offered);
        for (size_t i = 0; i < kw_scene_object_count(holder); i++) {
            consider_new(&nearest, object_at(holder, i).name, offered);
        }
    }
    return nearest.best;
}

static void refuse_name(const kw_scene *scene, const char *name, const char *file,
                        kw_error *error) {
    const char *offered[MAX_SUGGESTIONS + 1] = {0};
    size_t count = 0;
    while (count < MAX_SUGGESTIONS && (offered[count] = next_nearest(scene, name, offered))) {
        count++;
    }
    char *end = error->message;
    const char *const limit = end + sizeof error->message;
    end += snprintf(end, (size_t)(limit - end), "%.200s: there is no part or object \"%.100s\"; %s",
                    file, name,
                    count                        ? "did you mean"
                    : kw_scene_part_count(scene) ? "'knotwork info --detail' lists them"
                                                 : "the file has none");
    for (size_t i = 0; i < count; i++) {
        end += snprintf(end, (size_t)(limit - end), " \"%.200s\"%s", offered[i],
                        i + 1 == count   ? "?"
                        : i + 2 == count ? " or"
                                         : ",");
    }
    make_printable(error->message);
    error->status = KW_ERROR_ARGUMENT;
}

bool has_all_names(kw_scene *scene, const name_list *names, const char *file, kw_error *error) {
    for (size_t i = 0; i < names->count; i++) {
        if (!find_part(scene, names->names[i])) {
            refuse_name(scene, names->names[i], file, error);
            return false;
        }
    }
    return true;
}
