/* How the selected surface shows: its tint, and its control net. */
#include "viewer/editor/modify_surface.h"
#include "viewer/editor/state.h"

#include <knotwork/reshape.h>
#include <knotwork/surface_ops.h>

#include <string.h>

#define HIDDEN_ALPHA 110
#define DEPTH_BIAS 3.0 /* a handle this many pixels under a surface is still on it */

static const kw_color tint = {255, 196, 104, 255}; /* amber */

/* Puts the document's surface in its display copy, in the tint or in its own colours. */
static kw_status paint(editor *self, spline_id spline, bool tinted) {
    document *doc = &self->doc;
    const kw_scene *holder = holder_of(doc->scene, spline.holder);
    const kw_surface *surface = kw_scene_surface(holder, spline.index);
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    display_copy_surface_style(&doc->display, doc->scene, &doc->nodes, spline, &style);
    const size_t shown = document_display_index(doc, spline);
    if (shown == NO_INDEX) {
        return KW_OK;
    }
    kw_surface *plain = NULL;
    if (tinted) {
        TRY_STATUS(modify_surface_drop_colors(surface, &plain, &self->error));
        style.has_color = true;
        style.color = tint;
    }
    doc->restyles++;
    const kw_status status =
        kw_scene_replace_surface(holder_of(doc->display.scene, spline.holder), shown,
                                 tinted ? plain : surface, &style, &self->error);
    kw_surface_destroy(plain);
    TRY_STATUS(status);
    doc->tinted = (spline_id){KW_SURFACE, tinted ? spline.index : NO_INDEX, spline.holder};
    return KW_OK;
}

bool surface_tint_is_stale(const editor *self) {
    return editor_surface(self) ? !same_spline(self->doc.tinted, self->selected.spline)
                                : self->doc.tinted.index != NO_INDEX;
}

kw_status surface_tint(editor *self) {
    const document *doc = &self->doc;
    const bool wanted = editor_surface(self) != NULL;
    if (!doc->display.scene || !surface_tint_is_stale(self)) {
        return KW_OK;
    }
    if (doc->tinted.index != NO_INDEX) {
        TRY_STATUS(paint(self, doc->tinted, false));
    }
    return wanted ? paint(self, self->selected.spline, true) : KW_OK;
}

static bool is_hidden(editor *self, const double position[3]) {
    const kw_camera *camera = &self->nav.camera;
    double pixel[2], right[3], up[3], toward[3], depth = 0;
    kw_pick pick;
    if (!kw_view_project(&self->nav.view, position, pixel) ||
        document_pick(&self->doc, &self->nav.view, pixel, 0, &pick, &self->error) != KW_OK ||
        !pick.found) {
        return false;
    }
    kw_camera_axes(camera, right, up, toward);
    for (int c = 0; c < 3; c++) {
        depth += (pick.point[c] - position[c]) * toward[c];
    }
    return depth > DEPTH_BIAS * camera->span / camera->width;
}

/* This takes a ray for each handle, so a pan keeps the answers, and a drag asks at its end. */
static const bool *hidden_handles(editor *self, const control_points *points,
                                  const handle_set *shown) {
    hidden_cache *cache = &self->hidden;
    const kw_camera *camera = &self->nav.camera;
    const double camera_values[] = {camera->center[0],  camera->center[1], camera->center[2],
                                    camera->span,       camera->azimuth,   camera->elevation,
                                    camera->perspective};
    bool stale = cache->changes != self->doc.changes;
    for (size_t i = 0; i < sizeof camera_values / sizeof *camera_values; i++) {
        stale |= camera_values[i] != cache->camera_values[i];
    }
    if (cache->surface != self->selected.spline.index || cache->first != handle_at(shown, 0) ||
        (stale && (self->drag.kind == GESTURE_NONE || self->drag.kind == GESTURE_ORBIT))) {
        cache->surface = self->selected.spline.index;
        cache->first = handle_at(shown, 0);
        cache->changes = self->doc.changes;
        memcpy(cache->camera_values, camera_values, sizeof camera_values);
        for (size_t k = 0; k < shown->count; k++) {
            double position[3];
            editor_handle(self, points, handle_at(shown, k), position);
            cache->handles[k] = is_hidden(self, position);
        }
    }
    return cache->handles;
}

/* The handles that are hidden, or the others. A side is as faint as its fainter end. */
static kw_status draw_net_handles(editor *self, kw_scene *target, const control_points *points,
                                  const handle_set *shown, const bool *hidden, bool faint) {
    editor_theme theme = self->frame.theme;
    markers sides[2] = {{0}}, rings = {0}, hollow = {0}, active = {0};
    for (size_t k = 0; k < shown->count; k++) {
        const size_t i = handle_at(shown, k), steps[2] = {shown->width, 1};
        const bool has_before[2] = {k >= shown->width, k % shown->width > 0};
        double position[3], before[3];
        editor_handle(self, points, i, position);
        for (int d = 0; d < 2; d++) {
            if (has_before[d] && (hidden[k] || hidden[k - steps[d]]) == faint) {
                editor_handle(self, points, handle_at(shown, k - steps[d]), before);
                markers_line(&sides[d], before, position);
            }
        }
        if (!faint && (i == self->selected.point || i == self->pointer.handle)) {
            markers_dot(&active, position);
        } else if (hidden[k] == faint) {
            markers_dot(&rings, position);
            if (!faint && !control_point_at_infinity(points, i)) {
                markers_dot(&hollow, position);
            }
        }
    }
    theme.accent.a = faint ? HIDDEN_ALPHA : 255;
    TRY_STATUS(markers_draw(&sides[KW_U], target, theme.accent, 1, &self->error));
    TRY_STATUS(markers_draw(&sides[KW_V], target, theme.accent, 1, &self->error));
    TRY_STATUS(markers_draw(&rings, target, theme.accent, faint ? 7 : 9, &self->error));
    TRY_STATUS(markers_draw(&hollow, target, theme.background, 5, &self->error));
    return markers_draw(&active, target, theme.accent, 13, &self->error);
}

/* The line on the surface that the pointer in the basis panel stands for. */
static kw_status draw_cursor(editor *self, kw_scene *target) {
    kw_curve *line = NULL, *plain = NULL; /* without the surface's colours */
    TRY_STATUS(kw_surface_isocurve(editor_surface(self), self->direction,
                                   basis_panel_parameter(self, self->pointer.at[0]), &line,
                                   &self->error));
    const control_points points = control_points_of_curve(line);
    kw_status status =
        control_points_subcurve(&points, (index_range){0, points.count}, &plain, &self->error);
    if (status == KW_OK && self->instance.depth > 0) {
        status = kw_curve_transform(plain, self->instance.matrix, &self->error);
    }
    if (status == KW_OK) {
        status = markers_stroke(plain, target, self->frame.theme.text, 1.5, &self->error);
    }
    kw_curve_destroy(plain);
    kw_curve_destroy(line);
    return status;
}

kw_status surface_draw_net(editor *self, kw_scene *target) {
    const control_points points = editor_points(self);
    const handle_set shown = editor_handles(self);
    const bool *hidden = hidden_handles(self, &points, &shown);
    if (pointer_is_in(self, self->basis_panel)) {
        TRY_STATUS(draw_cursor(self, target));
    }
    TRY_STATUS(draw_net_handles(self, target, &points, &shown, hidden, true));
    return draw_net_handles(self, target, &points, &shown, hidden, false);
}
