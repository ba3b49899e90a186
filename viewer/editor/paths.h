/* File names. */
#ifndef KNOTWORK_VIEWER_EDITOR_PATHS_H
#define KNOTWORK_VIEWER_EDITOR_PATHS_H

#include "viewer/system/system.h"

/* What follows the last slash. */
const char *path_name(const char *path);

/* The first of STEM.EXTENSION, STEM-2.EXTENSION and so on, beside `path`, that names nothing. */
bool path_unused(const char *path, const char *extension, char unused[PATH_SIZE]);

#endif
