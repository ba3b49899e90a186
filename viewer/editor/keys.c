/* One table binds the keys and fills the help. */
#include "viewer/editor/state.h"

#include <knotwork/guides.h>

#define PAN_STEP 60.0

typedef struct shortcut {
    int key;
    unsigned modifiers;
    int argument;
} shortcut;

/* A row has `run`, which gets the chord's argument, or `edit`, or neither if it is for the mouse.
 */
typedef struct binding {
    editor_help help;
    shortcut shortcuts[4];
    void (*run)(editor *self, int argument);
    void (*edit)(editor *self);
} binding;

static void fit(editor *self, __attribute__((unused)) int argument) {
    navigation_fit(&self->nav, self->doc.scene);
}

static void set_standard_view(editor *self, int which) {
    static const double angles[][2] = {{0, 90}, {0, 0}, {90, 0}, {30, 25}};
    pointer_focus_middle(self);
    navigation_set_orbit(&self->nav, self->doc.scene, angles[which][0], angles[which][1]);
}

static void toggle_perspective(editor *self, __attribute__((unused)) int argument) {
    pointer_focus_middle(self);
    navigation_toggle_perspective(&self->nav, self->doc.scene);
}

static void zoom(editor *self, int notches) {
    pointer_zoom(self, (double[2]){self->viewport.width / 2.0, self->viewport.height / 2.0},
                 notches);
}

