/* The viewer without its window: it takes plain events, and says what to do and what to draw.
 *
 * Positions and sizes are in the framebuffer's pixels, from the window's top left corner. Events
 * are cheap, and the work of drawing waits for editor_compose, so a burst costs one frame. One
 * thread makes all calls. */
#ifndef KNOTWORK_VIEWER_EDITOR_EDITOR_H
#define KNOTWORK_VIEWER_EDITOR_EDITOR_H

#include <knotwork/io.h>

typedef struct editor editor;

/* With a path, it starts empty and asks for EDITOR_LOAD. With NULL, it has the built-in scene.
 * Call editor_resize before anything else. */
kw_status editor_create(const char *path, editor **made, kw_error *error);
void editor_destroy(editor *self);

/* ---- Events ---- */

enum {
    EDITOR_SHIFT = 1,
    EDITOR_CTRL = 2, /* Command on macOS */
    EDITOR_ALT = 4,
};

typedef enum editor_button {
    EDITOR_LEFT,
    EDITOR_MIDDLE,
    EDITOR_RIGHT,
} editor_button;

/* Any other key is the ASCII character that it types, such as '?' or '+', with letters in lower
 * case. Shift counts only with letters and with these. */
enum {
    EDITOR_KEY_ESCAPE = 256,
    EDITOR_KEY_ENTER,
    EDITOR_KEY_DELETE,
    EDITOR_KEY_BACKSPACE,
    EDITOR_KEY_LEFT,
    EDITOR_KEY_RIGHT,
    EDITOR_KEY_UP,
    EDITOR_KEY_DOWN,
    EDITOR_KEY_HOME,
    EDITOR_KEY_F1,
};

void editor_resize(editor *self, int width, int height, double pixel_ratio);
void editor_press(editor *self, editor_button button, double x, double y, unsigned modifiers);
void editor_move(editor *self, double x, double y, unsigned modifiers);
void editor_release(editor *self, editor_button button, double x, double y, unsigned modifiers);
void editor_leave(editor *self); /* the pointer has left the window */
/* Positive notches, away from the user, zoom in. They may be fractions. */
void editor_wheel(editor *self, double notches, double x, double y, unsigned modifiers);
void editor_key(editor *self, int key, unsigned modifiers);
void editor_close(editor *self); /* the window's close button */
void editor_drop(editor *self, const char *path);

/* The file at editor_path may have changed. The editor compares it with what it last read or
 * wrote, so a needless call, or one after its own save, does nothing. */
void editor_file_changed(editor *self);

/* The answers to EDITOR_LOAD. Only one load is asked for at a time. editor_loaded takes the scene
 * over, and is the only call that destroys the one before: destroy its kw_drawing first. Only a
 * file of KW_FORMAT_SCENE is ever saved over, so give KW_FORMAT_AUTO if some of it was left out. */
void editor_loaded(editor *self, kw_scene *scene, kw_format format_found);
void editor_load_failed(editor *self, const char *message);

/* ---- Messages ---- */

typedef enum editor_message_kind {
    EDITOR_NOTE,
    EDITOR_ERROR,
    EDITOR_QUESTION, /* the editor's own: its text names the keys that answer it */
} editor_message_kind;

/* Shows a copy of one line in the banner, until the next key or click. */
void editor_show_message(editor *self, editor_message_kind message_kind, const char *text);

/* ---- Requests ---- */

enum {
    EDITOR_REDRAW = 1,
    EDITOR_QUIT = 2,
    EDITOR_LOAD = 4,         /* start to load editor_load_path */
    EDITOR_VALIDATE = 8,     /* validate EDITOR_PASS_SCENE, and tell the result */
    EDITOR_SAVE_PNG = 16,    /* save the viewport as editor_png_path */
    EDITOR_PRINT_FLAGS = 32, /* print the flags of `render` for this view */
    EDITOR_TITLE = 64,       /* editor_title has changed, and maybe editor_path */
};

/* What has been asked since the last call, combined with |. */
unsigned editor_take_requests(editor *self);

/* These strings last until the next event. */
const char *editor_path(const editor *self); /* the file to watch, or NULL */
const char *editor_load_path(const editor *self);
const char *editor_title(editor *self);
const char *editor_png_path(editor *self); /* a name that no file has, or NULL if none was found */

/* ---- What to draw ---- */

typedef struct editor_rect {
    int x, y, width, height;
} editor_rect;

/* In drawing order. */
enum {
    EDITOR_PASS_SCENE,     /* the document; with its guides, if it has surfaces or objects */
    EDITOR_PASS_GUIDES,    /* otherwise, those of the curves that are not being edited */
    EDITOR_PASS_SELECTION, /* the halo of the selected curve */
    EDITOR_PASS_HANDLES,   /* the guides of the edited curve, handles and other marks */
    EDITOR_PASS_BASIS,     /* the basis functions, on the basis panel's background */
    EDITOR_PASS_COUNT
};

/* Draw `scene` with `view` and `options` into the viewport `rect`, unless it is not `visible`.
 * The scene's address changes only in editor_loaded, and only for EDITOR_PASS_SCENE, so one
 * kw_drawing a pass can be kept. */
typedef struct editor_pass {
    bool visible;
    const kw_scene *scene;
    editor_rect rect;
    kw_view view;
    kw_draw_options options;
} editor_pass;

typedef enum editor_align {
    EDITOR_ALIGN_LEFT,
    EDITOR_ALIGN_CENTER,
    EDITOR_ALIGN_RIGHT,
} editor_align;

/* One line of UTF-8, whose middle is at the height y. */
typedef struct editor_label {
    double x, y;
    editor_align align;
    kw_color color;
    char text[160];
} editor_label;

typedef struct editor_theme {
    kw_color background; /* of the viewport */
    kw_color panel;      /* of the basis panel, the status line, the banner and the help */
    kw_color rule, text, faint_text, accent, error;
    kw_color vertices; /* the GPU's */
} editor_theme;

typedef struct editor_status {
    const char *file; /* without its folder */
    bool unsaved, loading;
    bool has_cursor;
    double cursor[3];  /* on the surface there, or at the depth of the camera's centre */
    int cursor_digits; /* significant digits that tell one pixel from the next */
    const char *units; /* or NULL */
    double zoom;       /* 1 when the scene fits */
    double tolerance;  /* in pixels */
    size_t curves, segments, patches;
} editor_status;

typedef struct editor_frame {
    editor_pass passes[EDITOR_PASS_COUNT];
    kw_camera camera; /* of the viewport */
    unsigned guides;  /* the kw_guide toggles that are on */
    bool show_vertices, show_help;
    const editor_label *labels;
    size_t label_count;
    editor_rect status_rect; /* along the bottom: 24 times the pixel ratio high */
    editor_status status;
    const char *banner; /* or NULL */
    editor_message_kind banner_kind;
    editor_theme theme;
    double pixel_ratio;
} editor_frame;

/* Brings the passes up to date. The result lasts until the next event. */
const editor_frame *editor_compose(editor *self);

/* A row of the help overlay, from the table that binds the keys. Rows of a group are neighbours. */
typedef struct editor_help {
    const char *group, *input, *action;
} editor_help;

/* NULL past the last row. There are about 40. */
const editor_help *editor_help_row(size_t index);

#endif
