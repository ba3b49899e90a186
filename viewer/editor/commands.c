/* One table binds the keys, and fills the menus, the toolbar and the help. */
#include "viewer/editor/state.h"

#include <knotwork/guides.h>

#define PAN_STEP 60.0

typedef struct shortcut {
    int key;
    unsigned modifiers;
} shortcut;

/* A row has `run`, which gets its argument, or `act`, which first finishes a sketch, or neither if
 * it only tells of the mouse. */
typedef struct command {
    const char *menu, *label, *keys;
    shortcut shortcuts[2];
    void (*run)(editor *self, int argument);
    int argument;
    void (*act)(editor *self);
    bool (*is_on)(const editor *self, int argument); /* for a toggle */
    bool (*can_run)(const editor *self);             /* or NULL for always; its key says why not */
    const char *tool;
    bool starts_group, keys_only;
} command;

static void fit(editor *self, __attribute__((unused)) int argument) {
    navigation_fit(&self->nav, editor_shown_scene(self));
}

void editor_look_from(editor *self, double azimuth, double elevation) {
    pointer_focus_middle(self);
    navigation_set_orbit(&self->nav, editor_shown_scene(self), azimuth, elevation);
}

static void set_standard_view(editor *self, int which) {
    static const double angles[][2] = {{0, 90}, {0, 0}, {90, 0}, {30, 25}};
    editor_look_from(self, angles[which][0], angles[which][1]);
}

