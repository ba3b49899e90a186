/* The mouse. A move is only noted, and acted on once before the next event or frame. */
#include "viewer/editor/state.h"

#include <math.h>
#include <string.h>

#define CLICK_SLOP 3.0        /* a hand may move this far in a click */
#define SAME_PLACE 1e-3       /* pixels */
#define DEGREES_PER_POINT 0.4 /* a drag across the window is about a full turn */
#define ZOOM_PER_NOTCH 1.25   /* about tenfold in ten notches */
#define FAST_ZOOM 4.0         /* notches for one, with Shift */
#define FOCUS_RADIUS 60.0     /* how near a curve must be to lend its depth to a zoom or an orbit */

bool pointer_is_in(const editor *self, editor_rect rect) {
    const double x = self->pointer.at[0] - rect.x, y = self->pointer.at[1] - rect.y;
    return self->pointer.inside && x >= 0 && x < rect.width && y >= 0 && y < rect.height;
}

static kw_pick pick_near(editor *self, const double pixel[2], double radius) {
    kw_pick pick;
    editor_check(self,
                 document_pick(&self->doc, &self->nav.view, pixel, radius * self->ratio, &pick,
                               &self->error),
                 "Cannot pick");
    return pick;
}

kw_pick pointer_pick_surface(editor *self, const double pixel[2]) {
    return self->doc.patches > 0 ? pick_near(self, pixel, 0) : (kw_pick)KW_PICK_INIT;
}

/* Of handles at one place in the viewport, it takes the one nearest to the eye. */
static size_t handle_near(const editor *self) {
    const control_points points = editor_points(self);
    const handle_set shown = editor_handles(self);
    size_t nearest = NO_INDEX;
    double least = INFINITY, front = 0, right[3], up[3], toward[3];
    kw_camera_axes(&self->nav.camera, right, up, toward);
    for (size_t k = 0; k < shown.count; k++) {
        double at[3], pixel[2];
        editor_handle(self, &points, handle_at(&shown, k), at);
        if (!kw_view_project(&self->nav.view, at, pixel)) {
            continue;
        }
        const double distance =
            hypot(pixel[0] - self->pointer.at[0], pixel[1] - self->pointer.at[1]);
        const double height = at[0] * toward[0] + at[1] * toward[1] + at[2] * toward[2];
        if (distance < PICK_RADIUS * self->ratio &&
            (fabs(distance - least) < SAME_PLACE ? height > front : distance < least)) {
            nearest = handle_at(&shown, k);
            least = distance;
            front = height;
        }
    }
    return nearest;
}

void pointer_hover(editor *self) {
    pointer_state *pointer = &self->pointer;
    pointer->handle = pointer->knot = NO_INDEX;
    pointer->pick.found = pointer->on_triad = pointer->on_section = pointer->in_picture = false;
    editor_place_basis_panel(self);
    if (self->drag.kind != GESTURE_NONE || self->asking != ASK_NOTHING) {
        return;
    }
    if (pointer_is_in(self, self->basis_panel)) {
        pointer->knot = basis_panel_knot_near(self, pointer->at[0]);
        return;
    }
    if (!pointer_is_in(self, self->viewport)) {
        return;
    }
    pointer->on_triad = triad_is_hovered(self);
    pointer->on_section = !pointer->on_triad && section_is_hovered(self);
    pointer->in_picture = !pointer->on_triad && !pointer->on_section && !self->drawn.active;
    if (!pointer->in_picture) {
        return;
    }
    pointer->pick = pick_near(self, pointer->at, PICK_RADIUS);
    for (size_t i = 0; i < pointer->pick.depth; i++) {
        pointer->path[i] = pointer->pick.path[i];
    }
    pointer->pick.path = pointer->path;
    if (editor_has_spline(self)) {
        const kw_place *place = &pointer->pick.place;
        if (pointer->pick.found && editor_has_selected(self, objects_spline_at(self, place))) {
            editor_focus_on(self, place);
        }
        pointer->handle = handle_near(self);
    }
}

/* Zooms and orbits go about the depth of what is looked at, or they would pass it by. */
static void focus_near(editor *self, const double pixel[2]) {
    kw_pick pick = pointer_pick_surface(self, pixel);
    if (!pick.found) {
        pick = pick_near(self, pixel, FOCUS_RADIUS);
    }
    if (pick.found) {
        navigation_focus(&self->nav, pick.point);
    }
}

