/* The section tool: planes that cut the scene, one of which has a frame and a handle to drag. */
#include "viewer/editor/state.h"

#include <math.h>
#include <string.h>

#define FRAME_MARGIN 0.06 /* of the scene's box, on each side */
#define ARROW 46.0        /* the handle's length, seen from the side */
#define GRIP 12.0         /* how near the pointer must be to it */
#define END_ON 0.2        /* the sine of the angle within which it is dragged up and down instead */

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static int main_axis(const double vector[3]) {
    const int first = fabs(vector[1]) > fabs(vector[0]);
    return fabs(vector[2]) > fabs(vector[first]) ? 2 : first;
}

/* The least and the greatest of direction . p over the scene's box. */
static void reach_along(editor *self, const double direction[3], double reach[2]) {
    const scene_box *box = document_box(&self->doc);
    reach[0] = reach[1] = 0;
    for (int c = 0; c < 3; c++) {
        reach[0] += fmin(direction[c] * box->low[c], direction[c] * box->high[c]);
        reach[1] += fmax(direction[c] * box->low[c], direction[c] * box->high[c]);
    }
}

static kw_section *active_plane(editor *self) {
    return &self->section.planes[self->section.active];
}

void section_apply(editor *self) {
    const section_tool *tool = &self->section;
    editor_check(
        self,
        document_set_sections(&self->doc, tool->planes, tool->on ? tool->count : 0, &self->error),
        "Cannot cut the section");
    self->requests |= EDITOR_REDRAW;
}

void section_start(editor *self, const kw_section *planes, size_t count) {
    section_tool *tool = &self->section;
    *tool = (section_tool){.on = count > 0, .count = count};
    for (size_t i = 0; i < count; i++) {
        const double *normal = planes[i].normal,
                     length = hypot(hypot(normal[0], normal[1]), normal[2]);
        tool->planes[i] = (kw_section){{normal[0] / length, normal[1] / length, normal[2] / length},
                                       planes[i].offset / length};
    }
    section_apply(self);
}

/* Through the middle, and cutting away the side that faces the eye. */
static void aim(editor *self, int axis) {
    kw_section *plane = active_plane(self);
    double right[3], up[3], toward[3], reach[2];
    kw_camera_axes(&self->nav.camera, right, up, toward);
    for (int c = 0; c < 3; c++) {
        plane->normal[c] = axis == EDITOR_AXIS_VIEW ? toward[c]
                           : c != axis              ? 0
                           : toward[c] < 0          ? -1
                                                    : 1;
    }
    reach_along(self, plane->normal, reach);
    const double middle = reach[0] / 2 + reach[1] / 2;
    /* A middle that misses 0 by rounding would fill its field with digits. */
    plane->offset = fabs(middle) < 1e-5 * (reach[1] - reach[0]) ? 0 : middle;
}

/* Of the axes that no plane has, the one that faces the eye most. */
static void add_plane(editor *self) {
    section_tool *tool = &self->section;
    double right[3], up[3], toward[3];
    kw_camera_axes(&self->nav.camera, right, up, toward);
    for (int c = 0; c < 3; c++) {
        toward[c] = 1 + fabs(toward[c]);
    }
    for (size_t i = 0; i < tool->count; i++) {
        toward[main_axis(tool->planes[i].normal)] /= 4;
    }
    tool->active = tool->count++;
    aim(self, main_axis(toward));
}

void section_toggle(editor *self) {
    self->section.on = !self->section.on;
    if (self->section.count == 0) {
        add_plane(self);
    }
    section_apply(self);
}

/* A plane's position is its offset along the normal that points up its main axis. */
static double sense_of(const kw_section *plane) {
    return plane->normal[main_axis(plane->normal)] < 0 ? -1 : 1;
}

void editor_section_act(editor *self, editor_section_action action, double value) {
    section_tool *tool = &self->section;
    kw_section *plane = active_plane(self);
    if (!tool->on || !isfinite(value)) {
        return;
    }
    if (action == EDITOR_SECTION_AIM) {
        aim(self, (int)value);
    } else if (action == EDITOR_SECTION_MOVE) {
        plane->offset = value * sense_of(plane);
    } else if (action == EDITOR_SECTION_FLIP) {
        *plane =
            (kw_section){{-plane->normal[0], -plane->normal[1], -plane->normal[2]}, -plane->offset};
    } else if (action == EDITOR_SECTION_CHOOSE && value >= 0 && value < (double)tool->count) {
        tool->active = (size_t)value;
    } else if (action == EDITOR_SECTION_ADD && tool->count < KW_MAX_SECTIONS) {
        add_plane(self);
    } else if (action == EDITOR_SECTION_REMOVE) {
        memmove(plane, plane + 1, (--tool->count - tool->active) * sizeof *plane);
        tool->active -= tool->active > 0;
        tool->on = tool->count > 0;
    }
    section_apply(self);
}

editor_section section_describe(editor *self) {
    const section_tool *tool = &self->section;
    if (!tool->on) {
        return (editor_section){0};
    }
    const kw_section *plane = active_plane(self);
    const int axis = main_axis(plane->normal);
    const double sense = sense_of(plane);
    double reach[2];
    reach_along(self, plane->normal, reach);
    return (editor_section){.count = tool->count,
                            .active = tool->active,
                            .axis = fabs(plane->normal[axis]) == 1 ? axis : EDITOR_AXIS_VIEW,
                            .position = sense * plane->offset + 0.0, /* never -0 */
                            .low = sense * reach[sense < 0],
                            .high = sense * reach[sense > 0]};
}

typedef struct section_handle {
    double corners[4][3]; /* of the frame */
    double foot[3], tip[3];
} section_handle;