static void toggle_perspective(editor *self, __attribute__((unused)) int argument) {
    pointer_focus_middle(self);
    navigation_toggle_perspective(&self->nav, editor_shown_scene(self));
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

#define EDGES (KW_GUIDE_EDGES | KW_GUIDE_STORED_EDGES)

static bool shows_guide(const editor *self, int guide) {
    return self->guides & (unsigned)guide;
}

static void toggle_guide(editor *self, int guide) {
    const unsigned shown = self->guides & (unsigned)guide;
    self->guides ^= shown ? shown : (unsigned)(guide == EDGES ? KW_GUIDE_EDGES : guide);
    if (guide == EDGES && self->outlines != KW_OUTLINES_ALL) {
        self->outlines = shown ? KW_OUTLINES_NONE : KW_OUTLINES_CAD;
    }
}

enum {
    VERTICES,
    BASIS,
    THEME,
    MESH,
    HELP,
    TREE,
    OUTLINES,
    PERSPECTIVE,
    MEASURE,
    SECTION
};

static bool is_on(const editor *self, int which) {
    const bool flags[] = {self->show_vertices,
                          self->show_basis,
                          self->dark,
                          self->show_mesh,
                          self->show_help,
                          self->tree_width > 0,
                          self->outlines == KW_OUTLINES_ALL,
                          self->nav.camera.perspective > 0,
                          self->measuring.active,
                          self->section.on};
    return flags[which];
}

static void toggle(editor *self, int which) {
    bool *const flags[] = {&self->show_vertices, &self->show_basis, &self->dark, &self->show_mesh,
                           &self->show_help};
    *flags[which] = !*flags[which];
    self->own_background &= which != THEME;
}

static void toggle_outlines(editor *self, __attribute__((unused)) int argument) {
    self->outlines = self->outlines != KW_OUTLINES_ALL ? KW_OUTLINES_ALL
                     : self->guides & EDGES            ? KW_OUTLINES_CAD
                                                       : KW_OUTLINES_NONE;
}

static void toggle_tree(editor *self, __attribute__((unused)) int argument) {
    self->tree_choice = self->tree_width > 0 ? TREE_OFF : TREE_ON;
    editor_lay_out(self);
}

static void search(editor *self) {
    self->tree_choice = TREE_ON;
    editor_lay_out(self);
    self->requests |= EDITOR_FOCUS_SEARCH;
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

static bool has_node(const editor *self) {
    return tree_current(self) != NO_INDEX;
}

static void act_on_node(editor *self, int action) {
    if (has_node(self)) {
        editor_tree_act(self, tree_current(self), (editor_tree_action)action);
    } else {
        editor_say(self, EDITOR_NOTE, "Click a part or a layer first.");
    }
}

static bool has_hidden(const editor *self) {
    return self->doc.has_hidden;
}

static bool has_section(const editor *self) {
    return self->section.on;
}

static void flip_section(editor *self) {
    editor_section_act(self, EDITOR_SECTION_FLIP, 0);
}

static bool has_measurement(const editor *self) {
    return self->measuring.count > 0;
}

static void copy_measurement(editor *self) {
    if (has_measurement(self)) {
        self->requests |= EDITOR_COPY;
    }
    editor_say(self, EDITOR_NOTE, "%s",
               has_measurement(self) ? "Copied the measurement."
                                     : "Measure something first, with D.");
}

static void scale_weight(editor *self, int notches) {
    edit_scale_weight(self, notches);
}

static void ask_weight(editor *self) {
    if (edit_has_point(self)) {
        question_ask(self, ASK_WEIGHT);
    }
}

static bool has_point(const editor *self) {
    return editor_has_spline(self) && self->selected.point != NO_INDEX;
}

static bool has_surface(const editor *self) {
    return editor_surface(self) != NULL;
}

static bool can_undo(const editor *self) {
    return self->doc.undo.done > 0;
}

static bool can_redo(const editor *self) {
    return self->doc.undo.done < self->doc.undo.count;
}

static void escape(editor *self) {
    if (has_measurement(self)) {
        measure_clear(self);
    } else if (self->measuring.active) {
        measure_toggle(self);
    } else if (has_point(self)) {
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
#define KEY(code) .shortcuts = {{code, 0}}
#define TOGGLE(which) .run = toggle, .argument = (which), .is_on = is_on
#define GUIDE(which) .run = toggle_guide, .argument = (which), .is_on = shows_guide
#define ON_NODE(action) .run = act_on_node, .argument = (action), .can_run = has_node
#define GROUP .starts_group = true

// clang-format off
static const command commands[] = {
    {"File", "Open…", "Ctrl+O", {{'o', CTRL}}, request, EDITOR_CHOOSE_OPEN, .tool = "Open"},
    {"File", "Reload", "Ctrl+R", {{'r', CTRL}}, .act = files_revert},
    {"File", "Save", "Ctrl+S", {{'s', CTRL}}, .act = save, GROUP},
    {"File", "Export…", "Ctrl+E", {{'e', CTRL}}, request, EDITOR_CHOOSE_EXPORT, .tool = "Export"},
    {"File", "Save a PNG beside the file", "S", KEY('s'), .act = export_snapshot},
    {"File", "Print the render flags", "R", KEY('r'), request, EDITOR_PRINT_FLAGS},
    {"File", "Quit", "Q", {{'q', 0}, {'q', CTRL}}, .act = editor_close, GROUP},

    {"Edit", "Undo", "Ctrl+Z", {{'z', CTRL}}, .act = edit_undo, .can_run = can_undo},
    {"Edit", "Redo", "Ctrl+Y", {{'y', CTRL}, {'z', CTRL | SHIFT}}, .act = edit_redo,
     .can_run = can_redo},
    {"Edit", "Draw a new curve", "N", KEY('n'), .act = sketch_start, GROUP},
    {"Edit", "Delete the point or spline", "Delete",
     {{EDITOR_KEY_DELETE, 0}, {EDITOR_KEY_BACKSPACE, 0}}, .act = edit_delete,
     .can_run = editor_has_spline},
    {"Edit", "Cancel, or deselect", "Esc", KEY(EDITOR_KEY_ESCAPE), .act = escape},
    {"Edit", "Raise the degree", "E", KEY('e'), .act = edit_elevate, .can_run = editor_has_spline,
     GROUP},
    {"Edit", "Work along u or v", "U", KEY('u'), .act = surface_switch_direction,
     .can_run = has_surface},
    {"Edit", "Insert a knot at the cursor", "I", KEY('i'), .act = edit_insert_knot,
     .keys_only = true},
    {"Edit", "Add a point at the cursor", "A", KEY('a'), .act = edit_add_point, .keys_only = true},
    {"Edit", "Lower the weight", "[", KEY('['), scale_weight, -1, .can_run = has_point, GROUP},
    {"Edit", "Raise the weight", "]", KEY(']'), scale_weight, 1, .can_run = has_point},
    {"Edit", "Type the weight", "W", KEY('w'), .act = ask_weight, .can_run = has_point},

    {"View", "Tree", "Tab", KEY(EDITOR_KEY_TAB), toggle_tree, TREE, .is_on = is_on, .tool = "Tree"},
    {"View", "Fit", "F", {{'f', 0}, {EDITOR_KEY_HOME, 0}}, fit, .tool = "Fit", GROUP},
    {"View", "Zoom to the selection", "Z", KEY('z'), ON_NODE(EDITOR_TREE_ZOOM)},
    {"View", "Zoom in", "+", {{'+', 0}, {'=', 0}}, .run = zoom, 2},
    {"View", "Zoom out", "-", KEY('-'), zoom, -2},
    {"View", "Pan", "Arrows", KEY(EDITOR_KEY_LEFT), pan, 0, .keys_only = true},
    {"View", KEY(EDITOR_KEY_RIGHT), pan, 1, .keys_only = true},
    {"View", KEY(EDITOR_KEY_UP), pan, 2, .keys_only = true},
    {"View", KEY(EDITOR_KEY_DOWN), pan, 3, .keys_only = true},
    {"View", "Top", "1", KEY('1'), set_standard_view, 0, GROUP},
    {"View", "Front", "2", KEY('2'), set_standard_view, 1},
    {"View", "Side", "3", KEY('3'), set_standard_view, 2},
    {"View", "At an angle", "4", KEY('4'), set_standard_view, 3},
    {"View", "Perspective", "5", KEY('5'), toggle_perspective, PERSPECTIVE, .is_on = is_on},
    {"View", "Dark theme", "T", KEY('t'), TOGGLE(THEME), GROUP},

    {"Show", "Edges", "L", KEY('l'), GUIDE(EDGES), .tool = "Edges"},
    {"Show", "Outlines of all surfaces", "J", KEY('j'), toggle_outlines, OUTLINES, .is_on = is_on},
    {"Show", "Isolines", "O", KEY('o'), GUIDE(KW_GUIDE_ISOLINES)},
    {"Show", "Control polygons", "P", KEY('p'), GUIDE(KW_GUIDE_POLYGON), GROUP},
    {"Show", "Knots", "K", KEY('k'), GUIDE(KW_GUIDE_KNOTS)},
    {"Show", "Convex hulls", "H", KEY('h'), GUIDE(KW_GUIDE_HULL)},
    {"Show", "Curvature comb", "C", KEY('c'), GUIDE(KW_GUIDE_COMB)},
    {"Show", "Basis of the edited spline", "B", KEY('b'), TOGGLE(BASIS)},
    {"Show", "The renderer's mesh", "M", KEY('m'), TOGGLE(MESH), GROUP},
    {"Show", "The renderer's vertices", "G", KEY('g'), TOGGLE(VERTICES)},
    {"Show", "Finer tolerance", "<", {{'<', 0}, {',', 0}}, .run = step_tolerance, -1},
    {"Show", "Coarser tolerance", ">", {{'>', 0}, {'.', 0}}, .run = step_tolerance, 1},

    {"Inspect", "Measure", "D", KEY('d'), .act = measure_toggle, .argument = MEASURE,
     .is_on = is_on, .tool = "Measure"},
    {"Inspect", "Copy the measurement", "Ctrl+C", {{'c', CTRL}}, .act = copy_measurement,
     .can_run = has_measurement},
    {"Inspect", "Section", "X", KEY('x'), .act = section_toggle, .argument = SECTION,
     .is_on = is_on, .tool = "Section", GROUP},
    {"Inspect", "Flip the section", "Shift+X", {{'x', SHIFT}}, .act = flip_section,
     .can_run = has_section},
    {"Inspect", "Validate this view", "V", KEY('v'), request, EDITOR_VALIDATE, GROUP},

    {"Parts", "Hide or show", "Space", {{' ', 0}, {'h', SHIFT}}, ON_NODE(EDITOR_TREE_HIDE),
     .tool = "Hide"},
    {"Parts", "Isolate", "Shift+I", {{'i', SHIFT}}, ON_NODE(EDITOR_TREE_ISOLATE),
     .tool = "Isolate"},
    {"Parts", "Ghost", "Shift+G", {{'g', SHIFT}}, ON_NODE(EDITOR_TREE_GHOST), .tool = "Ghost"},
    {"Parts", "Ghost the others", "Shift+O", {{'o', SHIFT}}, ON_NODE(EDITOR_TREE_GHOST_OTHERS)},
    {"Parts", "Show all", "Shift+A", {{'a', SHIFT}}, .act = tree_show_all, .can_run = has_hidden,
     .tool = "Show all", GROUP},
    {"Parts", "Search the tree", "Ctrl+F", {{'f', CTRL}, {'/', 0}}, .act = search},

    {"Help", "Keys and mouse", "?", {{'?', 0}, {EDITOR_KEY_F1, 0}}, TOGGLE(HELP)},

    {"Mouse", "Orbit; in a flat drawing, pan", "Drag", .keys_only = true},
    {"Mouse", "Pan; in a flat drawing, orbit", "Right drag", .keys_only = true},
    {"Mouse", "Pan", "Shift+drag", .keys_only = true},
    {"Mouse", "Orbit", "Alt+drag", .keys_only = true},
    {"Mouse", "Zoom; faster with Shift", "Wheel", .keys_only = true},
    {"Mouse", "Select a part, then a spline", "Click", .keys_only = true},
    {"Mouse", "Move a point or a knot", "Drag it", .keys_only = true},
    {"Mouse", "Change a point's weight", "Ctrl+wheel", .keys_only = true},
};
// clang-format on

size_t editor_command_count(void) {
    return sizeof commands / sizeof *commands;
}

editor_command editor_describe_command(const editor *self, size_t index) {
    const command *row = &commands[index];
    return (editor_command){.menu = row->menu,
                            .label = row->label,
                            .keys = row->keys,
                            .tool = row->tool,
                            .starts_group = row->starts_group,
                            .keys_only = row->keys_only,
                            .checked = row->is_on && row->is_on(self, row->argument),
                            .enabled = self->asking == ASK_NOTHING &&
                                       (!row->can_run || row->can_run(self))};
}

static void run(editor *self, const command *row) {
    if (row->run) {
        row->run(self, row->argument);
    } else if (row->act) {
        sketch_finish(self, false);
        row->act(self);
    }
}

void editor_run_command(editor *self, size_t index) {
    if (self->asking == ASK_NOTHING) {
        editor_begin_input(self);
        run(self, &commands[index]);
        document_end_step(&self->doc);
    }
}

static const command *bound_to(int key, unsigned modifiers) {
    for (const command *row = commands; row < commands + editor_command_count(); row++) {
        for (int i = 0; i < 2; i++) {
            if (row->shortcuts[i].key == key && row->shortcuts[i].modifiers == modifiers) {
                return row;
            }
        }
    }
    /* Shift is ignored where it means nothing, as when it is held to type '?'. */
    return modifiers == SHIFT ? bound_to(key, 0) : NULL;
}

void editor_key(editor *self, int key, unsigned modifiers) {
    if (self->asking != ASK_NOTHING) {
        question_answer(self, key, modifiers);
        return;
    }
    const bool is_escape = key == EDITOR_KEY_ESCAPE;
    const bool cancels = is_escape && self->drag.kind != GESTURE_NONE;
    if (cancels) {
        pointer_cancel_gesture(self);
    }
    editor_begin_input(self);
    const command *row = bound_to(key, modifiers);
    if (is_escape && self->show_help) {
        self->show_help = false;
    } else if (!cancels && !(self->drawn.active && sketch_key(self, key, modifiers)) && row) {
        run(self, row);
    }
    document_end_step(&self->doc);
}
