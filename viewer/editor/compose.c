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
    const kw_scene *shown = self->doc.display ? self->doc.display : self->doc.scene;
    for (int i = 0; i < EDITOR_PASS_COUNT; i++) {
        const kw_scene *scene = i == EDITOR_PASS_SCENE ? shown : self->passes[i];
        passes[i] =
            (editor_pass){.visible = i == EDITOR_PASS_SCENE || kw_scene_curve_count(scene) > 0,
                          .scene = scene,
                          .rect = self->viewport,
                          .view = self->nav.view,
                          .options = {.size = sizeof(kw_draw_options), .pixel_ratio = self->ratio}};
    }
    passes[EDITOR_PASS_SCENE].options.background = self->frame.theme.background;
    passes[EDITOR_PASS_SCENE].options.tolerance = self->tolerance;
    passes[EDITOR_PASS_SCENE].options.mesh = self->show_mesh;
    if (self->instance.depth > 0) {
        memcpy(passes[EDITOR_PASS_SELECTION].view.model, self->instance.matrix,
               sizeof self->instance.matrix);
    }

    editor_pass *basis_panel = &passes[EDITOR_PASS_BASIS];
    const kw_camera pixels = {
        .size = sizeof pixels,
        .width = self->basis_panel.width,
        .height = self->basis_panel.height,
        .has_center = true,
        .center = {self->basis_panel.width / 2.0, self->basis_panel.height / 2.0},
        .span = self->basis_panel.width};
    basis_panel->visible = kw_camera_view(&pixels, &basis_panel->view, NULL) == KW_OK;
    basis_panel->rect = self->basis_panel;
    basis_panel->options.background = self->frame.theme.panel;
}

const editor_frame *editor_compose(editor *self) {
    editor_frame *frame = &self->frame;
    pointer_apply_motion(self);
    pointer_hover(self);
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(self->doc.scene, &settings);
    *frame = (editor_frame){.camera = self->nav.camera,
                            .guides = self->guides,
                            .show_vertices = self->show_vertices,
                            .show_help = self->show_help,
                            .labels = self->labels,
                            .status_rect = self->status,
                            .status = status_of(self, settings.units),
                            .theme = self->dark ? dark : light,
                            .pixel_ratio = self->ratio};
    if (self->own_background && settings.has_background && settings.background.a == 255) {
        frame->theme.background = settings.background;
    }
    const unsigned requests =
        self->requests; /* a failure here must not ask for frame after frame */
    editor_check(self, overlay_draw(self), "Cannot draw the guides");
    editor_check(self, basis_panel_draw(self), "Cannot plot the basis");
    self->requests = requests;
    fill_passes(self);
    if (self->banner[0]) {
        frame->banner = self->banner;
        frame->banner_kind = self->message_kind;
    } else if (self->drawn.active) {
        frame->banner = "Click to place control points, and on the first to close the curve.    "
                        "Enter: finish    Esc: cancel";
    }
    return frame;
}
