#include "viewer/editor/paths.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_NAMES_TRIED = 100000 /* about a second of searching */
};

const char *path_name(const char *path) {
    const char *name = path;
    for (const char *at = path; *at; at++) {
        name = strchr(PATH_SEPARATORS, *at) ? at + 1 : name;
    }
    return name;
}

const char *path_extension(const char *path) {
    const char *name = path_name(path), *dot = strrchr(name, '.');
    return dot && dot > name ? dot + 1 : "";
}

bool path_has_extension(const char *path, const char *lower_case) {
    const char *given = path_extension(path);
    while (*given && tolower((unsigned char)*given) == *lower_case) {
        given++;
        lower_case++;
    }
    return !*given && !*lower_case;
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