void pointer_focus_middle(editor *self) {
    if (!self->nav.fitted) {
        focus_near(self, (double[2]){self->viewport.width / 2.0, self->viewport.height / 2.0});
    }
}

static void choose_pivot(editor *self) {
    const kw_pick pick = pointer_pick_surface(self, self->pointer.at);
    if (!pick.found) {
        pointer_focus_middle(self);
    }
    memcpy(self->drag.origin, pick.found ? pick.point : self->nav.camera.center, sizeof pick.point);
}

static void drag_point(editor *self) {
    const gesture *drag = &self->drag;
    double pixel[2] = {self->pointer.at[0], self->pointer.at[1]}, position[3];
    if (self->pointer.modifiers & EDITOR_SHIFT) {
        const int still = fabs(pixel[0] - drag->start[0]) > fabs(pixel[1] - drag->start[1]);
        pixel[still] = drag->start[still];
    }
    pixel[0] += drag->grab_offset[0];
    pixel[1] += drag->grab_offset[1];
    navigation_point(&self->nav, drag->origin, pixel, position);
    edit_drag_point(self, position);
}

void pointer_apply_motion(editor *self) {
    gesture *drag = &self->drag;
    const double *at = self->pointer.at;
    const bool due = self->pointer.moved && drag->kind != GESTURE_NONE;
    self->pointer.moved = false;
    if (!due || !drag->moved) {
        return;
    }
    const double dx = at[0] - drag->last[0], dy = at[1] - drag->last[1];
    memcpy(drag->last, at, sizeof drag->last);
    if (drag->kind == GESTURE_PAN) {
        navigation_pan(&self->nav, dx, dy);
    } else if (drag->kind == GESTURE_ORBIT) {
        const double rate = DEGREES_PER_POINT / self->ratio;
        navigation_orbit(&self->nav, drag->origin, -dx * rate, dy * rate);
    } else if (drag->kind == GESTURE_SECTION) {
        section_drag(self);
    } else if (drag->kind == GESTURE_POINT) {
        drag_point(self);
    } else {
        edit_drag_knot(self, basis_panel_parameter(self, at[0] + drag->grab_offset[0]));
    }
}

void pointer_end_gesture(editor *self) {
    pointer_apply_motion(self);
    self->drag.kind = GESTURE_NONE;
    document_end_step(&self->doc);
}

void pointer_cancel_gesture(editor *self) {
    if (self->drag.kind == GESTURE_SECTION) {
        section_cancel_drag(self);
    }
    self->drag.kind = GESTURE_NONE;
    editor_check(self, document_cancel_step(&self->doc, &self->error), "Cannot cancel");
}

bool editor_is_dragging(const editor *self) {
    return self->drag.kind != GESTURE_NONE;
}

void editor_move(editor *self, double x, double y, unsigned modifiers) {
    pointer_state *pointer = &self->pointer;
    self->requests |=
        self->measuring.active && modifiers != pointer->modifiers ? EDITOR_REDRAW : 0U;
    pointer->modifiers = modifiers;
    if (pointer->inside && x == pointer->at[0] && y == pointer->at[1]) {
        return;
    }
    pointer->inside = pointer->moved = true;
    pointer->at[0] = x;
    pointer->at[1] = y;
    gesture *drag = &self->drag;
    drag->moved |= hypot(x - drag->start[0], y - drag->start[1]) > CLICK_SLOP * self->ratio;
    self->requests |= EDITOR_REDRAW;
}

void editor_leave(editor *self) {
    self->requests |= self->pointer.inside ? EDITOR_REDRAW : 0U;
    self->pointer.inside = false;
}

