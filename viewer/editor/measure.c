/* The measuring tool: the one or two features that were clicked, the one under the pointer, and
 * how they show in the picture. */
#include "viewer/editor/modify_surface.h"
#include "viewer/editor/state.h"

#include <string.h>

#define SNAP_RADIUS 6.5 /* less than PICK_RADIUS, to leave room on a narrow face */

enum {
    FACE_ALPHA = 90
};

static kw_feature_desc describe(const kw_feature *feature) {
    kw_feature_desc desc = KW_FEATURE_DESC_INIT;
    kw_feature_describe(feature, &desc);
    return desc;
}

static void drop(measured *item) {
    kw_feature_destroy(item->feature);
    *item = (measured){0};
}

void measure_clear(editor *self) {
    measure_tool *tool = &self->measuring;
    drop(&tool->picked[0]);
    drop(&tool->picked[1]);
    drop(&tool->hovered);
    tool->count = 0;
    tool->stale = true;
    readout_fill(self);
}

void measure_toggle(editor *self) {
    measure_clear(self);
    objects_deselect(self);
    self->measuring.active = !self->measuring.active;
}

/* With Shift, the point itself is taken on an edge or a face. */
static kw_status snap_at_pointer(editor *self, measured *item) {
    kw_snap snap = KW_SNAP_INIT;
    TRY_STATUS(document_snap(&self->doc, &self->nav.view, self->pointer.at,
                             SNAP_RADIUS * self->ratio, &snap, &item->feature, &self->error));
    item->kind = snap.kind;
    memcpy(item->point, snap.point, sizeof snap.point);
    if (item->feature && self->pointer.modifiers & EDITOR_SHIFT) {
        kw_feature_destroy(item->feature);
        return kw_feature_from_point(item->point, &item->feature, &self->error);
    }
    return KW_OK;
}

void measure_hover(editor *self) {
    measure_tool *tool = &self->measuring;
    tool->stale |= tool->hovered.feature != NULL;
    drop(&tool->hovered);
    if (tool->active && self->pointer.in_picture) {
        editor_check(self, snap_at_pointer(self, &tool->hovered), "Cannot snap");
        tool->stale = true;
    }
}

static kw_status take_hovered(editor *self) {
    measure_tool *tool = &self->measuring;
    TRY_STATUS(kw_feature_measure(tool->hovered.feature, &tool->hovered.size, &self->error));
    if (tool->count == 1) {
        tool->comparison = (kw_comparison)KW_COMPARISON_INIT;
        TRY_STATUS(kw_feature_compare(tool->picked[0].feature, tool->hovered.feature,
                                      &tool->comparison, &self->error));
    }
    tool->picked[tool->count++] = tool->hovered;
    tool->hovered = (measured){0};
    return KW_OK;
}

void measure_click(editor *self) {
    if (self->measuring.count == 2) {
        measure_clear(self);
    }
    measure_hover(self);
    if (self->measuring.hovered.feature) {
        editor_check(self, take_hovered(self), "Cannot measure");
        readout_fill(self);
    } else {
        measure_clear(self);
    }
}

static kw_status draw_dot(editor *self, kw_scene *target, const double point[3], kw_color color,
                          double width) {
    markers dot = {0};
    markers_dot(&dot, point);
    TRY_STATUS(markers_draw(&dot, target, self->frame.theme.background, width + 3, &self->error));
    return markers_draw(&dot, target, color, width, &self->error);
}

static kw_status draw_feature(editor *self, const measured *item, kw_color color) {
    kw_scene *target = self->passes[EDITOR_PASS_MEASURE];
    if (!item->feature) {
        return KW_OK;
    }
    const kw_feature_desc desc = describe(item->feature);
    if (desc.surface) {
        const kw_surface_style tint = {.size = sizeof tint,
                                       .has_color = true,
                                       .color = {color.r, color.g, color.b, FACE_ALPHA}};
        kw_surface *plain = NULL;
        TRY_STATUS(modify_surface_drop_colors(desc.surface, &plain, &self->error));
        const kw_status status = kw_scene_add_surface(target, plain, &tint, &self->error);
        kw_surface_destroy(plain);
        TRY_STATUS(status);
        return hover_outline(desc.surface, NULL, target, color, 2, &self->error);
    }
    return desc.curve ? markers_halo(desc.curve, NULL, target, color, 2, &self->error) : KW_OK;
}

