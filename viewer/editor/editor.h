/* The viewer without its window: it takes plain events, and says what to do and what to draw.
 *
 * Positions are in the framebuffer's pixels, from the viewport's top left corner. Events
 * are cheap, and the work of drawing waits for editor_compose, so a burst costs one frame. One
 * thread makes all calls. */
#ifndef KNOTWORK_VIEWER_EDITOR_EDITOR_H
#define KNOTWORK_VIEWER_EDITOR_EDITOR_H

#include <knotwork/io.h>

KW_BEGIN_DECLS

#define NO_INDEX SIZE_MAX

typedef struct editor editor;

/* With a path, it starts empty and asks for EDITOR_LOAD. With NULL, it has the built-in scene.
 * Call editor_resize before anything else. */
kw_status editor_create(const char *path, editor **made, kw_error *error);
void editor_destroy(editor *self);

/* `release` is called before a scene that a pass has shown is destroyed, to end what draws it. */
typedef void editor_release_fn(void *user, const kw_scene *scene);
void editor_on_release(editor *self, editor_release_fn *release, void *user);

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
 * case. */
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
    EDITOR_KEY_TAB,
};

/* The room for the tree and the viewport beside it. */
void editor_resize(editor *self, int width, int height, double pixel_ratio);
void editor_press(editor *self, editor_button button, double x, double y, unsigned modifiers);
void editor_move(editor *self, double x, double y, unsigned modifiers);
void editor_release(editor *self, editor_button button, double x, double y, unsigned modifiers);
void editor_leave(editor *self); /* the pointer has left the viewport, or is over a panel */
/* Positive notches, away from the user, zoom in. They may be fractions. */
void editor_wheel(editor *self, double notches, double x, double y, unsigned modifiers);
void editor_key(editor *self, int key, unsigned modifiers);
void editor_close(editor *self); /* the window's close button */
void editor_open(editor *self, const char *path);
void editor_export(editor *self, const char *path); /* in the format of its extension */

/* Whether a drag is under way, which then wants the pointer wherever that goes. */
bool editor_is_dragging(const editor *self);

/* The file at editor_path may have changed. The editor compares it with what it last read or
 * wrote, so a needless call, or one after its own save, does nothing. */
void editor_file_changed(editor *self);

enum {
    EDITOR_SHEET_NAME_SIZE = 1024 /* DXF allows 255 characters */
};

typedef struct editor_sheet {
    char name[EDITOR_SHEET_NAME_SIZE];
    bool is_read;
} editor_sheet;

typedef struct editor_file {
    kw_scene *scene;
    kw_format format;
    bool is_partial;      /* some of it was left out, so it must not be saved over */
    editor_sheet *sheets; /* from malloc, or NULL */
    size_t sheet_count;
} editor_file;

/* The answers to EDITOR_LOAD. Only one load is asked for at a time. editor_loaded takes the scene
 * and the sheets over. */
void editor_loaded(editor *self, editor_file file);
void editor_load_failed(editor *self, const char *message);

/* ---- Messages ---- */

typedef enum editor_message_kind {
    EDITOR_NOTE,
    EDITOR_ERROR,
    EDITOR_QUESTION, /* the editor's own, with editor_frame.choices */
} editor_message_kind;

/* Shows a copy of one line in the banner, until the next key or click. */
void editor_show_message(editor *self, editor_message_kind message_kind, const char *text);

/* ---- Requests ---- */

enum {
    EDITOR_REDRAW = 1,
    EDITOR_QUIT = 2,
    EDITOR_LOAD = 4,            /* start to load editor_load_path */
    EDITOR_VALIDATE = 8,        /* validate EDITOR_PASS_SCENE, and tell the result */
    EDITOR_SAVE_PNG = 16,       /* save the viewport as editor_png_path */
    EDITOR_PRINT_FLAGS = 32,    /* print the flags of `render` for this view */
    EDITOR_TITLE = 64,          /* editor_title has changed, and maybe editor_path */
    EDITOR_CHOOSE_OPEN = 128,   /* let the user choose a path for editor_open */
    EDITOR_CHOOSE_EXPORT = 256, /* or one for editor_export */
    EDITOR_FOCUS_SEARCH = 512,  /* give the keys to the tree's search box */
    EDITOR_COPY = 1024,         /* put editor_measurement_text on the clipboard */
};

/* What has been asked since the last call, combined with |. */
unsigned editor_take_requests(editor *self);

/* These strings last until the next event. */
const char *editor_path(const editor *self); /* the file to watch, or NULL */
const char *editor_load_path(const editor *self);
const char *editor_load_sheet(const editor *self); /* or NULL for the default */
const char *editor_title(editor *self);
const char *editor_png_path(const editor *self);
const char *editor_measurement_text(editor *self);

/* ---- Commands ---- */

/* A row of the table that binds the keys. Rows of one menu are neighbours. */
typedef struct editor_command {
    const char *menu;
    const char *label, *keys; /* NULL for a row that the one before it speaks for */
    const char *tool;         /* its name in the toolbar, or NULL */
    bool starts_group;
    bool keys_only; /* it is for the help and not the menu, since it works at the cursor */
    bool checked, enabled;
} editor_command;

size_t editor_command_count(void);
editor_command editor_describe_command(const editor *self, size_t index);
void editor_run_command(editor *self, size_t index);

/* ---- The tree ---- */