static gesture_kind grab(editor *self) {
    gesture *drag = &self->drag;
    pointer_hover(self);
    if (self->pointer.handle != NO_INDEX) {
        const control_points points = editor_points(self);
        self->selected.point = self->selected.focus = self->pointer.handle;
        editor_handle(self, &points, self->selected.point, drag->origin);
        kw_view_project(&self->nav.view, drag->origin, drag->grab_offset);
        drag->grab_offset[0] -= drag->start[0];
        drag->grab_offset[1] -= drag->start[1];
        return GESTURE_POINT;
    }
    if (self->pointer.knot != NO_INDEX) {
        drag->knot = self->pointer.knot;
        drag->grab_offset[0] =
            basis_panel_x(self, editor_basis(self).knots[drag->knot]) - drag->start[0];
        return GESTURE_KNOT;
    }
    if (self->pointer.on_section) {
        section_grab(self);
        return GESTURE_SECTION;
    }
    return GESTURE_NONE;
}

/* The left button does what is most wanted, and the right one the other. */
static gesture_kind navigation_gesture(const editor *self, editor_button button,
                                       unsigned modifiers) {
    if (button == EDITOR_MIDDLE || modifiers & (EDITOR_SHIFT | EDITOR_ALT)) {
        return modifiers & EDITOR_ALT ? GESTURE_ORBIT : GESTURE_PAN;
    }
    return (button == EDITOR_LEFT) == self->is_flat ? GESTURE_PAN : GESTURE_ORBIT;
}

void editor_press(editor *self, editor_button button, double x, double y, unsigned modifiers) {
    editor_move(self, x, y, modifiers);
    if (self->asking != ASK_NOTHING ||
        (self->drag.kind != GESTURE_NONE && self->drag.button != button)) {
        return;
    }
    editor_begin_input(self);
    if (self->show_help) {
        self->show_help = false;
        return;
    }
    self->drag = (gesture){.button = button, .start = {x, y}, .last = {x, y}};
    if (button == EDITOR_LEFT && !(modifiers & EDITOR_ALT)) {
        self->drag.kind = grab(self);
    }
    if (self->drag.kind == GESTURE_NONE && pointer_is_in(self, self->viewport) &&
        !pointer_is_in(self, self->basis_panel)) {
        self->drag.kind = navigation_gesture(self, button, modifiers);
    }
    if (self->drag.kind == GESTURE_ORBIT) {
        choose_pivot(self);
    }
}

static void click(editor *self) {
    pointer_hover(self);
    if (self->pointer.on_triad) {
        triad_click(self);
    } else if (self->drawn.active) {
        sketch_click(self);
    } else if (self->measuring.active) {
        measure_click(self);
    } else if (self->pointer.pick.found) {
        objects_click(self, &self->pointer.pick);
        pointer_hover(self);
    } else {
        objects_deselect(self);
    }
}

void editor_release(editor *self, editor_button button, double x, double y, unsigned modifiers) {
    editor_move(self, x, y, modifiers);
    if (self->drag.kind == GESTURE_NONE || self->drag.button != button) {
        return;
    }
    const bool clicked = self->drag.kind != GESTURE_POINT && self->drag.kind != GESTURE_KNOT &&
                         self->drag.kind != GESTURE_SECTION && button == EDITOR_LEFT &&
                         !self->drag.moved;
    pointer_end_gesture(self);
    if (clicked) {
        click(self);
    }
    self->requests |= EDITOR_REDRAW;
}

void pointer_zoom(editor *self, const double pixel[2], double notches) {
    if ((self->nav.camera.perspective > 0 || self->doc.patches > 0) && notches > 0) {
        focus_near(self, pixel);
    }
    if (!navigation_zoom(&self->nav, &self->doc, pixel, pow(ZOOM_PER_NOTCH, notches))) {
        editor_say(self, EDITOR_NOTE, "This is the deepest zoom at which the error bound holds.");
    } else if (self->message_kind == EDITOR_NOTE) {
        self->banner[0] = '\0';
    }
}

void editor_wheel(editor *self, double notches, double x, double y, unsigned modifiers) {
    editor_move(self, x, y, modifiers);
    pointer_apply_motion(self);
    self->requests |= EDITOR_REDRAW;
    if (modifiers & EDITOR_CTRL) {
        if (self->asking == ASK_NOTHING && self->drag.kind == GESTURE_NONE) {
            edit_scale_weight(self, notches);
        }
    } else if (pointer_is_in(self, self->viewport)) {
        pointer_zoom(self, self->pointer.at,
                     modifiers & EDITOR_SHIFT ? FAST_ZOOM * notches : notches);
    }
}
