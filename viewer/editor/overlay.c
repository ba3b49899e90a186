/* What lies over the scene: guides, the selection's halo, and handles. A drag rebuilds only what
 * belongs to the points near the one that is dragged. */
#include "viewer/editor/state.h"

#include <knotwork/guides.h>

#define HALO_WIDTH 7.0 /* more than the curve's */
#define HALO_ALPHA 56

/* Removes all but `kept` of a holder's guides, and returns the scene that takes them. */
static kw_scene *clear_guides(editor *self, size_t holder, size_t kept) {
    const document *doc = &self->doc;
    kw_scene *display = doc->display.scene;
    kw_scene *target = display ? holder_of(display, holder) : self->passes[EDITOR_PASS_GUIDES];
    markers_clear(target, kept + (display ? doc->display.own_curves[holder] : 0));
    return target;
}

/* The guides of a holder's own splines but the edited one. They stand until another is edited. */
static kw_status draw_unedited_guides(editor *self, size_t holder) {
    const document *doc = &self->doc;
    const kw_scene *source = holder_of(doc->scene, holder);
    kw_scene *target = clear_guides(self, holder, 0), *others = NULL;
    const bool has_edited = doc->has_edited && doc->edited.holder == holder;
    const size_t first = kw_scene_curve_count(target);
    kw_status status = KW_OK;
    if (self->guides && (has_edited || doc->has_hidden || kw_scene_object_count(source) > 0)) {
        TRY_STATUS(kw_scene_create(&others, &self->error));
        status = display_copy_splines(&doc->display, doc->scene, &doc->nodes, holder,
                                      has_edited ? &doc->edited : NULL, others, &self->error);
    }
    if (status == KW_OK) {
        status = kw_scene_add_guides(target, others ? others : source, self->guides, &self->error);
    }
    kw_scene_destroy(others);
    if (holder == doc->edited.holder) {
        self->cache.unedited_guides = kw_scene_curve_count(target) - first;
    }
    return status;
}

static kw_status draw_nearby_guides(editor *self, kw_scene *target) {
    const control_points points = control_points_of_curve(editor_curve(self));
    kw_curve *piece = NULL;
    kw_scene *alone = NULL;
    TRY_STATUS(control_points_subcurve(
        &points, control_points_around(&points, self->selected.focus, MAX_HANDLES), &piece,
        &self->error));
    kw_status status = kw_scene_create(&alone, &self->error);
    if (status == KW_OK) {
        status = kw_scene_add_curve(alone, piece, NULL, &self->error);
    }
    if (status == KW_OK) {
        status = kw_scene_add_guides(target, alone, self->guides, &self->error);
    }
    kw_scene_destroy(alone);
    kw_curve_destroy(piece);
    return status;
}

/* During a drag, the edited curve's guides are in the pass of handles, which is small. Surfaces
 * would not hide them there. */
static bool guides_follow_drag(const editor *self) {
    return (self->drag.kind == GESTURE_POINT || self->drag.kind == GESTURE_KNOT) &&
           self->doc.step_open && !self->doc.display.scene;
}

static kw_status draw_guides(editor *self) {
    overlay_cache *cache = &self->cache;
    const document *doc = &self->doc;
    const bool partial = guides_follow_drag(self);
    const bool stale = cache->guides != self->guides || cache->edit_runs != doc->edit_runs;
    if (!stale && partial == cache->partial && (partial || cache->changes == doc->changes)) {
        return KW_OK;
    }
    cache->guides = self->guides;
    cache->edit_runs = doc->edit_runs;
    cache->changes = doc->changes;
    cache->partial = partial;
    if (doc->display.scene) {
        markers_clear(self->passes[EDITOR_PASS_GUIDES], 0);
    }
    const size_t holders = doc->display.scene ? 1 + kw_scene_part_count(doc->scene) : 1;
    for (size_t h = 0; stale && h < holders; h++) {
        TRY_STATUS(draw_unedited_guides(self, h));
    }
    if (!doc->has_edited || doc->edited.holder >= holders) {
        return KW_OK;
    }
    kw_scene *target = clear_guides(self, doc->edited.holder, cache->unedited_guides);
    if (self->guides == 0 || partial ||
        (doc->display.scene && document_display_index(doc, doc->edited) == NO_INDEX)) {
        return KW_OK;
    }
    return (doc->edited.kind == KW_SURFACE
                ? kw_scene_add_surface_guides
                : kw_scene_add_curve_guides)(target, holder_of(doc->scene, doc->edited.holder),
                                             doc->edited.index, self->guides, &self->error);
}

/* Moves the halo's points after the curve's, so that it too uploads only what has changed. */
static kw_status follow_points(editor *self, kw_scene *halo, const control_points *points) {
    const double *shown = control_points_of_curve(kw_scene_curve(halo, 0)).desc.points,
                 *now = points->desc.points;
    for (size_t i = 0; i < 3 * points->count; i += 3) {
        if (shown[i] != now[i] || shown[i + 1] != now[i + 1] || shown[i + 2] != now[i + 2]) {
            TRY_STATUS(kw_scene_move_curve_point(halo, 0, i / 3, now + i, &self->error));
        }
    }
    return KW_OK;
}

