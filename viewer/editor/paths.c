#include "viewer/editor/paths.h"

#include <stdio.h>
#include <string.h>

enum {
    MAX_NAMES_TRIED = 100000 /* about a second of searching */
};

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool path_unused(const char *path, const char *extension, char unused[PATH_SIZE]) {
    const char *name = path_name(path), *dot = strrchr(name, '.');
    const int stem = (int)(dot && dot > name ? (size_t)(dot - path) : strlen(path));
    for (int number = 1; number < MAX_NAMES_TRIED; number++) {
        const int length =
            number == 1 ? snprintf(unused, PATH_SIZE, "%.*s.%s", stem, path, extension)
                        : snprintf(unused, PATH_SIZE, "%.*s-%d.%s", stem, path, number, extension);
        const name_state state = length < PATH_SIZE ? system_name_state(unused) : NAME_UNKNOWN;
        if (state != NAME_USED) {
            return state == NAME_UNUSED;
        }
    }
    return false;
}
