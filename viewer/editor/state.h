/* The editor's state, and what its files ask of each other. Lengths that are constants are in
 * points, which are pixels over the pixel ratio. */
#ifndef KNOTWORK_VIEWER_EDITOR_STATE_H
#define KNOTWORK_VIEWER_EDITOR_STATE_H

#include "viewer/editor/control_points.h"
#include "viewer/editor/editor.h"
#include "viewer/editor/markers.h"
#include "viewer/editor/navigation.h"
#include "viewer/editor/paths.h"
#include "viewer/failure.h"

#define PICK_RADIUS 9.0 /* how near the pointer must be to a curve, a handle or a knot */

enum {
    MAX_HANDLES = 400,     /* a larger spline shows those around its focus */
    MAX_LABELS = 48,       /* one for each knot of the basis panel, its headings, and tags */
    MAX_READOUT_ROWS = 17, /* six for each of two arcs, and five between them */
};

/* The spline that the editing keys work on, and one of its control points. */
typedef struct selection {
    bool any; /* otherwise the rest means nothing */
    spline_id spline;
    size_t point; /* or NO_INDEX */
    size_t focus; /* the point in the middle of the handles and of the basis panel */
} selection;

/* The selected placement of a part. A selected spline is shown, and edited, where this puts it. */
typedef struct instance {
    size_t holder; /* as in spline_id */
    size_t depth;  /* 0 if no object is selected; the rest then means nothing */
    kw_object_id path[KW_MAX_PART_DEPTH];
    double matrix[16]; /* from the part to the world */
} instance;

typedef enum gesture_kind {
    GESTURE_NONE,
    GESTURE_PAN, /* with the left button, this and an orbit are a click if the pointer stays */
    GESTURE_ORBIT,
    GESTURE_SECTION,
    GESTURE_POINT,
    GESTURE_KNOT,
} gesture_kind;

/* What the mouse does between a press and its release. */
typedef struct gesture {
    gesture_kind kind;
    editor_button button;
    bool moved;               /* too far for a click */
    double start[2], last[2]; /* the pointer at the press, and when it was last acted on */
    double grab_offset[2];    /* from the pointer to what it holds */
    double origin[3];         /* where the handle was, or the pivot of an orbit */
    size_t knot;              /* the index of the one that is dragged */
} gesture;

typedef struct pointer_state {
    bool inside;
    bool moved; /* and what follows from that has not been done yet */
    double at[2];
    unsigned modifiers;
    /* What it is over: */
    size_t handle, knot;
    bool on_triad, on_section;
    bool in_picture; /* it is free to point at the scene */
    kw_pick pick;    /* whose path is a copy: */
    kw_object_id path[KW_MAX_PART_DEPTH];
} pointer_state;

/* What the banner is asking. */
typedef enum question {
    ASK_NOTHING,
    ASK_QUIT,
    ASK_OPEN,
    ASK_OVERWRITE,
    ASK_REPLACE, /* a file that is there, with an export */
    ASK_WEIGHT,
} question;

typedef struct file_state {
    char path[PATH_SIZE]; /* empty for the built-in scene */
    bool is_scene_file;   /* and so may be saved over */
    file_stamp known;     /* the version that was last read or written */
    file_stamp seen;      /* the last one that was noticed, which may be broken or not wanted */
    bool ever_loaded;
    bool loading;
    char load_path[PATH_SIZE];
    file_stamp load_stamp;
    uint64_t load_changes;  /* of the document, when the load began */
    char wanted[PATH_SIZE]; /* to open after an answer, or after this load */
    char export_path[PATH_SIZE];
    kw_format format; /* that it was read in */
    editor_sheet *sheets;
    size_t sheet_count;
    /* Those of `path`, `load_path` and `wanted`. Empty for the default. */
    char sheet[EDITOR_SHEET_NAME_SIZE], load_sheet[EDITOR_SHEET_NAME_SIZE],
        wanted_sheet[EDITOR_SHEET_NAME_SIZE];
} file_state;

