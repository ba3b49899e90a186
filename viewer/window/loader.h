/* Reads a file, as drawn, on a thread of its own. */
#ifndef KNOTWORK_VIEWER_WINDOW_LOADER_H
#define KNOTWORK_VIEWER_WINDOW_LOADER_H

#include "viewer/editor/editor.h"

typedef struct loaded {
    editor_file file; /* its scene is NULL if `error` has a failure */
    kw_error error;
    size_t warnings;
    char first_warning[512];
} loaded;

typedef struct loader loader;

/* The thread calls `on_warning` for each warning, and `wake` when it is done. Of `reading`, the
 * callbacks are not used. */
kw_status loader_start(const char *path, const kw_load_options *reading, kw_warning_fn *on_warning,
                       void (*wake)(void), loader **started, kw_error *error);

/* If the reading is over, hands over its result and releases the loader. */
bool loader_finish(loader *job, loaded *result);

/* Does not wait: the thread calls nothing more, and cleans up after itself. Accepts NULL. */
void loader_abandon(loader *job);

#endif
