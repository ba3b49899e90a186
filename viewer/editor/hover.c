/* The outline of the spline under the pointer. An object that is tinted instead has none. */
#include "viewer/editor/state.h"

#include <knotwork/guides.h>

#include <string.h>

#define EXTRA_WIDTH 3.0

enum {
    HALO_ALPHA = 110,
    MAX_OUTLINED_POINTS = 20000 /* more would make the pointer lag */
};

kw_status hover_outline(const kw_surface *surface, const kw_surface_style *style, kw_scene *target,
                        kw_color color, double width, kw_error *error) {
    kw_scene *alone = NULL;
    const size_t first = kw_scene_curve_count(target);
    TRY_STATUS(kw_scene_create(&alone, error));
    kw_status status = kw_scene_add_surface(alone, surface, style, error);
    status = status == KW_OK ? kw_scene_add_guides(target, alone, KW_GUIDE_EDGES, error) : status;
    kw_scene_destroy(alone);
    const kw_curve_style stroke = {
        .size = sizeof stroke, .has_color = true, .color = color, .width = width};
    for (size_t i = first; status == KW_OK && i < kw_scene_curve_count(target); i++) {
        status = kw_scene_set_curve_style(target, i, &stroke, error);
    }
    return status;
}

static kw_status draw_outline(editor *self, const kw_pick *pick, kw_scene *target) {
    kw_color color = self->frame.theme.accent;
    if (pick->place.kind == KW_SURFACE) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(pick->part, pick->index_in_part, &style);
        style.texture = NULL;
        const kw_surface *surface = kw_scene_surface(pick->part, pick->index_in_part);
        return control_points_of_surface(surface).count > MAX_OUTLINED_POINTS
                   ? KW_OK
                   : hover_outline(surface, &style, target, color, 2, &self->error);
    }
    const kw_curve *curve = kw_scene_curve(pick->part, pick->index_in_part);
    if (kw_curve_point_count(curve) > MAX_OUTLINED_POINTS) {
        return KW_OK;
    }
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(pick->part, pick->index_in_part, &style);
    color.a = HALO_ALPHA;
    return markers_halo(curve, &style, target, color, EXTRA_WIDTH, &self->error);
}

kw_status hover_draw(editor *self) {
    hover_cache *cache = &self->hover;
    const kw_pick *pick = &self->pointer.pick;
    const bool wanted = pick->found && !pick->on_cap && pick->place.kind != KW_FILL &&
                        !self->measuring.active && self->rows.tinted == NO_INDEX &&
                        self->pointer.handle == NO_INDEX &&
                        !editor_has_selected(self, objects_spline_at(self, &pick->place));
    const size_t number = wanted ? pick->place.index : NO_INDEX;
    if (number == cache->number && pick->place.kind == cache->kind &&
        self->doc.changes == cache->changes) {
        return KW_OK;
    }
    *cache =
        (hover_cache){.kind = pick->place.kind, .number = number, .changes = self->doc.changes};
    markers_clear(self->passes[EDITOR_PASS_HOVER], 0);
    if (!wanted) {
        return KW_OK;
    }
    kw_placement placement = KW_PLACEMENT_INIT;
    kw_scene_locate(self->doc.scene, pick->place.kind, number, &placement, NULL);
    memcpy(cache->matrix, placement.matrix, sizeof cache->matrix);
    return draw_outline(self, pick, self->passes[EDITOR_PASS_HOVER]);
}