typedef enum editor_row_kind {
    EDITOR_ROW_HEADING,
    EDITOR_ROW_SHEET,
    EDITOR_ROW_OBJECT,
    EDITOR_ROW_GROUP, /* a layer, or the splines of one name */
} editor_row_kind;

typedef struct editor_row {
    size_t node; /* stays the same while rows come and go */
    editor_row_kind kind;
    const char *name;
    const char *part; /* of an object, or NULL */
    int depth;        /* 0 for a heading */
    bool has_children, open;
    bool hidden, ghost;
    bool faint; /* it is either of those, or is under something that is */
    bool selected, hovered;
    kw_color color;
} editor_row;

typedef enum editor_tree_action {
    EDITOR_TREE_SELECT, /* on a sheet, this opens it */
    EDITOR_TREE_ZOOM,
    /* Each of these undoes itself. */
    EDITOR_TREE_OPEN,
    EDITOR_TREE_HIDE,
    EDITOR_TREE_GHOST,
    EDITOR_TREE_ISOLATE,
    EDITOR_TREE_GHOST_OTHERS,
} editor_tree_action;

/* One of the rows that editor_frame.tree counts. */
editor_row editor_tree_row(const editor *self, size_t row);
void editor_tree_act(editor *self, size_t node, editor_tree_action action);
void editor_tree_hover(editor *self, size_t node); /* or NO_INDEX */
void editor_tree_search(editor *self, const char *words);
void editor_set_tree_width(editor *self, int width);
int editor_tree_width(const editor *self); /* 0 if it is hidden */

typedef struct editor_tree {
    size_t row_count;
    uint64_t reveals; /* rises when the row `revealed` is to be scrolled into view */
    size_t revealed;
} editor_tree;

/* ---- The tools ---- */

enum {
    EDITOR_AXIS_VIEW = 3 /* after x, y and z: facing the eye, or at any other slant */
};

typedef enum editor_section_action {
    EDITOR_SECTION_AIM,    /* at the axis `value` */
    EDITOR_SECTION_MOVE,   /* to the position `value` */
    EDITOR_SECTION_CHOOSE, /* the plane `value` */
    EDITOR_SECTION_FLIP,
    EDITOR_SECTION_ADD,
    EDITOR_SECTION_REMOVE,
} editor_section_action;

void editor_section_act(editor *self, editor_section_action action, double value);

typedef struct editor_section {
    size_t count; /* of planes; 0 if the tool is off */
    size_t active;
    int axis;                   /* of the active one */
    double position, low, high; /* along that, and the scene's ends */
} editor_section;

/* A heading has no value. Its colour is that of its feature in the picture, or clear. */
typedef struct editor_readout_row {
    const char *label;
    char value[112];
    kw_color color;
} editor_readout_row;

typedef struct editor_readout {
    bool visible;
    const editor_readout_row *rows;
    size_t row_count;
    const char *hint; /* what to do next */
} editor_readout;

typedef struct editor_tip {
    double x, y;
    double nearness; /* from -1 if it points away from the eye, to 1 */
    int axis;
    bool positive, hovered;
} editor_tip;

typedef struct editor_triad {
    bool visible;
    double x, y, tip_radius;
    editor_tip tips[6]; /* from back to front */
} editor_triad;

/* ---- What to draw ---- */

typedef struct editor_rect {
    int x, y, width, height;
} editor_rect;

/* In drawing order. */
enum {
    EDITOR_PASS_SCENE,     /* the document; with its guides, if it has surfaces or objects */
    EDITOR_PASS_GUIDES,    /* otherwise, those of the curves that are not being edited */
    EDITOR_PASS_SELECTION, /* the halo of the selected curve */
    EDITOR_PASS_HOVER,     /* the outline of the spline under the pointer */
    EDITOR_PASS_MEASURE,   /* the edges and faces that are measured, cut as the scene is */
    EDITOR_PASS_HANDLES,   /* the guides of the edited curve, handles and other marks */
    EDITOR_PASS_BASIS,     /* the basis functions, on a panel over the viewport's foot */
    EDITOR_PASS_COUNT
};

/* Draw `scene` with `view` and `options` into the viewport `rect`, unless it is not `visible`.
 * What draws a scene can be kept until editor_on_release says that it goes. */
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
    EDITOR_ALIGN_TAG, /* centred, on a plate of its own */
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
    kw_color panel;      /* of every panel */
    kw_color rule, text, faint_text, accent, error;
    kw_color vertices; /* the renderer's */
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

/* An answer to the banner's question. */
typedef struct editor_choice {
    const char *label, *keys; /* NULL after the last */
    int key;                  /* for editor_key */
} editor_choice;

typedef struct editor_frame {
    editor_pass passes[EDITOR_PASS_COUNT];
    kw_camera camera; /* of the viewport */
    unsigned guides;  /* the kw_guide toggles that are on */
    bool show_vertices, show_help;
    const editor_label *labels;
    size_t label_count;
    editor_tree tree;
    editor_section section;
    editor_readout readout;
    editor_triad triad;
    bool can_grab; /* the pointer is on a handle */
    editor_status status;
    const char *banner; /* or NULL */
    editor_message_kind banner_kind;
    const editor_choice *choices; /* or NULL */
    editor_theme theme;
    bool dark;
    double pixel_ratio;
} editor_frame;

/* Brings the passes up to date. The result lasts until the next event. */
const editor_frame *editor_compose(editor *self);

KW_END_DECLS
#endif
