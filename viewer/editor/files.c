/* Opening, reloading and saving, so that neither the edits nor a file is lost unasked. */
#include "viewer/editor/state.h"

#include <string.h>

static bool is_on_disk(const editor *self) {
    return self->file.path[0] && strcmp(self->file.path, "-") != 0;
}

const char *editor_path(const editor *self) {
    return is_on_disk(self) ? self->file.path : NULL;
}

const char *editor_load_path(const editor *self) {
    return self->file.load_path;
}

static const char *base_path(const editor *self) {
    return is_on_disk(self) ? self->file.path : "untitled";
}

const char *editor_png_path(editor *self) {
    return path_unused(base_path(self), "png", self->file.png_path) ? self->file.png_path : NULL;
}

void files_load(editor *self, const char *path) {
    file_state *file = &self->file;
    memmove(file->load_path, path, strlen(path) + 1);
    file->load_stamp =
        system_file_stamp(path); /* first, so that a write during the load is noticed */
    file->load_changes = self->doc.changes;
    file->loading = true;
    self->requests |= EDITOR_LOAD | EDITOR_REDRAW;
}

void files_open_wanted(editor *self) {
    if (!self->file.loading) {
        files_load(self, self->file.wanted);
        self->file.wanted[0] = '\0';
    }
}

static void request_open(editor *self, const char *path) {
    memmove(self->file.wanted, path, strlen(path) + 1);
    if (document_unsaved(&self->doc)) {
        question_ask(self, ASK_OPEN);
    } else {
        files_open_wanted(self);
    }
}

void editor_drop(editor *self, const char *path) {
    self->asking = ASK_NOTHING;
    editor_begin_input(self);
    sketch_finish(self, false);
    if (strlen(path) >= PATH_SIZE) {
        editor_say(self, EDITOR_ERROR, "The path is longer than %d bytes.", PATH_SIZE - 1);
    } else {
        request_open(self, path);
    }
}

void files_revert(editor *self) {
    if (is_on_disk(self)) {
        request_open(self, self->file.path);
    } else {
        editor_say(self, EDITOR_NOTE, "This scene has no file to reload.");
    }
}

static void tell_of_conflict(editor *self) {
    editor_say(self, EDITOR_ERROR,
               "%s has changed on disk. Your edits are kept; Ctrl+R reloads it.",
               editor_file_name(self));
}

void editor_file_changed(editor *self) {
    file_state *file = &self->file;
    if (!is_on_disk(self) || file->loading || self->asking != ASK_NOTHING) {
        return; /* the end of the load, or the answer, looks again */
    }
    const file_stamp now = system_file_stamp(file->path);
    if (file_stamps_match(&now, &file->seen)) {
        return;
    }
    file->seen = now;
    pointer_apply_motion(self);
    if (!now.exists) {
        editor_say(self, EDITOR_ERROR, "%s is no longer on disk.", editor_file_name(self));
    } else if (document_unsaved(&self->doc)) {
        tell_of_conflict(self);
    } else {
        files_load(self, file->path);
    }
}

static bool is_reloading(const editor *self) {
    return strcmp(self->file.load_path, self->file.path) == 0;
}

static void end_load(editor *self) {
    self->file.loading = false;
    self->requests |= EDITOR_REDRAW;
    if (is_reloading(self)) {
        self->file.seen = self->file.load_stamp;
    }
    if (self->file.wanted[0] && self->asking == ASK_NOTHING) {
        request_open(self, self->file.wanted);
    } else {
        editor_file_changed(self);
    }
}

void editor_loaded(editor *self, kw_scene *scene, kw_format format_found) {
    file_state *file = &self->file;
    const bool again = is_reloading(self) && file->ever_loaded;
    pointer_apply_motion(self);
    if (document_unsaved(&self->doc) && self->doc.changes != file->load_changes) {
        kw_scene_destroy(scene); /* there are edits that were made while it loaded */
        if (again) {
            tell_of_conflict(self);
        } else if (!file->wanted[0]) {
            memcpy(file->wanted, file->load_path, PATH_SIZE);
        }
        end_load(self);
        return;
    }
    editor_adopt(self, scene, again);
    memcpy(file->path, file->load_path, PATH_SIZE);
    file->known = file->load_stamp;
    file->is_scene_file = format_found == KW_FORMAT_SCENE && is_on_disk(self) && file->known.exists;
    file->ever_loaded = true;
    self->requests |= EDITOR_TITLE;
    if (again) {
        editor_say(self, EDITOR_NOTE, "Reloaded %s.", editor_file_name(self));
    } else if (self->asking == ASK_NOTHING) {
        self->banner[0] = '\0';
    }
    end_load(self);
}

void editor_load_failed(editor *self, const char *message) {
    editor_say(self, EDITOR_ERROR, "%s", message);
    end_load(self);
}

bool files_write(editor *self, bool as_copy) {
    file_state *file = &self->file;
    char path[PATH_SIZE];
    memcpy(path, file->path, PATH_SIZE);
    if (as_copy && !path_unused(base_path(self), "json", path)) {
        editor_say(self, EDITOR_ERROR, "Not saved: found no free name beside %s", base_path(self));
        return false;
    }
    const kw_save_options options = {.size = sizeof options, .format = KW_FORMAT_SCENE};
    if (!editor_check(self, kw_scene_save(self->doc.scene, path, &options, &self->error),
                      "Not saved")) {
        file->seen = system_file_stamp(file->path); /* so that no lesser news hides this */
        return false;
    }
    memcpy(file->path, path, PATH_SIZE);
    file->known = file->seen = system_file_stamp(path);
    file->is_scene_file = file->ever_loaded = true;
    document_mark_saved(&self->doc);
    self->requests |= EDITOR_TITLE;
    editor_say(self, EDITOR_NOTE, "Saved %s", path);
    return true;
}

bool files_save(editor *self) {
    if (self->file.loading && !document_unsaved(&self->doc)) {
        editor_say(self, EDITOR_NOTE, "Not saved: a file is still loading.");
        return false;
    }
    const file_stamp now = system_file_stamp(self->file.path);
    if (self->file.is_scene_file && now.exists && !file_stamps_match(&now, &self->file.known)) {
        self->file.seen = now;
        question_ask(self, ASK_OVERWRITE);
        return false;
    }
    return files_write(self, !self->file.is_scene_file);
}
