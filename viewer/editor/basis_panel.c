/* The basis panel under the viewport: the selected spline's basis functions over its knots. Its
 * scene is in pixels from the basis panel's bottom left corner, with y up. */
#include "viewer/editor/state.h"

#include <knotwork/basis.h>
#include <knotwork/reshape.h>

#include <math.h>

#define SIDE_MARGIN 28.0
#define AXIS_HEIGHT 36.0
#define TOP_MARGIN 28.0
#define LABEL_WIDTH 64.0
#define MAX_SPANS 32 /* a longer curve shows those around its focus */

typedef struct plot {
    control_points points;
    index_range functions;
    double low, high; /* the parameters at the margins */
    double left, width;
} plot;

static plot plot_of(const editor *self) {
    plot made = {.points = editor_basis(self), .left = SIDE_MARGIN * self->ratio};
    made.functions =
        control_points_around(&made.points, editor_function_of(self, self->selected.focus),
                              MAX_SPANS + made.points.degree);
    made.low = made.points.knots[made.functions.first + made.points.degree];
    made.high = made.points.knots[made.functions.end];
    if (made.low == made.high) { /* a run of one knot */
        made.low = made.points.knots[made.points.degree];
        made.high = made.points.knots[made.points.count];
    }
    made.width = self->basis_panel.width - 2 * made.left;
    return made;
}

static double x_of(const plot *on, double u) {
    return on->left + on->width * ((u - on->low) / (on->high - on->low));
}

double basis_panel_x(const editor *self, double u) {
    const plot on = plot_of(self);
    return x_of(&on, u);
}

double basis_panel_parameter(const editor *self, double x) {
    const plot on = plot_of(self);
    return fmax(on.low, fmin(on.high, on.low + (on.high - on.low) * (x - on.left) / on.width));
}

static bool can_move(const plot *on, double u) {
    return u > on->low && u < on->high;
}

size_t basis_panel_knot_near(const editor *self, double x) {
    const plot on = plot_of(self);
    size_t nearest = NO_INDEX;
    double least = PICK_RADIUS * self->ratio;
    for (size_t i = on.functions.first + on.points.degree + 1; i < on.functions.end; i++) {
        const double u = on.points.knots[i], distance = fabs(x_of(&on, u) - x);
        if (can_move(&on, u) && distance < least) {
            nearest = i;
            least = distance;
        }
    }
    return nearest;
}

static kw_status draw_function(editor *self, const plot *on, size_t index) {
    const size_t p = on->points.degree, distinct = on->points.distinct;
    const double *knots = on->points.knots + index;
    const double from = fmax(knots[0], on->low), to = fmin(knots[p + 1], on->high);
    if (from >= to) {
        return KW_OK;
    }
    /* Only the knots nearby are passed, since the library checks all that it is given. */
    const size_t first = index < p ? 0 : index - p;
    const size_t end = index + p + 1 < on->points.count ? index + p + 1 : on->points.count;
    const kw_basis near = {(int)p, end - first + p + 1, on->points.knots + first};
    kw_curve *graph = NULL;
    TRY_STATUS(kw_basis_graph(&near, index - first, &graph, &self->error));
    const double matrix[16] = {[0] = on->width / (on->high - on->low),
                               [5] = self->basis_panel.height -
                                     (AXIS_HEIGHT + TOP_MARGIN) * self->ratio,
                               [10] = 1,
                               [12] = x_of(on, 0),
                               [13] = AXIS_HEIGHT * self->ratio,
                               [15] = 1};
    const size_t point = editor_function_of(
        self, self->pointer.handle != NO_INDEX ? self->pointer.handle : self->selected.point);
    const bool chosen = point != NO_INDEX && point % distinct == index % distinct;
    const kw_curve_style style = {.size = sizeof style,
                                  .has_color = true,
                                  .color = markers_color(index % distinct),
                                  .width = chosen ? 3.5 : 1.4,
                                  .has_range = true,
                                  .range = {from, to}};
    kw_status status = kw_curve_transform(graph, matrix, &self->error);
    if (status == KW_OK) {
        status = kw_scene_add_curve(self->passes[EDITOR_PASS_BASIS], graph, &style, &self->error);
    }
    kw_curve_destroy(graph);
    return status;
}

typedef struct knot_markers {
    markers rules, fixed, movable, active;
} knot_markers;

