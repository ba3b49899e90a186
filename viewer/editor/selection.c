/* The selected spline, read in the same way whether it is a curve or a surface. */
#include "viewer/editor/state.h"

enum {
    NET_SIDE = 20 /* of the square of MAX_HANDLES */
};

bool editor_has_selected(const editor *self, spline_id spline) {
    return self->selected.any && same_spline(self->selected.spline, spline);
}

const kw_scene *editor_holder(const editor *self) {
    return holder_of(self->doc.scene, self->selected.spline.holder);
}

void editor_handle(const editor *self, const control_points *points, size_t point,
                   double position[3]) {
    control_point_handle(points, point, position);
    objects_to_world(self, position);
}

void editor_select(editor *self, spline_id spline) {
    document_end_step(&self->doc);
    objects_select_holder(self, spline.holder);
    self->rows.group = NO_INDEX;
    const size_t focus = editor_has_selected(self, spline) ? self->selected.focus : 0;
    self->selected = (selection){true, spline, NO_INDEX, focus};
}

const kw_curve *editor_curve(const editor *self) {
    const selection *selected = &self->selected;
    return selected->any && selected->spline.kind == KW_CURVE
               ? kw_scene_curve(editor_holder(self), selected->spline.index)
               : NULL;
}

const kw_surface *editor_surface(const editor *self) {
    const selection *selected = &self->selected;
    return selected->any && selected->spline.kind == KW_SURFACE
               ? kw_scene_surface(editor_holder(self), selected->spline.index)
               : NULL;
}

bool editor_has_spline(const editor *self) {
    return editor_curve(self) || editor_surface(self);
}

control_points editor_points(const editor *self) {
    const kw_surface *surface = editor_surface(self);
    return surface ? control_points_of_surface(surface)
                   : control_points_of_curve(editor_curve(self));
}

control_points editor_basis(const editor *self) {
    const kw_surface *surface = editor_surface(self);
    return surface ? control_points_along(surface, self->direction)
                   : control_points_of_curve(editor_curve(self));
}

size_t editor_function_of(const editor *self, size_t point) {
    const kw_surface *surface = editor_surface(self);
    if (!surface || point == NO_INDEX) {
        return point;
    }
    const size_t columns = control_points_along(surface, KW_V).count;
    return self->direction == KW_U ? point / columns : point % columns;
}

handle_set editor_handles(const editor *self) {
    const kw_surface *surface = editor_surface(self);
    const size_t focus = self->selected.focus;
    if (!surface) {
        const control_points points = editor_points(self);
        const index_range shown = control_points_around(&points, focus, MAX_HANDLES);
        return (handle_set){shown.first, shown.end - shown.first, 1, 1};
    }
    const control_points u = control_points_along(surface, KW_U),
                         v = control_points_along(surface, KW_V);
    const index_range rows = control_points_around(
        &u, focus / v.count, v.count < NET_SIDE ? MAX_HANDLES / v.count : NET_SIDE);
    const size_t height = rows.end - rows.first;
    const index_range columns = control_points_around(&v, focus % v.count, MAX_HANDLES / height);
    const size_t width = columns.end - columns.first;
    return (handle_set){rows.first * v.count + columns.first, height * width, width, v.count};
}

static size_t point_near(const control_points *basis, double t) {
    return control_points_find_span(basis, t) - basis->degree / 2;
}

void editor_focus_on(editor *self, const kw_place *place) {
    const kw_surface *surface = editor_surface(self);
    if (surface) {
        const control_points u = control_points_along(surface, KW_U),
                             v = control_points_along(surface, KW_V);
        self->selected.focus = point_near(&u, place->u) * v.count + point_near(&v, place->v);
    } else {
        const control_points points = editor_points(self);
        self->selected.focus = point_near(&points, place->u);
    }
}
