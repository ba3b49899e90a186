/* File names. */
#ifndef KNOTWORK_VIEWER_EDITOR_PATHS_H
#define KNOTWORK_VIEWER_EDITOR_PATHS_H

#include "viewer/system/system.h"

/* What follows the last separator. */
const char *path_name(const char *path);

/* What follows the last dot of its name, or "". */
const char *path_extension(const char *path);
bool path_has_extension(const char *path, const char *lower_case);

/* The first of STEM.EXTENSION, STEM-2.EXTENSION and so on, beside `path`, that names nothing. */
bool path_unused(const char *path, const char *extension, char unused[PATH_SIZE]);

#endif
