/* Export: the view as a picture, or what is not hidden as geometry. */
#include "viewer/editor/state.h"

#include <knotwork/guides.h>

#include <string.h>

typedef struct warnings {
    size_t count;
    char first[400];
} warnings;

static void note_warning(void *user, const char *message) {
    warnings *seen = user;
    if (seen->count++ == 0) {
        snprintf(seen->first, sizeof seen->first, "%s", message);
    }
}

static bool is_picture(kw_format format) {
    return format == KW_FORMAT_SVG || format == KW_FORMAT_PDF;
}

static kw_status write_shown(editor *self, const kw_save_options *options) {
    const char *path = self->file.export_path;
    const bool picture = is_picture(options->format);
    const display_colors colors = compose_colors(self);
    const kw_draw_options drawing = compose_draw_options(self);
    display_copy shown;
    TRY_STATUS(
        document_extract(&self->doc, NO_INDEX, picture ? &colors : NULL, &shown, &self->error));
    kw_status status =
        picture ? kw_scene_add_guides(shown.scene, shown.scene, self->guides, &self->error)
                : kw_scene_set_camera(shown.scene, &self->nav.camera, &self->error);
    if (status == KW_OK) {
        status = picture ? kw_picture_save(shown.scene, &self->nav.camera, &drawing, path, options,
                                           &self->error)
                         : kw_scene_save(shown.scene, path, options, &self->error);
    }
    display_copy_free(&shown);
    return status;
}

void export_write(editor *self) {
    const char *path = self->file.export_path;
    warnings seen = {0};
    kw_save_options options = {.size = sizeof options, .on_warning = note_warning, .user = &seen};
    if (path_has_extension(path, "png")) {
        self->requests |= EDITOR_SAVE_PNG;
        return;
    }
    kw_status status = kw_format_parse(path_extension(path), &options.format, &self->error);
    options.mesh = options.format == KW_FORMAT_OBJ && self->doc.patches > 0;
    status = status == KW_OK ? write_shown(self, &options) : status;
    if (editor_check(self, status, "Not exported")) {
        editor_say(self, EDITOR_NOTE, "Exported %s%s%s%s", path, seen.count ? ". Warning: " : "",
                   seen.first, seen.count > 1 ? " (and more)" : "");
    }
}

void editor_export(editor *self, const char *path) {
    self->asking = ASK_NOTHING;
    editor_begin_input(self);
    const file_stamp target = system_file_stamp(path), source = system_file_stamp(self->file.path);
    if (strlen(path) >= PATH_SIZE) {
        editor_say(self, EDITOR_ERROR, "The path is longer than %d bytes.", PATH_SIZE - 1);
    } else if (!*path_extension(path)) {
        editor_say(self, EDITOR_ERROR, "Not exported: %s has no extension to tell its format.",
                   path);
    } else if (target.exists && file_stamps_match(&target, &source)) {
        editor_say(self, EDITOR_ERROR, "Not exported: %s is the file that is open.", path);
    } else {
        snprintf(self->file.export_path, PATH_SIZE, "%s", path);
        if (system_name_state(path) == NAME_USED) {
            question_ask(self, ASK_REPLACE);
        } else {
            export_write(self);
        }
    }
}

void export_snapshot(editor *self) {
    if (path_unused(files_base_path(self), "png", self->file.export_path)) {
        export_write(self);
    } else {
        editor_say(self, EDITOR_ERROR, "Cannot find a free name for the picture.");
    }
}

const char *editor_png_path(const editor *self) {
    return self->file.export_path;
}