static kw_status draw_center(editor *self, kw_scene *target, const measured *item, kw_color color) {
    const kw_feature_desc desc = item->feature ? describe(item->feature) : (kw_feature_desc){0};
    return desc.shape == KW_SHAPE_POINT    ? draw_dot(self, target, desc.center, color, 9)
           : desc.shape == KW_SHAPE_CIRCLE ? draw_dot(self, target, desc.center, color, 5)
                                           : KW_OK;
}

/* The distance that the picture shows: between centres if both are round, or else the least. */
static const double (*shown_ends(const measure_tool *tool))[3] {
    return readout_prefers_centers(tool) ? tool->comparison.center_points : tool->comparison.points;
}

static kw_status draw_distance(editor *self, kw_scene *target) {
    const editor_theme *theme = &self->frame.theme;
    const double(*ends)[3] = shown_ends(&self->measuring);
    markers line = {0};
    markers_line(&line, ends[0], ends[1]);
    TRY_STATUS(markers_draw(&line, target, theme->background, 4, &self->error));
    TRY_STATUS(markers_draw(&line, target, theme->text, 1.5, &self->error));
    TRY_STATUS(draw_dot(self, target, ends[0], theme->text, 6));
    return draw_dot(self, target, ends[1], theme->text, 6);
}

static void tag(editor *self, const double point[3], double rise, kw_color color,
                const char *text) {
    double pixel[2];
    if (kw_view_project(&self->nav.view, point, pixel)) {
        compose_label(self, pixel[0], pixel[1] - rise * self->ratio, EDITOR_ALIGN_TAG, color, "%s",
                      text);
    }
}

static void add_tags(editor *self) {
    const measure_tool *tool = &self->measuring;
    const editor_theme *theme = &self->frame.theme;
    if (tool->count == 2) {
        const double(*ends)[3] = shown_ends(tool);
        const double middle[3] = {ends[0][0] / 2 + ends[1][0] / 2, ends[0][1] / 2 + ends[1][1] / 2,
                                  ends[0][2] / 2 + ends[1][2] / 2};
        tag(self, middle, 20, theme->text, tool->headline);
    } else if (tool->count == 1) {
        tag(self, tool->picked[0].point, 24, theme->text, tool->headline);
    }
    if (tool->hovered.feature && tool->hovered.kind >= KW_SNAP_CENTER) {
        tag(self, tool->hovered.point, -24, theme->accent, readout_name(&tool->hovered));
    }
}

static kw_status draw_features(editor *self) {
    measure_tool *tool = &self->measuring;
    kw_scene *target = self->passes[EDITOR_PASS_MEASURE];
    kw_section planes[KW_MAX_SECTIONS];
    const size_t cuts = kw_scene_sections(self->doc.scene, planes);
    TRY_STATUS(kw_scene_set_sections(target, planes, cuts, &self->error));
    if (!tool->stale) {
        return KW_OK;
    }
    tool->stale = false;
    markers_clear(target, 0);
    for (size_t count = kw_scene_surface_count(target); count > 0; count--) {
        kw_scene_remove_surface(target, count - 1, NULL);
    }
    TRY_STATUS(draw_feature(self, &tool->hovered, self->frame.theme.accent));
    for (size_t i = 0; i < tool->count; i++) {
        TRY_STATUS(draw_feature(self, &tool->picked[i], readout_color(i)));
    }
    return KW_OK;
}

kw_status measure_draw(editor *self, kw_scene *handles) {
    const measure_tool *tool = &self->measuring;
    add_tags(self);
    TRY_STATUS(draw_features(self));
    TRY_STATUS(tool->count == 2 ? draw_distance(self, handles) : KW_OK);
    TRY_STATUS(draw_center(self, handles, &tool->hovered, self->frame.theme.accent));
    for (size_t i = 0; i < tool->count; i++) {
        TRY_STATUS(draw_center(self, handles, &tool->picked[i], readout_color(i)));
    }
    return KW_OK;
}
