#include "cli/modules.h"

#include <stdlib.h>
#include <string.h>

/* The folder's name is the first `length` bytes of `folder`. */
static bool folder_has(const char *folder, size_t length, const char *subfolder, const char *name,
                       char path[PATH_SIZE]) {
    return snprintf(path, PATH_SIZE, "%.*s/%s/%s", (int)length, folder, subfolder, name) <
               PATH_SIZE &&
           system_file_info(path).exists;
}

bool find_module(const char *name, const char *installed_folder, char path[PATH_SIZE]) {
    const char *list = getenv("KNOTWORK_MODULE_PATH");
    while (list && *(list += strspn(list, system_path_list_separator))) {
        const size_t length = strcspn(list, system_path_list_separator);
        if (folder_has(list, length, ".", name, path)) {
            return true;
        }
        list += length;
    }
    char command[PATH_SIZE];
    if (!system_command_path(command)) {
        return false;
    }
    const size_t length = (size_t)(system_file_name(command) - command) - 1;
    return folder_has(command, length, ".", name, path) ||
           folder_has(command, length, installed_folder, name, path);
}