static void find_frame(editor *self, section_handle *handle) {
    const kw_section *plane = active_plane(self);
    const double *n = plane->normal, level = hypot(n[0], n[1]);
    const double across[3] = {level > 0 ? -n[1] / level : 1, level > 0 ? n[0] / level : 0, 0};
    const double rising[3] = {-n[2] * across[1], n[2] * across[0],
                              n[0] * across[1] - n[1] * across[0]};
    double reach[2][2];
    reach_along(self, across, reach[0]);
    reach_along(self, rising, reach[1]);
    const double margin = FRAME_MARGIN * fmax(reach[0][1] - reach[0][0], reach[1][1] - reach[1][0]);
    for (int i = 0; i < 4; i++) {
        const int sides[2] = {i == 1 || i == 2, i >= 2};
        const double x = reach[0][sides[0]] + (sides[0] ? margin : -margin);
        const double y = reach[1][sides[1]] + (sides[1] ? margin : -margin);
        for (int c = 0; c < 3; c++) {
            handle->corners[i][c] = plane->offset * n[c] + x * across[c] + y * rising[c];
        }
    }
}

static bool is_in_view(const editor *self, const double point[3]) {
    double pixel[2];
    return kw_view_project(&self->nav.view, point, pixel) && pixel[0] >= 0 && pixel[1] >= 0 &&
           pixel[0] < self->viewport.width && pixel[1] < self->viewport.height;
}

/* The handle is in the frame's middle, or if that is out of view, by the camera's centre. */
static section_handle find_handle(editor *self) {
    const kw_section *plane = active_plane(self);
    const kw_camera *camera = &self->nav.camera;
    section_handle handle;
    find_frame(self, &handle);
    for (int c = 0; c < 3; c++) {
        handle.foot[c] = handle.corners[0][c] / 2 + handle.corners[2][c] / 2;
    }
    const bool moves = !is_in_view(self, handle.foot);
    const double height = dot(plane->normal, camera->center) - plane->offset;
    for (int c = 0; c < 3; c++) {
        handle.foot[c] = moves ? camera->center[c] - height * plane->normal[c] : handle.foot[c];
        handle.tip[c] =
            handle.foot[c] + ARROW * self->ratio * camera->span / camera->width * plane->normal[c];
    }
    return handle;
}

static double distance_to_line(const editor *self, const double from[3], const double to[3]) {
    double a[2], b[2];
    if (!kw_view_project(&self->nav.view, from, a) || !kw_view_project(&self->nav.view, to, b)) {
        return INFINITY;
    }
    const double dx = b[0] - a[0], dy = b[1] - a[1];
    const double x = self->pointer.at[0] - a[0], y = self->pointer.at[1] - a[1];
    const double along = fmin(1, fmax(0, (x * dx + y * dy) / (dx * dx + dy * dy)));
    return hypot(x - along * dx, y - along * dy);
}

bool section_is_hovered(editor *self) {
    if (!self->section.on) {
        return false;
    }
    const section_handle handle = find_handle(self);
    bool near = distance_to_line(self, handle.foot, handle.tip) < GRIP * self->ratio;
    for (int i = 0; i < 4; i++) {
        near |= distance_to_line(self, handle.corners[i], handle.corners[(i + 1) % 4]) <
                GRIP / 3 * self->ratio;
    }
    return near;
}

void section_grab(editor *self) {
    section_tool *tool = &self->section;
    const section_handle handle = find_handle(self);
    const double pixel = self->nav.camera.span / self->nav.camera.width,
                 arrow = ARROW * self->ratio;
    double foot[2] = {0}, tip[2] = {0};
    kw_view_project(&self->nav.view, handle.foot, foot);
    kw_view_project(&self->nav.view, handle.tip, tip);
    const double seen = hypot(tip[0] - foot[0], tip[1] - foot[1]);
    tool->grabbed_offset = active_plane(self)->offset;
    for (int c = 0; c < 2; c++) {
        tool->rate[c] =
            seen > END_ON * arrow ? (tip[c] - foot[c]) * arrow * pixel / (seen * seen) : c * pixel;
    }
}

void section_drag(editor *self) {
    const section_tool *tool = &self->section;
    const double *at = self->pointer.at, *start = self->drag.start;
    const double offset = tool->grabbed_offset + tool->rate[0] * (at[0] - start[0]) +
                          tool->rate[1] * (at[1] - start[1]);
    double reach[2];
    reach_along(self, active_plane(self)->normal, reach);
    active_plane(self)->offset = fmax(reach[0], fmin(reach[1], offset));
    section_apply(self);
}

void section_cancel_drag(editor *self) {
    active_plane(self)->offset = self->section.grabbed_offset;
    section_apply(self);
}

kw_status section_draw(editor *self, kw_scene *target) {
    if (!self->section.on) {
        return KW_OK;
    }
    const editor_theme *theme = &self->frame.theme;
    const section_handle handle = find_handle(self);
    const bool active = self->pointer.on_section || self->drag.kind == GESTURE_SECTION;
    markers frame = {0}, shaft = {0}, knob = {0};
    for (int i = 0; i < 4; i++) {
        markers_line(&frame, handle.corners[i], handle.corners[(i + 1) % 4]);
    }
    markers_line(&shaft, handle.foot, handle.tip);
    markers_dot(&knob, handle.tip);
    const double swell = active ? 2 : 0;
    TRY_STATUS(markers_draw(&frame, target, theme->accent, active ? 2 : 1, &self->error));
    TRY_STATUS(markers_draw(&shaft, target, theme->background, 6 + swell, &self->error));
    TRY_STATUS(markers_draw(&knob, target, theme->background, 17 + swell, &self->error));
    TRY_STATUS(markers_draw(&shaft, target, theme->accent, 3 + swell, &self->error));
    return markers_draw(&knob, target, theme->accent, 13 + swell, &self->error);
}
