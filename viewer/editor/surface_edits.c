/* The commands that change the selected surface, in the direction that the basis panel shows. */
#include "viewer/editor/modify_surface.h"
#include "viewer/editor/state.h"

/* `made` is read only here, after the call that gave `status` has filled it. */
static bool commit(editor *self, kw_status status, kw_surface **made, const char *refusal) {
    if (status == KW_OK) {
        status = document_replace_surface(&self->doc, self->selected.spline, *made, &self->error);
    }
    return editor_check(self, status, refusal);
}

static kw_status move(editor *self, const control_points *points, size_t point,
                      const double position[3]) {
    double coordinates[3];
    control_point_coordinates(points, point, position, coordinates);
    return document_move_point(&self->doc, self->selected.spline, point, coordinates, &self->error);
}

/* The points of a seam or a pole are those that coincided when the drag began, so one that the
 * drag passes over is not taken along. */
kw_status surface_drag_point(editor *self, const double position[3]) {
    const size_t held = self->selected.point;
    const control_points points = editor_points(self);
    TRY_STATUS(move(self, &points, held, position));
    const control_points before =
        control_points_of_surface(document_open_step(&self->doc)->surface);
    const double gap = control_points_tolerance(&before);
    for (size_t i = 0; i < before.count; i++) {
        if (i != held && control_points_coincide(&before, i, held, gap)) {
            TRY_STATUS(move(self, &points, i, position));
        }
    }
    return KW_OK;
}

void surface_drag_knot(editor *self, double t) {
    const double now = editor_basis(self).knots[self->drag.knot];
    kw_surface *made = NULL;
    const kw_status status = modify_surface_move_knot(editor_surface(self), self->direction,
                                                      self->drag.knot, &t, &made, &self->error);
    if (status == KW_OK && t == now) {
        kw_surface_destroy(made);
    } else {
        commit(self, status, &made, "Cannot move the knot");
    }
}

void surface_set_weight(editor *self, double weight) {
    kw_surface *made = NULL;
    commit(self,
           modify_surface_weight(editor_surface(self), self->selected.point, weight, &made,
                                 &self->error),
           &made, "Cannot change the weight");
}

void surface_insert_knot(editor *self, double t) {
    kw_surface *made = NULL;
    if (commit(self,
               modify_surface_insert_knot(editor_surface(self), self->direction, t, &made,
                                          &self->error),
               &made, "Cannot insert a knot")) {
        self->selected.point = NO_INDEX;
        editor_say(self, EDITOR_NOTE, "Inserted the knot %c = %g. U switches to %c.",
                   "uv"[self->direction], t, "vu"[self->direction]);
    }
}

void surface_elevate(editor *self) {
    kw_surface *made = NULL;
    if (commit(self,
               modify_surface_elevate(editor_surface(self), self->direction, &made, &self->error),
               &made, "Cannot raise the degree")) {
        self->selected.point = NO_INDEX;
        editor_say(self, EDITOR_NOTE, "The degree along %c is now %zu. U switches to %c.",
                   "uv"[self->direction], editor_basis(self).degree, "vu"[self->direction]);
    }
}

void surface_switch_direction(editor *self) {
    self->direction = self->direction == KW_U ? KW_V : KW_U;
    editor_say(self, EDITOR_NOTE, "The basis panel, I and E now work along a surface's %c.",
               "uv"[self->direction]);
}
