/* From the editor's state to the plain data of a frame. */
#include "viewer/editor/state.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

static const editor_theme light = {.background = {255, 255, 255, 255},
                                   .panel = {243, 244, 247, 255},
                                   .rule = {208, 212, 220, 255},
                                   .text = {32, 36, 44, 255},
                                   .faint_text = {108, 115, 128, 255},
                                   .accent = {24, 110, 224, 255},
                                   .error = {196, 40, 40, 255},
                                   .vertices = {214, 20, 140, 255}};

static const editor_theme dark = {.background = {22, 24, 30, 255},
                                  .panel = {34, 37, 46, 255},
                                  .rule = {66, 71, 84, 255},
                                  .text = {228, 231, 238, 255},
                                  .faint_text = {146, 153, 168, 255},
                                  .accent = {96, 168, 255, 255},
                                  .error = {255, 116, 108, 255},
                                  .vertices = {255, 226, 90, 255}};

void compose_label(editor *self, double x, double y, editor_align align, kw_color color,
                   const char *format, ...) {
    if (self->frame.label_count == MAX_LABELS) {
        return;
    }
    editor_label *label = &self->labels[self->frame.label_count++];
    *label = (editor_label){.x = x, .y = y, .align = align, .color = color};
    va_list values;
    va_start(values, format);
    vsnprintf(label->text, sizeof label->text, format, values);
    va_end(values);
}

static editor_theme theme_of(const editor *self) {
    editor_theme theme = self->dark ? dark : light;
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(self->doc.scene, &settings);
    if (self->own_background && settings.has_background && settings.background.a == 255) {
        theme.background = settings.background;
    }
    return theme;
}

display_colors compose_colors(const editor *self) {
    const editor_theme theme = theme_of(self);
    return (display_colors){self->file.format == KW_FORMAT_SCENE ? self->adapts_scene_files
                                                                 : self->adapts_other_files,
                            self->monochrome, theme.background, theme.text};
}

kw_draw_options compose_draw_options(const editor *self) {
    return (kw_draw_options){.size = sizeof(kw_draw_options),
                             .tolerance = self->tolerance,
                             .background = theme_of(self).background,
                             .pixel_ratio = self->ratio,
                             .mesh = self->show_mesh,
                             .outlines = self->outlines,
                             .hide_cut_edges =
                                 !self->guides && !self->outlines && !self->show_mesh};
}

static editor_readout readout_of(const editor *self) {
    static const char *const hints[] = {
        "Click an end, a centre, an edge or a face. With Shift, a click takes the point itself.",
        "Click another for the distance and the angle.", "A click starts again. Ctrl+C copies."};
    const measure_tool *tool = &self->measuring;
    return (editor_readout){tool->active, tool->rows, tool->row_count, hints[tool->count]};
}

static editor_status status_of(editor *self, const char *units) {
    const kw_camera *camera = &self->nav.camera;
    editor_status status = {.file = editor_file_name(self),
                            .unsaved = document_unsaved(&self->doc),
                            .loading = self->file.loading,
                            .has_cursor = pointer_is_in(self, self->viewport),
                            .units = units,
                            .zoom = self->nav.fitted_span / camera->span,
                            .tolerance = editor_tolerance(self),
                            .curves = kw_scene_placed_count(self->doc.scene, KW_CURVE),
                            .segments = self->doc.segments,
                            .patches = self->doc.patches};
    navigation_point(&self->nav, camera->center, self->pointer.at, status.cursor);
    if (status.has_cursor && status.patches > 0 && self->drag.kind == GESTURE_NONE) {
        const kw_pick pick = pointer_pick_surface(self, self->pointer.at);
        if (pick.found) {
            memcpy(status.cursor, pick.point, sizeof pick.point);
        }
    }
    double largest = camera->span;
    for (int c = 0; c < 3; c++) {
        largest = fmax(largest, fabs(status.cursor[c]));
    }
    status.cursor_digits = (int)fmin(17, 1 + ceil(log10(largest / camera->span * camera->width)));
    return status;
}

static void fill_passes(editor *self) {
    editor_pass *passes = self->frame.passes;
    const kw_scene *shown = self->doc.display.scene ? self->doc.display.scene : self->doc.scene;
    for (int i = 0; i < EDITOR_PASS_COUNT; i++) {
        const kw_scene *scene = i == EDITOR_PASS_SCENE ? shown : self->passes[i];
        passes[i] = (editor_pass){
            .visible = i == EDITOR_PASS_SCENE ||
                       kw_scene_curve_count(scene) + kw_scene_surface_count(scene) > 0,
            .scene = scene,
            .rect = self->viewport,
            .view = self->nav.view,
            .options = {.size = sizeof(kw_draw_options), .pixel_ratio = self->ratio}};
    }
    passes[EDITOR_PASS_SCENE].options = compose_draw_options(self);
    passes[EDITOR_PASS_MEASURE].options.hide_cut_edges = true;
    memcpy(passes[EDITOR_PASS_HOVER].view.model, self->hover.matrix, sizeof self->hover.matrix);
    if (self->instance.depth > 0) {
        memcpy(passes[EDITOR_PASS_SELECTION].view.model, self->instance.matrix,
               sizeof self->instance.matrix);
    }

    editor_pass *basis_panel = &passes[EDITOR_PASS_BASIS];
    basis_panel->visible = markers_view_in_pixels(self->basis_panel.width, self->basis_panel.height,
                                                  &basis_panel->view);
    basis_panel->rect = self->basis_panel;
    basis_panel->options.background = self->frame.theme.panel;
}

const editor_frame *editor_compose(editor *self) {
    editor_frame *frame = &self->frame;
    pointer_apply_motion(self);
    const unsigned requests = self->requests; /* a failure must not ask for frame after frame */
    if (self->rows.renumberings != self->doc.renumberings) {
        tree_rebuild(self, true);
    }
    if (self->measuring.changes != self->doc.changes) {
        self->measuring.changes = self->doc.changes;
        measure_clear(self);
    }
    pointer_hover(self);
    measure_hover(self);
    tree_follow(self);
    const pointer_state *pointer = &self->pointer;
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(self->doc.scene, &settings);
    *frame = (editor_frame){.camera = self->nav.camera,
                            .guides = self->guides,
                            .show_vertices = self->show_vertices,
                            .show_help = self->show_help,
                            .labels = self->labels,
                            .tree = {self->rows.count, self->rows.reveals, self->rows.revealed},
                            .section = section_describe(self),
                            .readout = readout_of(self),
                            .triad = triad_of(self),
                            .can_grab = pointer->on_triad || pointer->on_section ||
                                        pointer->handle != NO_INDEX || pointer->knot != NO_INDEX,
                            .choices = question_choices(self),
                            .status = status_of(self, settings.units),
                            .theme = theme_of(self),
                            .dark = self->dark,
                            .pixel_ratio = self->ratio};
    editor_check(self, overlay_draw(self), "Cannot draw the guides");
    editor_check(self, basis_panel_draw(self), "Cannot plot the basis");
    self->requests = requests;
    fill_passes(self);
    if (self->banner[0]) {
        frame->banner = self->banner;
        frame->banner_kind = self->message_kind;
    } else if (self->file.loading) {
        frame->banner = "Reading the file…";
    } else if (self->drawn.active) {
        frame->banner = "Click to place control points, and on the first to close the curve.    "
                        "Enter: finish    Esc: cancel";
    }
    return frame;
}
