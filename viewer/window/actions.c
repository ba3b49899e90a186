#include "viewer/window/actions.h"

#include <stdarg.h>
#include <stdio.h>

void show_message(editor *target, editor_message_kind message_kind, const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    editor_show_message(target, message_kind, text);
}

void validate_view(editor *target, compositor *output) {
    kw_report report = KW_REPORT_INIT;
    kw_error error;
    if (compositor_validate(output, editor_compose(target), &report, &error) != KW_OK) {
        show_message(target, EDITOR_ERROR, "Cannot validate: %s", error.message);
        return;
    }
    char missing[64] = "";
    if (report.samples_missing > 0) {
        snprintf(missing, sizeof missing, ", and miss %zu visible samples", report.samples_missing);
    }
    show_message(
        target, report.passed ? EDITOR_NOTE : EDITOR_ERROR,
        "Validation %s. %zu vertices are within %.2g px of de Boor (%g allowed). Chords are within "
        "%.2g px of the true shape (%g allowed)%s. %zu pixels differ from the reference.",
        report.passed ? "passed" : "FAILED", report.vertices, report.max_point_error,
        KW_VERTEX_TOLERANCE, report.max_chord_error, report.chord_tolerance, missing,
        report.pixels_differing);
}

void save_png(editor *target, compositor *output) {
    const char *path = editor_png_path(target);
    kw_error error;
    if (compositor_save(output, editor_compose(target), path, &error) == KW_OK) {
        show_message(target, EDITOR_NOTE, "Saved the picture as %s", path);
    } else {
        show_message(target, EDITOR_ERROR, "%s", error.message);
    }
}

void print_flags(editor *target, const viewer_request *request) {
    const editor_frame *frame = editor_compose(target);
    const editor_pass *pass = &frame->passes[EDITOR_PASS_SCENE];
    request->print_view(pass->scene, &frame->camera, &pass->options, frame->guides);
    show_message(target, EDITOR_NOTE,
                 "The flags of “knotwork render” for this view are on standard output.");
}
