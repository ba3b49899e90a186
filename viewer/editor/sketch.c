/* Drawing a new curve, a control point a click. It joins the document when it is finished. */
#include "viewer/editor/state.h"

#include <math.h>

#define STROKE_WIDTH 2.5

void sketch_start(editor *self) {
    if (self->measuring.active) {
        measure_toggle(self);
    }
    self->drawn.active = true;
    self->drawn.count = 0;
    objects_deselect(self);
}

static bool would_close(const editor *self) {
    double pixel[2];
    return self->drawn.count >= 3 &&
           kw_view_project(&self->nav.view, self->drawn.points[0], pixel) &&
           hypot(pixel[0] - self->pointer.at[0], pixel[1] - self->pointer.at[1]) <
               PICK_RADIUS * self->ratio;
}

static void place_next(editor *self) {
    navigation_point(&self->nav, self->nav.camera.center, self->pointer.at,
                     self->drawn.points[self->drawn.count]);
}

static kw_status make_curve(editor *self, size_t count, bool closed, kw_curve **curve) {
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = closed ? 3 : 0,
                                .point_count = count,
                                .points = (const double *)self->drawn.points,
                                .knots.kind = closed ? KW_KNOTS_PERIODIC : KW_KNOTS_CLAMPED};
    return kw_curve_create(&desc, curve, &self->error);
}

static kw_color stroke_color(const editor *self) {
    return markers_color(kw_scene_curve_count(self->doc.scene));
}

void sketch_finish(editor *self, bool closed) {
    const bool enough = self->drawn.active && self->drawn.count >= 2;
    self->drawn.active = false;
    if (!enough) {
        return;
    }
    const kw_curve_style style = {.size = sizeof style,
                                  .has_color = true,
                                  .color = stroke_color(self),
                                  .width = STROKE_WIDTH};
    kw_curve *curve = NULL;
    kw_status status = make_curve(self, self->drawn.count, closed, &curve);
    if (status == KW_OK) {
        status = document_add(&self->doc, curve, &style, &self->error);
    }
    if (editor_check(self, status, "Cannot add the curve")) {
        editor_select(self, self->doc.edited);
    }
}

void sketch_click(editor *self) {
    if (would_close(self)) {
        sketch_finish(self, true);
        return;
    }
    place_next(self);
    if (++self->drawn.count == MAX_HANDLES) {
        sketch_finish(self, false);
        editor_say(self, EDITOR_NOTE, "The curve has %d points. Press a to add more.", MAX_HANDLES);
    }
}

bool sketch_key(editor *self, int key, unsigned modifiers) {
    if (key == EDITOR_KEY_ENTER || key == 'n') {
        sketch_finish(self, false);
    } else if (key == EDITOR_KEY_ESCAPE) {
        self->drawn.active = false;
    } else if (key == EDITOR_KEY_BACKSPACE || key == EDITOR_KEY_DELETE ||
               (key == 'z' && modifiers == EDITOR_CTRL)) {
        self->drawn.count -= self->drawn.count > 0;
    } else {
        return false;
    }
    return true;
}

kw_status sketch_draw(editor *self, kw_scene *target) {
    const bool follows = pointer_is_in(self, self->viewport), closed = follows && would_close(self);
    const size_t count = self->drawn.count + (follows && !closed);
    place_next(self);
    markers sides = {0}, dots = {0};
    for (size_t i = 0; i < count; i++) {
        markers_dot(&dots, self->drawn.points[i]);
        if (i > 0 || closed) {
            markers_line(&sides, self->drawn.points[(i + count - 1) % count],
                         self->drawn.points[i]);
        }
    }
    TRY_STATUS(markers_draw(&sides, target, self->frame.theme.faint_text, 1, &self->error));
    if (count >= 2) {
        kw_curve *curve = NULL;
        TRY_STATUS(make_curve(self, count, closed, &curve));
        const kw_status status =
            markers_stroke(curve, target, stroke_color(self), STROKE_WIDTH, &self->error);
        kw_curve_destroy(curve);
        TRY_STATUS(status);
    }
    return markers_draw(&dots, target, self->frame.theme.accent, 8, &self->error);
}