static void mark_knots(editor *self, const plot *on, knot_markers *set) {
    const editor_theme *theme = &self->frame.theme;
    const double *knots = on->points.knots, ratio = self->ratio;
    const double axis = AXIS_HEIGHT * ratio, top = self->basis_panel.height - TOP_MARGIN * ratio;
    const size_t active = self->drag.kind == GESTURE_KNOT ? self->drag.knot : self->pointer.knot;
    const double active_x = active != NO_INDEX ? x_of(on, knots[active]) : -INFINITY;
    const double room = LABEL_WIDTH * ratio;
    double labelled = -INFINITY;
    markers_line(&set->rules, (double[3]){on->left, axis, 0},
                 (double[3]){on->left + on->width, axis, 0});
    for (size_t i = on->functions.first, repeats = 1; i <= on->functions.end + on->points.degree;
         i++) {
        const double u = knots[i], x = x_of(on, u);
        if (i < on->functions.end + on->points.degree && knots[i + 1] == u) {
            repeats++;
            continue;
        }
        if (u >= on->low && u <= on->high) {
            markers_line(&set->rules, (double[3]){x, axis, 0}, (double[3]){x, top, 0});
            markers_dot(x == active_x     ? &set->active
                        : can_move(on, u) ? &set->movable
                                          : &set->fixed,
                        (double[3]){x, axis - 7 * ratio, 0});
            if (x == active_x || (x - labelled >= room && fabs(x - active_x) >= room)) {
                char times[32] = "";
                if (repeats > 1) {
                    snprintf(times, sizeof times, " ×%zu", repeats);
                }
                const int digits = 3 + (int)fmax(0, log10(fabs(u) / (on->high - on->low) + 1));
                compose_label(self, x, self->viewport.height - 12 * ratio, EDITOR_ALIGN_CENTER,
                              x == active_x ? theme->text : theme->faint_text, "%.*g%s", digits, u,
                              times);
                labelled = x;
            }
        }
        repeats = 1;
    }
}

static void label_surface(editor *self, double x, double y) {
    const kw_surface *surface = editor_surface(self);
    const kw_surface_desc desc = describe_surface(surface);
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(editor_holder(self), self->selected.spline.index, &style);
    compose_label(self, x, y, EDITOR_ALIGN_LEFT, self->frame.theme.text,
                  "Surface %zu%s%.40s: degree %d×%d, %zu×%zu points%s%s. Basis of %c (U switches)",
                  self->selected.spline.index, style.name ? ", " : "", style.name ? style.name : "",
                  desc.degree[KW_U], desc.degree[KW_V], desc.point_count[KW_U],
                  desc.point_count[KW_V], desc.weights ? ", rational" : "",
                  kw_surface_loop_count(surface) ? ", trimmed" : "", "uv"[self->direction]);
}

static void label_curve(editor *self, const control_points *points, double x, double y) {
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(editor_holder(self), self->selected.spline.index, &style);
    compose_label(self, x, y, EDITOR_ALIGN_LEFT, self->frame.theme.text,
                  "Curve %zu%s%.40s: degree %zu, %zu points%s%s", self->selected.spline.index,
                  style.name ? ", " : "", style.name ? style.name : "", points->degree,
                  points->distinct, points->desc.weights ? ", rational" : "",
                  points->distinct < points->count ? ", closed" : "");
}

static void describe(editor *self, const plot *on) {
    const control_points all = editor_points(self), *points = &all;
    const double y = self->basis_panel.y + TOP_MARGIN / 2 * self->ratio;
    if (editor_surface(self)) {
        label_surface(self, on->left, y);
    } else {
        label_curve(self, points, on->left, y);
    }
    const size_t point = self->selected.point;
    if (point != NO_INDEX) {
        double at[3];
        control_point_handle(points, point, at);
        const bool infinite = control_point_at_infinity(points, point);
        const double *shown = infinite ? points->desc.points + 3 * point : at;
        compose_label(self, on->left + on->width, y, EDITOR_ALIGN_RIGHT, self->frame.theme.text,
                      "Point %zu: %s%.5g, %.5g, %.5g   weight %.4g", point,
                      infinite ? "at infinity toward " : "", shown[0], shown[1], shown[2],
                      control_point_weight(points, point));
    }
}

kw_status basis_panel_draw(editor *self) {
    kw_scene *target = self->passes[EDITOR_PASS_BASIS];
    const editor_theme *theme = &self->frame.theme;
    markers_clear(target, 0);
    if (self->basis_panel.height == 0) {
        return KW_OK;
    }
    knot_markers set = {0};
    const double top = self->basis_panel.height - 0.5;
    markers_line(&set.rules, (double[3]){0, top, 0}, (double[3]){self->basis_panel.width, top, 0});
    const plot on = plot_of(self);
    describe(self, &on);
    mark_knots(self, &on, &set);
    TRY_STATUS(markers_draw(&set.rules, target, theme->rule, 1, &self->error));
    for (size_t i = on.functions.first; i < on.functions.end; i++) {
        TRY_STATUS(draw_function(self, &on, i));
    }
    TRY_STATUS(markers_draw(&set.fixed, target, theme->faint_text, 5, &self->error));
    TRY_STATUS(markers_draw(&set.movable, target, theme->accent, 9, &self->error));
    return markers_draw(&set.active, target, theme->accent, 13, &self->error);
}
