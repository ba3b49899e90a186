/* Driving an editor as its window would. */
#ifndef KNOTWORK_TESTS_VIEWER_EDITOR_SUPPORT_H
#define KNOTWORK_TESTS_VIEWER_EDITOR_SUPPORT_H

#include "tests/support/support.h"

#include "viewer/editor/editor.h"

#include <knotwork/sections.h>

static inline editor_file file_at(const char *path) {
    editor_file file = {0};
    const kw_load_options options = {.size = sizeof options, .format_found = &file.format};
    assert_ok(kw_scene_load(path, &options, &file.scene, &last_error));
    return file;
}

static inline editor *editor_on(const char *path) {
    editor *e = NULL;
    assert_ok(editor_create(path, &e, &last_error));
    editor_resize(e, 900, 732, 1);
    editor_take_requests(e);
    editor_loaded(e, file_at(path));
    return e;
}

static inline editor *editor_on_text(const char *text, const char *path) {
    assert_ok(kw_file_save(text, strlen(text), path, &last_error));
    return editor_on(path);
}

static inline const editor_pass *scene_pass(editor *e) {
    return &editor_compose(e)->passes[EDITOR_PASS_SCENE];
}

static inline kw_curve_desc first_curve(editor *e) {
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_describe(kw_scene_curve(scene_pass(e)->scene, 0), &desc);
    return desc;
}

static inline bool unsaved(editor *e) {
    return editor_compose(e)->status.unsaved;
}

static inline const char *banner(editor *e) {
    const char *text = editor_compose(e)->banner;
    return text ? text : "";
}

static inline void type(editor *e, const char *keys) {
    for (; *keys; keys++) {
        editor_key(e, *keys == '\n' ? EDITOR_KEY_ENTER : *keys, 0);
    }
}

static inline void point_at(editor *e, const double point[3], double pixel[2]) {
    assert_true(kw_view_project(&scene_pass(e)->view, point, pixel));
    editor_move(e, pixel[0], pixel[1], 0);
}

static inline void drag_pixels(editor *e, editor_button button, const double from[2],
                               const double to[2]) {
    editor_press(e, button, from[0], from[1], 0);
    editor_move(e, (from[0] + to[0]) / 2, (from[1] + to[1]) / 2, 0);
    editor_compose(e);
    editor_release(e, button, to[0], to[1], 0);
}

static inline void drag(editor *e, const double from[3], const double to[3]) {
    double start[2], end[2];
    point_at(e, to, end);
    point_at(e, from, start);
    drag_pixels(e, EDITOR_LEFT, start, end);
}

static inline void click(editor *e, const double point[3]) {
    drag(e, point, point);
}

#define XY(x, y) DOUBLES(x, y, 0)

#endif
