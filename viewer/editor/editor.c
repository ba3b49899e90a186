/* The editor's life, layout and banner. */
#include "viewer/editor/state.h"

#include <knotwork/guides.h>

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define TREE_WIDTH 260.0
#define LEAST_TREE_WIDTH 120.0
#define ROOM_FOR_TREE 700.0 /* a narrower window starts without it */
#define BASIS_PANEL_HEIGHT 132.0
#define CURVE_TOLERANCE 0.1 /* the defaults of kw_draw_options */
#define SURFACE_TOLERANCE 0.5

static kw_status set_up(editor *self, const char *path, kw_error *error) {
    if (path && strlen(path) >= PATH_SIZE) {
        return FAIL_WITH(error, KW_ERROR_FILE, "the path is longer than %d bytes", PATH_SIZE - 1);
    }
    for (int i = EDITOR_PASS_SCENE + 1; i < EDITOR_PASS_COUNT; i++) {
        TRY_STATUS(kw_scene_create(&self->passes[i], error));
    }
    kw_scene *scene = NULL;
    TRY_STATUS(kw_scene_create(&scene, error));
    const kw_status status = path ? KW_OK : playground_fill(scene, error);
    editor_adopt(self, scene, false, false);
    if (path) {
        snprintf(self->file.path, PATH_SIZE, "%s", path);
        files_load(self, path, "");
    } else if (status == KW_OK) {
        editor_select(self, (spline_id){KW_CURVE, kw_scene_curve_count(scene) - 1, 0});
        editor_say(self, EDITOR_NOTE,
                   "Drag a point, or click another curve. Press ? for the keys.");
    }
    return status;
}

kw_status editor_create(const char *path, editor **made, kw_error *error) {
    kw_error unwanted;
    error = error ? error : &unwanted;
    editor *self = *made = calloc(1, sizeof *self);
    if (!self) {
        return OUT_OF_MEMORY(error);
    }
    self->nav.camera = (kw_camera){.size = sizeof(kw_camera), .width = 1, .height = 1};
    self->width = self->height = 1;
    self->ratio = 1;
    self->show_basis = self->adapts_other_files = true;
    self->outlines = KW_OUTLINES_CAD;
    self->tree_size = TREE_WIDTH;
    self->file.format = KW_FORMAT_SCENE;
    self->requests = EDITOR_REDRAW | EDITOR_TITLE;
    const kw_status status = set_up(self, path, error);
    if (status != KW_OK) {
        editor_destroy(self);
        *made = NULL;
    }
    return status;
}

void editor_destroy(editor *self) {
    if (!self) {
        return;
    }
    for (int i = 0; i < EDITOR_PASS_COUNT; i++) {
        kw_scene_destroy(self->passes[i]);
    }
    for (int i = 0; i < 2; i++) {
        kw_feature_destroy(self->measuring.picked[i].feature);
    }
    kw_feature_destroy(self->measuring.hovered.feature);
    document_close(&self->doc);
    free(self->rows.rows);
    free(self->file.sheets);
    free(self);
}

void editor_on_release(editor *self, editor_release_fn *release, void *user) {
    self->doc.release = release;
    self->doc.user = user;
}

static bool has_stored_edges(kw_scene *scene) {
    for (size_t h = 0; h <= kw_scene_part_count(scene); h++) {
        const kw_scene *holder = holder_of(scene, h);
        for (size_t i = 0; i < kw_scene_surface_count(holder); i++) {
            if (kw_surface_edge_count(kw_scene_surface(holder, i)) > 0) {
                return true;
            }
        }
    }
    return false;
}

/* Curves that are seen square on, or surfaces that are as flat as a drawing. */
static bool is_flat(const editor *self) {
    kw_camera unset = {
        .size = sizeof unset, .width = 1, .height = 1, .has_center = true, .span = 1};
    const kw_camera *first = &self->nav.camera;
    if (self->doc.patches > 0) {
        return kw_camera_fit(&unset, self->doc.scene, NULL) == KW_OK && unset.elevation == 90;
    }
    return remainder(first->elevation, 90) == 0 && first->perspective == 0;
}

void editor_adopt(editor *self, kw_scene *scene, bool keep_view, bool keep_tree) {
    document_open(&self->doc, scene);
    tree_rebuild(self, keep_tree);
    measure_clear(self);
    self->pointer.pick.found = false;
    if (self->drag.kind == GESTURE_POINT || self->drag.kind == GESTURE_KNOT) {
        self->drag.kind = GESTURE_NONE;
    }
    if (self->asking == ASK_WEIGHT) {
        self->asking = ASK_NOTHING;
    }
    self->selected.point = NO_INDEX;
    /* An object's id means nothing in another reading of the file. */
    if (!keep_view || self->instance.depth > 0 || !editor_has_spline(self)) {
        objects_deselect(self);
    }
    self->requests |= EDITOR_REDRAW;
    if (keep_view) {
        self->nav.smallest_pixel_changes = 0;
        section_apply(self);
        return;
    }
    section_start(self, self->doc.file_sections, self->doc.file_section_count);
    self->nav.fitted = false; /* so that the layout does not fit it in vain */
    editor_lay_out(self);
    navigation_start(&self->nav, scene);
    self->is_flat = is_flat(self);
    self->guides |= has_stored_edges(scene) ? KW_GUIDE_EDGES : 0U;
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(scene, &settings);
    const kw_color background = settings.background;
    self->own_background = settings.has_background && background.a == 255;
    if (self->own_background) {
        /* Luma, by ITU-R BT.601. */
        self->dark = 0.299 * background.r + 0.587 * background.g + 0.114 * background.b < 128;
    }
}