static kw_status draw_halo(editor *self) {
    kw_scene *target = self->passes[EDITOR_PASS_SELECTION];
    overlay_cache *cache = &self->cache;
    const kw_curve *curve = editor_curve(self);
    if (!curve) {
        markers_clear(target, 0);
        return KW_OK;
    }
    const control_points points = control_points_of_curve(curve);
    const bool moved = cache->halo_changes != self->doc.changes;
    cache->halo_changes = self->doc.changes;
    if (kw_scene_curve_count(target) > 0 && same_spline(cache->halo, self->selected.spline) &&
        cache->halo_replacements == self->doc.replacements) {
        return moved ? follow_points(self, target, &points) : KW_OK;
    }
    cache->halo = self->selected.spline;
    cache->halo_replacements = self->doc.replacements;
    markers_clear(target, 0);
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(editor_holder(self), cache->halo.index, &style);
    kw_color color = style.has_color && !compose_colors(self).adapts
                         ? style.color
                         : (kw_color){60, 140, 240, 255};
    color.a = HALO_ALPHA;
    return markers_halo(curve, &style, target, color, HALO_WIDTH, &self->error);
}

static kw_status draw_handles(editor *self, kw_scene *target, const control_points *points) {
    const editor_theme *theme = &self->frame.theme;
    const index_range shown = control_points_around(points, self->selected.focus, MAX_HANDLES);
    markers sides = {0}, rings = {0}, hollow = {0}, active = {0};
    double previous[3] = {0};
    for (size_t i = shown.first; i < shown.end; i++) {
        double position[3];
        editor_handle(self, points, i, position);
        if (i > shown.first && points->knots[i] < points->knots[i + points->degree]) {
            markers_line(&sides, previous, position);
        }
        const bool chosen = i == self->selected.point || i == self->pointer.handle;
        markers_dot(chosen ? &active : &rings, position);
        if (!control_point_at_infinity(points, i)) {
            markers_dot(&hollow, position);
        }
        editor_handle(self, points, i, previous);
    }
    TRY_STATUS(markers_draw(&sides, target, theme->faint_text, 0.8, &self->error));
    TRY_STATUS(markers_draw(&rings, target, theme->accent, 10, &self->error));
    TRY_STATUS(markers_draw(&hollow, target, theme->background, 6, &self->error));
    return markers_draw(&active, target, theme->accent, 13, &self->error);
}

/* The point of a curve that the pointer stands for, in the viewport or in the basis panel. */
static kw_status draw_cursor(editor *self, kw_scene *target) {
    const kw_curve *curve = editor_curve(self);
    markers dot = {0};
    double point[3];
    if (self->pointer.pick.found && self->pointer.pick.place.kind == KW_CURVE &&
        !self->measuring.active && self->pointer.handle == NO_INDEX) {
        markers_dot(&dot, self->pointer.pick.point);
    } else if (curve && pointer_is_in(self, self->basis_panel) &&
               kw_curve_evaluate(curve, basis_panel_parameter(self, self->pointer.at[0]), point,
                                 NULL) == KW_OK) {
        objects_to_world(self, point);
        markers_dot(&dot, point);
    }
    return markers_draw(&dot, target, self->frame.theme.text, 6, &self->error);
}

/* The border of a sheet's paper. */
static kw_status draw_paper(editor *self, kw_scene *target) {
    kw_scene_settings sheet = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(self->doc.scene, &sheet);
    const double scale = sheet.paper_scale > 0 ? sheet.paper_scale : 1, *low = sheet.paper_corner;
    const double high[2] = {low[0] + sheet.paper_size[0] / scale,
                            low[1] + sheet.paper_size[1] / scale};
    const double corners[4][3] = {
        {low[0], low[1]}, {high[0], low[1]}, {high[0], high[1]}, {low[0], high[1]}};
    markers border = {0};
    for (int i = 0; i < 4 && sheet.paper_size[0] > 0; i++) {
        markers_line(&border, corners[i], corners[(i + 1) % 4]);
    }
    return markers_draw(&border, target, self->frame.theme.rule, 2, &self->error);
}

kw_status overlay_prepare_scene(editor *self) {
    document *doc = &self->doc;
    const display_colors colors = compose_colors(self);
    doc->display_is_stale |= doc->display.has_cloned_splines &&
                             (self->cache.guides != self->guides || surface_tint_is_stale(self));
    TRY_STATUS(document_refresh_display(doc, &colors, &self->error));
    TRY_STATUS(surface_tint(self));
    TRY_STATUS(draw_guides(self));
    return document_update_display(doc, &self->error); /* last, since clones take the guides */
}

kw_status overlay_draw(editor *self) {
    kw_scene *target = self->passes[EDITOR_PASS_HANDLES];
    markers_clear(target, 0);
    TRY_STATUS(overlay_prepare_scene(self));
    TRY_STATUS(draw_halo(self));
    TRY_STATUS(hover_draw(self));
    TRY_STATUS(measure_draw(self, target));
    TRY_STATUS(draw_paper(self, target));
    TRY_STATUS(section_draw(self, target));
    if (self->drawn.active) {
        return sketch_draw(self, target);
    }
    if (editor_curve(self)) {
        const control_points points = control_points_of_curve(editor_curve(self));
        if (self->guides && guides_follow_drag(self)) {
            TRY_STATUS(draw_nearby_guides(self, target));
        }
        TRY_STATUS(draw_handles(self, target, &points));
    } else if (editor_surface(self)) {
        TRY_STATUS(surface_draw_net(self, target));
    }
    return draw_cursor(self, target);
}