static void pan(editor *self, int way) {
    static const double ways[][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    const double step = PAN_STEP * self->ratio;
    navigation_pan(&self->nav, step * ways[way][0], step * ways[way][1]);
}

static void toggle_guide(editor *self, int guide) {
    self->guides ^= (unsigned)guide;
}

static void toggle_edges(editor *self, __attribute__((unused)) int argument) {
    const unsigned shown = self->guides & (KW_GUIDE_EDGES | KW_GUIDE_STORED_EDGES);
    self->guides ^= shown ? shown : KW_GUIDE_EDGES;
}

enum {
    VERTICES,
    BASIS,
    THEME,
    MESH,
    HELP
};

static void toggle(editor *self, int which) {
    bool *const flags[] = {&self->show_vertices, &self->show_basis, &self->dark, &self->show_mesh,
                           &self->show_help};
    *flags[which] = !*flags[which];
    self->own_background &= which != THEME;
    editor_lay_out(self);
}

static void step_tolerance(editor *self, int way) {
    static const double steps[] = {KW_MIN_TOLERANCE, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50,
                                   KW_MAX_TOLERANCE};
    const int last = (int)(sizeof steps / sizeof *steps) - 1;
    int now = 0;
    while (now < last && steps[now] < editor_tolerance(self)) {
        now++;
    }
    if (now + way >= 0 && now + way <= last) {
        self->tolerance = steps[now + way];
    }
    editor_say(self, EDITOR_NOTE, "The tolerance is %g px.", editor_tolerance(self));
}

static void request(editor *self, int what) {
    self->requests |= (unsigned)what;
}

static void scale_weight(editor *self, int notches) {
    edit_scale_weight(self, notches);
}

static void ask_weight(editor *self) {
    if (edit_has_point(self)) {
        question_ask(self, ASK_WEIGHT);
    }
}

static void deselect(editor *self) {
    if (self->selected.any && self->selected.point != NO_INDEX) {
        self->selected.point = NO_INDEX;
    } else {
        objects_escape(self);
    }
}

static void save(editor *self) {
    files_save(self);
}

#define CTRL EDITOR_CTRL
#define SHIFT EDITOR_SHIFT

// clang-format off
static const binding bindings[] = {
    {.help = {"View", "Wheel", "Zoom about the cursor"}},
    {.help = {"View", "Shift+wheel", "Zoom faster"}},
    {.help = {"View", "Drag", "Pan"}},
    {.help = {"View", "Right drag", "Orbit"}},
    {.help = {"View", "Alt+drag", "Orbit, with one button"}},
    {{"View", "+ -", "Zoom in, out"}, {{'+', 0, 2}, {'=', 0, 2}, {'-', 0, -2}}, .run = zoom},
    {{"View", "Arrows", "Pan"}, {{EDITOR_KEY_LEFT, 0, 0}, {EDITOR_KEY_RIGHT, 0, 1},
                                 {EDITOR_KEY_UP, 0, 2}, {EDITOR_KEY_DOWN, 0, 3}}, .run = pan},
    {{"View", "F", "Fit"}, {{.key = 'f'}, {.key = EDITOR_KEY_HOME}}, .run = fit},
    {{"View", "1 2 3 4", "Top, front, side, at an angle"},
     {{'1', 0, 0}, {'2', 0, 1}, {'3', 0, 2}, {'4', 0, 3}}, .run = set_standard_view},
    {{"View", "5", "Perspective"}, {{.key = '5'}}, .run = toggle_perspective},

    {{"Show", "P", "Control polygons"}, {{'p', 0, KW_GUIDE_POLYGON}}, .run = toggle_guide},
    {{"Show", "K", "Knots"}, {{'k', 0, KW_GUIDE_KNOTS}}, .run = toggle_guide},
    {{"Show", "H", "Convex hulls"}, {{'h', 0, KW_GUIDE_HULL}}, .run = toggle_guide},
    {{"Show", "C", "Curvature comb"}, {{'c', 0, KW_GUIDE_COMB}}, .run = toggle_guide},
    {{"Show", "L", "Edges of surfaces"}, {{.key = 'l'}}, .run = toggle_edges},
    {{"Show", "O", "Isolines"}, {{'o', 0, KW_GUIDE_ISOLINES}}, .run = toggle_guide},
    {{"Show", "M", "The GPU's mesh"}, {{'m', 0, MESH}}, .run = toggle},
    {{"Show", "G", "The GPU's vertices"}, {{'g', 0, VERTICES}}, .run = toggle},
    {{"Show", "B", "Basis functions"}, {{'b', 0, BASIS}}, .run = toggle},
    {{"Show", "T", "Light or dark theme"}, {{'t', 0, THEME}}, .run = toggle},
    {{"Show", "< >", "Finer, coarser tolerance"},
     {{'<', 0, -1}, {'>', 0, 1}, {',', 0, -1}, {'.', 0, 1}}, .run = step_tolerance},
    {{"Show", "?", "This help"}, {{'?', 0, HELP}, {EDITOR_KEY_F1, 0, HELP}}, .run = toggle},

    {.help = {"Edit", "Click", "Select an object, a spline or a point"}},
    {.help = {"Edit", "Drag a point", "Move it; along one axis with Shift"}},
    {.help = {"Edit", "Drag a knot", "Move it, in the basis panel"}},
    {{"Edit", "[ ]", "Lower, raise the weight; or Ctrl+wheel"}, {{'[', 0, -1}, {']', 0, 1}},
     .run = scale_weight},
    {{"Edit", "W", "Type the weight"}, {{.key = 'w'}}, .edit = ask_weight},
    {{"Edit", "I", "Insert a knot at the cursor"}, {{.key = 'i'}}, .edit = edit_insert_knot},
    {{"Edit", "E", "Raise the degree"}, {{.key = 'e'}}, .edit = edit_elevate},
    {{"Edit", "U", "Work along a surface's u or v"}, {{.key = 'u'}},
     .edit = surface_switch_direction},
    {{"Edit", "A", "Add a point at the cursor"}, {{.key = 'a'}}, .edit = edit_add_point},
    {{"Edit", "Delete", "Delete the point, or else the spline"},
     {{.key = EDITOR_KEY_DELETE}, {.key = EDITOR_KEY_BACKSPACE}}, .edit = edit_delete},
    {{"Edit", "N", "Draw a new curve"}, {{.key = 'n'}}, .edit = sketch_start},
    {{"Edit", "Esc", "Cancel a drag, or deselect"}, {{.key = EDITOR_KEY_ESCAPE}}, .edit = deselect},
    {{"Edit", "Ctrl+Z", "Undo"}, {{'z', CTRL, 0}}, .edit = edit_undo},
    {{"Edit", "Ctrl+Y", "Redo"}, {{'y', CTRL, 0}, {'z', CTRL | SHIFT, 0}}, .edit = edit_redo},

    {{"File", "Ctrl+S", "Save"}, {{'s', CTRL, 0}}, .edit = save},
    {{"File", "Ctrl+R", "Reload"}, {{'r', CTRL, 0}}, .edit = files_revert},
    {{"File", "V", "Validate this view"}, {{'v', 0, EDITOR_VALIDATE}}, .run = request},
    {{"File", "S", "Save a PNG"}, {{'s', 0, EDITOR_SAVE_PNG}}, .run = request},
    {{"File", "R", "Print the render flags of this view"}, {{'r', 0, EDITOR_PRINT_FLAGS}},
     .run = request},
    {{"File", "Q", "Quit"}, {{.key = 'q'}, {'q', CTRL, 0}}, .edit = editor_close},
};
// clang-format on

const editor_help *editor_help_row(size_t index) {
    return index < sizeof bindings / sizeof *bindings ? &bindings[index].help : NULL;
}

static void dispatch(editor *self, int key, unsigned modifiers) {
    for (size_t i = 0; editor_help_row(i); i++) {
        const binding *row = &bindings[i];
        for (size_t c = 0; c < sizeof row->shortcuts / sizeof *row->shortcuts; c++) {
            if (row->shortcuts[c].key != key || row->shortcuts[c].modifiers != modifiers) {
                continue;
            }
            if (row->run) {
                row->run(self, row->shortcuts[c].argument);
            } else if (row->edit) {
                sketch_finish(self, false);
                row->edit(self);
            }
            return;
        }
    }
}

void editor_key(editor *self, int key, unsigned modifiers) {
    if (!(modifiers & EDITOR_CTRL) || key < 'a' || key > 'z') {
        modifiers &= ~(unsigned)EDITOR_SHIFT;
    }
    if (self->asking != ASK_NOTHING) {
        question_answer(self, key, modifiers);
        return;
    }
    const bool escape = key == EDITOR_KEY_ESCAPE;
    const bool cancels = escape && self->drag.kind != GESTURE_NONE;
    if (cancels) {
        self->drag.kind = GESTURE_NONE;
        editor_check(self, document_cancel_step(&self->doc, &self->error), "Cannot cancel");
    }
    editor_begin_input(self);
    if (escape && self->show_help) {
        self->show_help = false;
    } else if (!cancels && !(self->drawn.active && sketch_key(self, key, modifiers))) {
        dispatch(self, key, modifiers);
    }
    document_end_step(&self->doc);
}