const kw_scene *editor_shown_scene(editor *self) {
    const unsigned requests = self->requests;
    editor_check(self, overlay_prepare_scene(self), "Cannot show the scene");
    self->requests = requests;
    const kw_scene *shown = self->doc.display.scene;
    double low[3], high[3];
    return shown && (!self->doc.has_hidden || kw_scene_bounds(shown, low, high)) ? shown
                                                                                 : self->doc.scene;
}

void editor_place_basis_panel(editor *self) {
    const editor_rect viewport = self->viewport;
    int height = (int)lround(BASIS_PANEL_HEIGHT * self->ratio);
    if (!self->show_basis || !editor_has_spline(self) || viewport.height < 2 * height ||
        viewport.width < height) {
        height = 0;
    }
    self->basis_panel = (editor_rect){0, viewport.height - height, viewport.width, height};
    self->nav.covered = height;
}

void editor_lay_out(editor *self) {
    const tree *nodes = &self->doc.nodes;
    const bool has_choice = nodes->count > 2 && self->width >= ROOM_FOR_TREE * self->ratio;
    const bool shown =
        self->tree_choice == TREE_IF_USEFUL ? has_choice : self->tree_choice == TREE_ON;
    self->tree_width = shown ? (int)fmin(self->tree_size * self->ratio, self->width * 0.7) : 0;
    self->viewport = (editor_rect){0, 0, self->width - self->tree_width, self->height};
    editor_place_basis_panel(self);
    const kw_camera *camera = &self->nav.camera;
    const bool refits = self->nav.fitted && (camera->width != self->viewport.width ||
                                             camera->height != self->viewport.height);
    navigation_resize(&self->nav, refits ? editor_shown_scene(self) : NULL, self->viewport.width,
                      self->viewport.height);
    self->requests |= EDITOR_REDRAW;
}

int editor_tree_width(const editor *self) {
    return self->tree_width;
}

void editor_set_tree_width(editor *self, int width) {
    self->tree_size = fmax(LEAST_TREE_WIDTH, width / self->ratio);
    editor_lay_out(self);
}

void editor_resize(editor *self, int width, int height, double pixel_ratio) {
    pointer_end_gesture(self);
    self->width = width > 0 ? width : 1;
    self->height = height > 0 ? height : 1;
    self->ratio = pixel_ratio > 0 ? pixel_ratio : 1;
    editor_lay_out(self);
}

double editor_tolerance(const editor *self) {
    return self->tolerance > 0     ? self->tolerance
           : self->doc.patches > 0 ? SURFACE_TOLERANCE
                                   : CURVE_TOLERANCE;
}

void editor_say(editor *self, editor_message_kind message_kind, const char *format, ...) {
    if (self->asking != ASK_NOTHING && message_kind != EDITOR_QUESTION) {
        return; /* the question must stay in sight while it has the keys */
    }
    va_list values;
    va_start(values, format);
    vsnprintf(self->banner, sizeof self->banner, format, values);
    va_end(values);
    self->message_kind = message_kind;
    self->requests |= EDITOR_REDRAW;
}

void editor_show_message(editor *self, editor_message_kind message_kind, const char *text) {
    editor_say(self, message_kind, "%s", text);
}

bool editor_check(editor *self, kw_status status, const char *what) {
    if (status != KW_OK) {
        editor_say(self, EDITOR_ERROR, "%s: %s", what, self->error.message);
    }
    return status == KW_OK;
}

void editor_begin_input(editor *self) {
    pointer_end_gesture(self);
    if (self->asking == ASK_NOTHING) {
        self->banner[0] = '\0';
    }
    self->requests |= EDITOR_REDRAW;
}

const char *editor_file_name(const editor *self) {
    return self->file.path[0] ? path_name(self->file.path) : "playground";
}

const char *editor_title(editor *self) {
    char title[sizeof self->title];
    snprintf(title, sizeof title, "%s%.255s - knotwork", document_unsaved(&self->doc) ? "*" : "",
             editor_file_name(self));
    if (strcmp(title, self->title) != 0) {
        memcpy(self->title, title, sizeof title);
        self->requests |= EDITOR_TITLE;
    }
    return self->title;
}

unsigned editor_take_requests(editor *self) {
    pointer_apply_motion(self);
    editor_title(self);
    const unsigned requests = self->requests;
    self->requests = 0;
    return requests;
}
