/* Paths, as callers and files give them, and as messages name them. */
#ifndef KNOTWORK_IO_FILE_H
#define KNOTWORK_IO_FILE_H

#include "io/system/system.h"

/* What messages call the file at `path`. */
const char *kwi_input_name(const char *path);

/* Refuses NULL and "". */
kw_status kwi_check_path(const char *path, kw_error *error);

/* Passes `status` on, and if it is a failure puts the file's name before the message. */
static inline kw_status kwi_in_file(kw_status status, const char *name, kw_error *error) {
    if (status != KW_OK) {
        kwi_error_prefix(error, "%s", name);
    }
    return status;
}

/* Adds the absolute form of a `path` that `file` names. It starts at that file's folder, or for a
 * stream at the working folder. */
void kwi_resolve_path(const char *file, const char *path, kwi_buffer *absolute);

#endif