/* The control points of a new curve, and after them the one that follows the pointer. */
typedef struct sketch {
    bool active;
    size_t count;
    double points[MAX_HANDLES + 1][3];
} sketch;

/* What the passes of guides and of the halo were built from. */
typedef struct overlay_cache {
    unsigned guides;
    uint64_t edit_runs, changes;
    size_t unedited_guides; /* in the edited spline's holder, how many are not its own */
    bool partial;           /* the edited curve's guides are left to the pass of handles */
    spline_id halo;
    uint64_t halo_replacements, halo_changes;
} overlay_cache;

/* Which handles of a surface lie behind a surface, and what that was found for. */
typedef struct hidden_cache {
    size_t surface, first;
    uint64_t changes;
    double camera_values[7];
    bool handles[MAX_HANDLES];
} hidden_cache;

/* The control points that have handles: `count` of them, in rows of `width` that start `stride`
 * apart. */
typedef struct handle_set {
    size_t first, count, width, stride;
} handle_set;

static inline size_t handle_at(const handle_set *set, size_t k) {
    return set->first + k / set->width * set->stride + k % set->width;
}

/* The tree's panel. All that are nodes may be NO_INDEX. */
typedef struct tree_view {
    size_t *rows; /* the node of each */
    size_t count;
    char search[128];
    size_t group;               /* the one that is selected whole */
    size_t pointed;             /* by the pointer in the panel */
    size_t current, hovered;    /* as the rows show them, from the panel or from the picture */
    size_t highlighted, tinted; /* those that have NODE_SELECTED and NODE_HOVERED */
    size_t revealed;            /* a row */
    uint64_t reveals;
    uint64_t renumberings; /* of the document, when the tree was built */
} tree_view;

typedef enum tree_choice {
    TREE_IF_USEFUL,
    TREE_ON,
    TREE_OFF
} tree_choice;

/* What the pass of hovering was built from. */
typedef struct hover_cache {
    kw_spline_kind kind;
    size_t number; /* as kw_place.index, or NO_INDEX */
    uint64_t changes;
    double matrix[16];
} hover_cache;

/* A feature that the pointer has snapped to. */
typedef struct measured {
    kw_feature *feature; /* or NULL */
    kw_snap_kind kind;
    double point[3];
    double size; /* its length or area, once it is clicked */
} measured;

typedef struct measure_tool {
    bool active;
    bool stale; /* its pass is */
    measured hovered, picked[2];
    size_t count;             /* that are picked */
    uint64_t changes;         /* of the document, which they were taken from */
    kw_comparison comparison; /* of two */
    editor_readout_row rows[MAX_READOUT_ROWS];
    size_t row_count;
    char headline[sizeof(editor_readout_row) * 2]; /* the result that the picture shows */
    char text[(sizeof(editor_readout_row) + 32) * MAX_READOUT_ROWS];
} measure_tool;

typedef struct section_tool {
    bool on;                            /* otherwise the planes are kept, but cut nothing */
    kw_section planes[KW_MAX_SECTIONS]; /* with unit normals */
    size_t count, active;
    double grabbed_offset; /* the active one's, when its drag began */
    double rate[2];        /* how far that goes for a pixel across, and for one down */
} section_tool;

struct editor {
    document doc;
    navigation nav;
    file_state file;
    selection selected;
    instance instance;
    pointer_state pointer;
    gesture drag;
    sketch drawn;
    tree_view rows;
    measure_tool measuring;
    section_tool section;
    bool is_flat; /* a drawing, in which a left drag pans */

    int width, height;
    double ratio; /* pixels to a point */
    editor_rect viewport;
    editor_rect basis_panel; /* over the viewport's foot; its height is 0 if it is hidden */
    tree_choice tree_choice;
    double tree_size; /* the width that it has when it shows, in points */
    int tree_width;   /* in pixels, or 0 */
    bool dark, own_background, show_basis, show_vertices, show_mesh, show_help;
    unsigned guides;
    kw_outlines outlines;
    bool adapts_scene_files, adapts_other_files, monochrome; /* as in viewer_request */
    double tolerance;                                        /* 0 for the library's defaults */
    kw_direction
        direction; /* of a surface: the one that the basis panel shows and the keys change */

