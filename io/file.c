#include "io/file.h"

#include <knotwork/io.h>

#include <string.h>

const char *kwi_input_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

kw_status kwi_check_path(const char *path, kw_error *error) {
    return path && *path ? KW_OK : KWI_FAIL(error, KW_ERROR_FILE, "the file's name is empty");
}

kw_status kw_file_save(const void *bytes, size_t size, const char *path, kw_error *error) {
    KWI_TRY(kwi_check_path(path, error));
    return kwi_in_file(kwi_system_write(path, bytes, size, error),
                       strcmp(path, "-") == 0 ? "standard output" : path, error);
}

void kwi_resolve_path(const char *file, const char *path, kwi_buffer *absolute) {
    kwi_system_path folder;
    if (!kwi_system_is_absolute(path)) {
        const bool found =
            kwi_system_folder_of(file, &folder) || kwi_system_folder_of(".", &folder);
        kwi_buffer_add_text(absolute, found ? folder.text : "./");
    }
    kwi_buffer_add_text(absolute, path);
    const char *name = absolute->failed ? NULL : kwi_system_file_name(absolute->bytes);
    const kwi_file_kind kind = name ? kwi_system_file_kind(absolute->bytes, false) : KWI_NO_FILE;
    /* Resolves any ".." among the folders. */
    if (name && kind != KWI_NO_FILE && kind != KWI_SYMBOLIC_LINK &&
        kwi_system_folder_of(absolute->bytes, &folder)) {
        kwi_buffer resolved = {0};
        kwi_buffer_print(&resolved, "%s%s", folder.text, name);
        kwi_buffer_free(absolute);
        *absolute = resolved;
    }
}
