/* The commands that change the selected spline, and their work on curves. One that is refused says
 * why, and changes nothing. */
#include "viewer/editor/modify_curve.h"
#include "viewer/editor/state.h"

#include <math.h>

#define WEIGHT_PER_NOTCH 1.25 /* three notches about double it */

static bool need_spline(editor *self) {
    if (!editor_has_spline(self) && self->instance.depth > 0) {
        editor_say(self, EDITOR_NOTE,
                   "Click the object again, on the spline that is to be edited.");
    } else if (!editor_has_spline(self)) {
        editor_say(self, EDITOR_NOTE, "Click a curve%s first.",
                   self->doc.patches ? " or a surface" : "");
    }
    return editor_has_spline(self);
}

/* `made` is read only here, after the call that gave `status` has filled it. */
static bool commit(editor *self, kw_status status, kw_curve **made, const char *refusal) {
    if (status == KW_OK) {
        status = document_replace(&self->doc, self->selected.spline, *made, &self->error);
    }
    return editor_check(self, status, refusal);
}

void edit_drag_point(editor *self, const double world[3]) {
    double position[3];
    if (!editor_check(self, objects_to_part(self, world, position), "Cannot move the point")) {
        return;
    }
    if (editor_surface(self)) {
        editor_check(self, surface_drag_point(self, position), "Cannot move the point");
        return;
    }
    const control_points points = control_points_of_curve(editor_curve(self));
    kw_status status = KW_OK;
    for (size_t i = self->selected.point % points.distinct; status == KW_OK && i < points.count;
         i += points.distinct) {
        double coordinates[3];
        control_point_coordinates(&points, i, position, coordinates);
        status =
            document_move_point(&self->doc, self->selected.spline, i, coordinates, &self->error);
    }
    editor_check(self, status, "Cannot move the point");
}

void edit_drag_knot(editor *self, double u) {
    const kw_curve *curve = editor_curve(self);
    const double *knots = editor_basis(self).knots;
    size_t *knot = &self->drag.knot;
    const double now = knots[*knot];
    /* Of a repeated knot, the copy that is free to go that way comes off. */
    while (!self->doc.step_open && u != now && knots[u > now ? *knot + 1 : *knot - 1] == now) {
        *knot = u > now ? *knot + 1 : *knot - 1;
    }
    if (!curve) {
        surface_drag_knot(self, u);
        return;
    }
    kw_curve *made = NULL;
    const kw_status status = modify_curve_move_knot(curve, *knot, &u, &made, &self->error);
    if (status == KW_OK && u == now) {
        kw_curve_destroy(made);
    } else {
        commit(self, status, &made, "Cannot move the knot");
    }
}

bool edit_has_point(editor *self) {
    if (!need_spline(self)) {
        return false;
    }
    pointer_hover(self);
    if (self->pointer.handle != NO_INDEX && self->pointer.handle != self->selected.point) {
        document_end_step(&self->doc);
        self->selected.point = self->pointer.handle;
    }
    if (self->selected.point == NO_INDEX) {
        editor_say(self, EDITOR_NOTE, "Click a control point first.");
    }
    return self->selected.point != NO_INDEX;
}

void edit_set_weight(editor *self, double weight) {
    const kw_curve *curve = editor_curve(self);
    const control_points points = editor_points(self);
    kw_curve *made = NULL;
    if (weight == control_point_weight(&points, self->selected.point)) {
        return;
    }
    if (!curve) {
        surface_set_weight(self, weight);
    } else {
        commit(self, modify_curve_weight(curve, self->selected.point, weight, &made, &self->error),
               &made, "Cannot change the weight");
    }
}

void edit_scale_weight(editor *self, double notches) {
    if (!edit_has_point(self)) {
        return;
    }
    const control_points points = editor_points(self);
    const double weight =
        control_point_weight(&points, self->selected.point) * pow(WEIGHT_PER_NOTCH, notches);
    if (weight == 0) {
        editor_say(self, EDITOR_NOTE, "The weight is 0. Press w to type another.");
    } else { /* up and down again leaves a polynomial curve polynomial */
        edit_set_weight(self, fabs(weight - 1) < 1e-12 ? 1 : weight);
    }
}

void edit_insert_knot(editor *self) {
    pointer_hover(self);
    const kw_pick *pick = &self->pointer.pick;
    double u = 0;
    if (pick->found && pick->place.kind != KW_FILL) {
        objects_select_spline(self, &pick->place);
        u = editor_surface(self) && self->direction == KW_V ? pick->place.v : pick->place.u;
    } else if (editor_has_spline(self) && pointer_is_in(self, self->basis_panel)) {
        const size_t knot = self->pointer.knot;
        u = knot != NO_INDEX ? editor_basis(self).knots[knot]
                             : basis_panel_parameter(self, self->pointer.at[0]);
    } else {
        editor_say(self, EDITOR_NOTE,
                   "Point at a curve, a surface or the basis panel to insert a knot there.");
        return;
    }
    kw_curve *made = NULL;
    if (editor_surface(self)) {
        surface_insert_knot(self, u);
    } else if (commit(self, modify_curve_insert_knot(editor_curve(self), u, &made, &self->error),
                      &made, "Cannot insert a knot")) {
        self->selected.point = NO_INDEX;
        editor_say(self, EDITOR_NOTE, "Inserted the knot %g.", u);
    }
}

