/* Opening, reloading and saving, so that neither the edits nor a file is lost unasked. */
#include "viewer/editor/state.h"

#include <stdlib.h>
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

const char *files_base_path(const editor *self) {
    return is_on_disk(self) ? self->file.path : "untitled";
}

const char *editor_load_sheet(const editor *self) {
    return self->file.load_sheet[0] ? self->file.load_sheet : NULL;
}

void files_load(editor *self, const char *path, const char *sheet) {
    file_state *file = &self->file;
    memmove(file->load_path, path, strlen(path) + 1);
    memmove(file->load_sheet, sheet, strlen(sheet) + 1);
    file->load_stamp =
        system_file_stamp(path); /* first, so that a write during the load is noticed */
    file->load_changes = self->doc.changes;
    file->loading = true;
    self->requests |= EDITOR_LOAD | EDITOR_REDRAW;
}

void files_open_wanted(editor *self) {
    if (!self->file.loading) {
        files_load(self, self->file.wanted, self->file.wanted_sheet);
        self->file.wanted[0] = '\0';
    }
}

static void request_open(editor *self, const char *path, const char *sheet) {
    memmove(self->file.wanted_sheet, sheet, strlen(sheet) + 1);
    memmove(self->file.wanted, path, strlen(path) + 1);
    if (document_unsaved(&self->doc)) {
        question_ask(self, ASK_OPEN);
    } else {
        files_open_wanted(self);
    }
}

void files_open_sheet(editor *self, const char *sheet) {
    sketch_finish(self, false);
    request_open(self, self->file.path, sheet);
}

void editor_open(editor *self, const char *path) {
    self->asking = ASK_NOTHING;
    editor_begin_input(self);
    sketch_finish(self, false);
    if (strlen(path) >= PATH_SIZE) {
        editor_say(self, EDITOR_ERROR, "The path is longer than %d bytes.", PATH_SIZE - 1);
    } else {
        request_open(self, path, "");
    }
}

void files_revert(editor *self) {
    if (is_on_disk(self)) {
        request_open(self, self->file.path, self->file.sheet);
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
        files_load(self, file->path, file->sheet);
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
        request_open(self, self->file.wanted, self->file.wanted_sheet);
    } else {
        editor_file_changed(self);
    }
}

void editor_loaded(editor *self, editor_file loaded) {
    file_state *file = &self->file;
    const bool same_file = is_reloading(self) && file->ever_loaded;
    const bool again = same_file && strcmp(file->sheet, file->load_sheet) == 0;
    pointer_apply_motion(self);
    if (document_unsaved(&self->doc) && self->doc.changes != file->load_changes) {
        kw_scene_destroy(loaded.scene); /* there are edits that were made while it loaded */
        free(loaded.sheets);
        if (again) {
            tell_of_conflict(self);
        } else if (!file->wanted[0]) {
            memcpy(file->wanted, file->load_path, PATH_SIZE);
            memcpy(file->wanted_sheet, file->load_sheet, sizeof file->sheet);
        }
        end_load(self);
        return;
    }
    free(file->sheets);
    file->sheets = loaded.sheets;
    file->sheet_count = loaded.sheet_count;
    file->format = loaded.format;
    editor_adopt(self, loaded.scene, again, same_file);
    memcpy(file->sheet, file->load_sheet, sizeof file->sheet);
    memcpy(file->path, file->load_path, PATH_SIZE);
    file->known = file->load_stamp;
    file->is_scene_file = loaded.format == KW_FORMAT_SCENE && !loaded.is_partial &&
                          is_on_disk(self) && file->known.exists;
    file->ever_loaded = true;
    self->requests |= EDITOR_TITLE;
    if (again) {
        editor_say(self, EDITOR_NOTE, "Reloaded %s.", editor_file_name(self));
    } else if (self->doc.segments + self->doc.patches +
                   kw_scene_placed_count(loaded.scene, KW_FILL) ==
               0) {
        editor_say(self, EDITOR_NOTE, "%s has nothing to draw.",
                   file->sheet[0] ? file->sheet : editor_file_name(self));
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
    if (as_copy && !path_unused(files_base_path(self), "json", path)) {
        editor_say(self, EDITOR_ERROR, "Not saved: found no free name beside %s",
                   files_base_path(self));
        return false;
    }
    if (!editor_check(self, document_save(&self->doc, path, &self->error), "Not saved")) {
        file->seen = system_file_stamp(file->path); /* so that no lesser news hides this */
        return false;
    }
    memcpy(file->path, path, PATH_SIZE);
    file->known = file->seen = system_file_stamp(path);
    file->is_scene_file = file->ever_loaded = true;
    if (file->sheet_count > 0) { /* they are the other file's */
        file->sheet_count = 0;
        file->sheet[0] = '\0';
        tree_rebuild(self, true);
    }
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
