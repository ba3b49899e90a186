/* Reading the files that the editor asks for, and watching the one that it has open. */
#include "viewer/editor/paths.h"
#include "viewer/editor/preset.h"
#include "viewer/window/session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The flags describe the file that was given, not another that was opened or saved since. */
static bool loads_given_file(const session *self) {
    return self->request->path && strcmp(editor_load_path(self->editing), self->request->path) == 0;
}

static void apply_filter(const viewer_request *request, loaded *result) {
    editor_file *file = &result->file;
    file->is_partial = request->leaves_out || request->reading.layer_count > 0;
    if (request->filter(request->user, request->path, &file->scene, &result->error) != KW_OK) {
        kw_scene_destroy(file->scene);
        file->scene = NULL;
    }
}

kw_status session_finish_load(session *self, kw_error *error) {
    loaded result;
    if (!self->loading || !loader_finish(self->loading, &result)) {
        return KW_OK;
    }
    self->loading = NULL;
    if (result.file.scene && loads_given_file(self)) {
        apply_filter(self->request, &result);
    }
    if (!result.file.scene) {
        free(result.file.sheets);
        editor_load_failed(self->editing, result.error.message);
        *error = result.error;
        return self->has_first_scene ? KW_OK : error->status;
    }
    /* A warning starts with the path, of which the name is enough here. */
    const char *path = editor_load_path(self->editing), *warning = result.first_warning;
    warning += strncmp(warning, path, strlen(path)) == 0 ? path_name(path) - path : 0;
    editor_loaded(self->editing, result.file);
    if (result.warnings == 1) {
        show_message(self->editing, EDITOR_NOTE, "Warning: %s", warning);
    } else if (result.warnings > 1) {
        show_message(self->editing, EDITOR_NOTE, "Warning: %s (and %zu more on standard error)",
                     warning, result.warnings - 1);
    }
    const bool is_first = !self->has_first_scene;
    self->has_first_scene = true;
    return is_first ? editor_preset(self->editing, self->request, error) : KW_OK;
}

void session_start_load(session *self) {
    kw_error error;
    kw_load_options reading = loads_given_file(self)
                                  ? self->request->reading
                                  : (kw_load_options){.font = self->request->reading.font};
    if (editor_load_sheet(self->editing)) {
        reading.layout = editor_load_sheet(self->editing);
    }
    if (loader_start(editor_load_path(self->editing), &reading, self->request->on_warning,
                     display_wake, &self->loading, &error) != KW_OK) {
        editor_load_failed(self->editing, error.message);
    }
}

void session_follow_file(session *self) {
    display_set_title(&self->screen, editor_title(self->editing));
    const char *path = editor_path(self->editing);
    if (!path || strcmp(path, self->watched) == 0) {
        return;
    }
    snprintf(self->watched, sizeof self->watched, "%s", path);
    system_watch_stop(self->watcher);
    kw_error error;
    if (system_watch_start(path, display_wake, &self->watcher, &error) != KW_OK) {
        show_message(self->editing, EDITOR_ERROR, "%s", error.message);
    }
}