void edit_elevate(editor *self) {
    const kw_curve *curve = editor_curve(self);
    kw_curve *made = NULL;
    if (editor_surface(self)) {
        surface_elevate(self);
    } else if (need_spline(self) && commit(self, modify_curve_elevate(curve, &made, &self->error),
                                           &made, "Cannot raise the degree")) {
        self->selected.point = NO_INDEX;
        editor_say(self, EDITOR_NOTE, "The degree is now %d.", kw_curve_degree(editor_curve(self)));
    }
}

/* The index for a new point at the pointer: in the nearest side of the polygon, or past an end. */
static size_t place_for_point(const editor *self, const control_points *points) {
    const index_range shown = control_points_around(points, self->selected.focus, MAX_HANDLES);
    const bool open = points->distinct == points->count;
    const double *at = self->pointer.at;
    size_t best = 1;
    double least = INFINITY;
    for (size_t i = shown.first + 1; i < shown.end; i++) {
        double start[3], end[3], a[2], b[2];
        editor_handle(self, points, i - 1, start);
        editor_handle(self, points, i, end);
        if (!kw_view_project(&self->nav.view, start, a) ||
            !kw_view_project(&self->nav.view, end, b)) {
            continue;
        }
        const double dx = b[0] - a[0], dy = b[1] - a[1];
        const double along = ((at[0] - a[0]) * dx + (at[1] - a[1]) * dy) / (dx * dx + dy * dy);
        const double t = fmax(0, fmin(1, along));
        const double distance = hypot(a[0] + t * dx - at[0], a[1] + t * dy - at[1]);
        if (distance < least) {
            least = distance;
            best = open && i == 1 && along < 0                   ? 0
                   : open && i == points->count - 1 && along > 1 ? points->count
                                                                 : (i - 1) % points->distinct + 1;
        }
    }
    return best;
}

void edit_add_point(editor *self) {
    const kw_curve *curve = editor_curve(self);
    if (!curve) {
        if (need_spline(self)) {
            editor_say(self, EDITOR_NOTE, "A surface gains points by the row: I inserts a knot.");
        }
        return;
    }
    if (!pointer_is_in(self, self->viewport)) {
        editor_say(self, EDITOR_NOTE, "Point at the place for the new control point.");
        return;
    }
    const control_points points = control_points_of_curve(curve);
    const size_t index = place_for_point(self, &points);
    double neighbour[3], world[3], position[3];
    editor_handle(self, &points, index > 0 ? index - 1 : 0, neighbour);
    navigation_point(&self->nav, neighbour, self->pointer.at, world);
    if (!editor_check(self, objects_to_part(self, world, position), "Cannot add a point")) {
        return;
    }
    kw_curve *made = NULL;
    if (commit(self, modify_curve_add_point(curve, index, position, &made, &self->error), &made,
               "Cannot add a point")) {
        self->selected.point = self->selected.focus = index;
    }
}

static void delete_point(editor *self) {
    const kw_curve *curve = editor_curve(self);
    kw_curve *made = NULL;
    if (!curve) {
        editor_say(self, EDITOR_NOTE,
                   "A surface cannot lose one point. Esc, then Delete, deletes the surface.");
    } else if (edit_has_point(self) &&
               commit(self,
                      modify_curve_delete_point(curve, self->selected.point, &made, &self->error),
                      &made, "Cannot delete the point")) {
        self->selected.point = NO_INDEX;
    }
}

void edit_delete(editor *self) {
    if (!need_spline(self)) {
        return;
    }
    pointer_hover(self);
    const bool is_curve = editor_curve(self) != NULL;
    if (self->selected.point != NO_INDEX || (is_curve && self->pointer.handle != NO_INDEX)) {
        delete_point(self);
    } else if (editor_check(self, document_remove(&self->doc, self->selected.spline, &self->error),
                            "Cannot delete it")) {
        objects_deselect(self);
        editor_say(self, EDITOR_NOTE, "Deleted the %s. Ctrl+Z brings it back.",
                   is_curve ? "curve" : "surface");
    }
}

static void select_what_changed(editor *self) {
    if (self->doc.has_edited) {
        editor_select(self, self->doc.edited);
    } else {
        objects_deselect(self);
    }
}

void edit_undo(editor *self) {
    if (self->doc.undo.done == 0) {
        editor_say(self, EDITOR_NOTE, "There is nothing to undo.");
    } else if (editor_check(self, document_undo(&self->doc, &self->error), "Cannot undo")) {
        select_what_changed(self);
    }
}

void edit_redo(editor *self) {
    if (self->doc.undo.done == self->doc.undo.count) {
        editor_say(self, EDITOR_NOTE, "There is nothing to redo.");
    } else if (editor_check(self, document_redo(&self->doc, &self->error), "Cannot redo")) {
        select_what_changed(self);
    }
}