    question asking;
    question after_saving; /* ASK_QUIT or ASK_OPEN, if that led to ASK_OVERWRITE */
    char typed[32];        /* the answer so far to ASK_WEIGHT */
    char banner[1200];
    editor_message_kind message_kind;
    kw_error error;    /* of the latest call that failed */
    unsigned requests; /* EDITOR_REDRAW and the rest, not yet taken */
    char title[320];

    kw_scene *passes[EDITOR_PASS_COUNT]; /* but for the document's */
    overlay_cache cache;
    hidden_cache hidden;
    hover_cache hover;
    editor_label labels[MAX_LABELS];
    editor_frame frame;
};

/* editor.c */
__attribute__((format(printf, 3, 4))) void
editor_say(editor *self, editor_message_kind message_kind, const char *format, ...);
/* Shows self->error, after `what`, unless the status is KW_OK. Returns whether it is. */
bool editor_check(editor *self, kw_status status, const char *what);
void editor_begin_input(editor *self);
void editor_adopt(editor *self, kw_scene *scene, bool keep_view, bool keep_tree);
void editor_lay_out(editor *self);
void editor_place_basis_panel(editor *self); /* after the selection may have changed */
const kw_scene *
editor_shown_scene(editor *self); /* to fit: without what is hidden, unless all is */
const char *editor_file_name(const editor *self);
double editor_tolerance(const editor *self); /* the largest that is in force */

/* commands.c */
void editor_look_from(editor *self, double azimuth, double elevation);

/* selection.c */
void editor_select(editor *self, spline_id spline);
bool editor_has_selected(const editor *self, spline_id spline);
const kw_curve *editor_curve(const editor *self);     /* the selected one, or NULL */
const kw_surface *editor_surface(const editor *self); /* likewise */
bool editor_has_spline(const editor *self);           /* either; the rest need that */
control_points editor_points(const editor *self);
control_points editor_basis(const editor *self);             /* what the basis panel shows */
size_t editor_function_of(const editor *self, size_t point); /* in that; NO_INDEX stays */
handle_set editor_handles(const editor *self);
void editor_focus_on(editor *self, const kw_place *place);
const kw_scene *editor_holder(const editor *self);
/* control_point_handle, in the world. */
void editor_handle(const editor *self, const control_points *points, size_t point,
                   double position[3]);

/* objects.c: a kw_place here is one that was picked in the document */
spline_id objects_spline_at(const editor *self, const kw_place *place);
void objects_click(editor *self, const kw_pick *pick); /* its object first, and then its spline */
void objects_select_path(editor *self, const kw_object_id *path, size_t depth);
bool objects_is_only(const editor *self); /* the selected one has all the splines of the scene */
void objects_select_spline(editor *self, const kw_place *place);
void objects_select_holder(editor *self,
                           size_t holder); /* its first placement, unless one is selected */
void objects_escape(editor *self);   /* from the spline to its object, and from that to nothing */
void objects_deselect(editor *self); /* the spline too */
void objects_to_world(const editor *self, double point[3]);
kw_status objects_to_part(editor *self, const double world[3], double point[3]);

/* pointer.c */
void pointer_apply_motion(editor *self);
void pointer_hover(editor *self);
void pointer_end_gesture(editor *self);
void pointer_cancel_gesture(editor *self);
bool pointer_is_in(const editor *self, editor_rect rect);
void pointer_focus_middle(editor *self); /* before a turn, so that what is in view stays there */
kw_pick pointer_pick_surface(editor *self, const double pixel[2]); /* or a curve just there */
void pointer_zoom(editor *self, const double pixel[2], double notches);

/* tree_rows.c and tree_actions.c */
void tree_rows_list(editor *self);
void tree_rows_reveal(editor *self, size_t node);
void tree_rebuild(editor *self, bool keep_states);
size_t tree_current(const editor *self); /* the node of what is selected, or NO_INDEX */
void tree_follow(editor *self);          /* the selection and the pointer */
void tree_show_all(editor *self);

/* hover.c */
kw_status hover_draw(editor *self);
kw_status hover_outline(const kw_surface *surface, const kw_surface_style *style, kw_scene *target,
                        kw_color color, double width, kw_error *error);

/* measure.c and readout.c */
void measure_toggle(editor *self);
void measure_clear(editor *self);
void measure_hover(editor *self);
void measure_click(editor *self);
kw_status measure_draw(editor *self, kw_scene *handles);
void readout_fill(editor *self);
const char *readout_name(const measured *item);
kw_color readout_color(size_t index);                   /* of the first or the second feature */
bool readout_prefers_centers(const measure_tool *tool); /* to the least distance: both are round */

/* section.c */
void section_start(editor *self, const kw_section *planes, size_t count);
void section_apply(editor *self); /* to the document */
void section_toggle(editor *self);
editor_section section_describe(editor *self);
bool section_is_hovered(editor *self);
void section_grab(editor *self);
void section_drag(editor *self);
void section_cancel_drag(editor *self);
kw_status section_draw(editor *self, kw_scene *target);

/* triad.c */
editor_triad triad_of(const editor *self);
bool triad_is_hovered(const editor *self);
void triad_click(editor *self);

/* export.c */
void export_write(editor *self); /* to `export_path` */
void export_snapshot(editor *self);

/* edits.c */
void edit_drag_point(editor *self, const double position[3]);
void edit_drag_knot(editor *self, double u);
void edit_set_weight(editor *self, double weight);
void edit_scale_weight(editor *self, double notches);
bool edit_has_point(editor *self); /* selects the one under the pointer, or says what to do */
void edit_insert_knot(editor *self);
void edit_elevate(editor *self);
void edit_add_point(editor *self);
void edit_delete(editor *self);
void edit_undo(editor *self);
void edit_redo(editor *self);

/* surface_edits.c */
kw_status surface_drag_point(editor *self, const double position[3]);
void surface_drag_knot(editor *self, double t);
void surface_set_weight(editor *self, double weight);
void surface_insert_knot(editor *self, double t);
void surface_elevate(editor *self);
void surface_switch_direction(editor *self);

/* surface_overlay.c */
bool surface_tint_is_stale(const editor *self);
kw_status surface_tint(editor *self);
kw_status surface_draw_net(editor *self, kw_scene *target);

/* sketch.c: drawing a new curve */
void sketch_start(editor *self);
void sketch_click(editor *self);
bool sketch_key(editor *self, int key, unsigned modifiers); /* whether the key was its own */
void sketch_finish(editor *self, bool closed);
kw_status sketch_draw(editor *self, kw_scene *target);

/* files.c */
void files_load(editor *self, const char *path, const char *sheet);
void files_open_sheet(editor *self, const char *sheet);
const char *files_base_path(const editor *self); /* that new files are named after */
void files_open_wanted(editor *self);
bool files_save(editor *self); /* false if it failed, or has a question */
bool files_write(editor *self, bool as_copy);
void files_revert(editor *self);

/* questions.c */
void question_ask(editor *self, question what);
const editor_choice *question_choices(const editor *self);
void question_answer(editor *self, int key, unsigned modifiers);

/* basis_panel.c */
double basis_panel_parameter(const editor *self, double x);
double basis_panel_x(const editor *self, double u);
size_t basis_panel_knot_near(const editor *self, double x); /* one that can move, or NO_INDEX */
kw_status basis_panel_draw(editor *self);

/* overlay.c */
kw_status overlay_prepare_scene(editor *self); /* the passes of the document and its guides */
kw_status overlay_draw(editor *self);

/* compose.c */
display_colors compose_colors(const editor *self);
kw_draw_options compose_draw_options(const editor *self);
__attribute__((format(printf, 6, 7))) void compose_label(editor *self, double x, double y,
                                                         editor_align align, kw_color color,
                                                         const char *format, ...);

/* playground.c */
kw_status playground_fill(kw_scene *scene, kw_error *error);

#endif
