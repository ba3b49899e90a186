/* Cairo's image back end: one path a curve, with round joins and caps as ours have. */
#include "bench/match.h"
#include "bench/peers/peers.h"

#include <cairo.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

struct stroker {
    const outlines *shapes;
    cairo_surface_t *surface;
    cairo_t *cairo;
};

static void set_view(const stroker *self, const kw_view *view) {
    const double *m = view->projection, scale = m[0] * WIDTH / 2;
    const cairo_matrix_t matrix = {
        scale, 0, 0, -scale, (1 + m[12]) * WIDTH / 2, (1 - m[13]) * HEIGHT / 2};
    cairo_set_matrix(self->cairo, &matrix);
    cairo_set_line_width(self->cairo, KW_DEFAULT_WIDTH / scale);
}

static void trace(const stroker *self, size_t curve) {
    float(*p)[4][2] = self->shapes->points + curve * self->shapes->segments;
    cairo_move_to(self->cairo, p[0][0][0], p[0][0][1]);
    for (size_t i = 0; i < self->shapes->segments; i++) {
        cairo_curve_to(self->cairo, p[i][1][0], p[i][1][1], p[i][2][0], p[i][2][1], p[i][3][0],
                       p[i][3][1]);
    }
}

static double error_at(void *user, double tolerance) {
    const stroker *self = user;
    const kw_view view = self->shapes->camera(self->shapes->camera_user, 0);
    set_view(self, &view);
    cairo_set_tolerance(self->cairo, tolerance);
    double worst = 0;
    for (size_t i = 0; i < SAMPLE_CURVES; i++) {
        trace(self, i);
        cairo_path_t *path = cairo_copy_path_flat(self->cairo);
        cairo_new_path(self->cairo);
        const size_t count = (size_t)path->num_data / 2; /* a header and a point each */
        double *points = allocate(2 * count, sizeof *points);
        for (size_t k = 0; k < count; k++) {
            points[2 * k] = path->data[2 * k + 1].point.x;
            points[2 * k + 1] = path->data[2 * k + 1].point.y;
            cairo_user_to_device(self->cairo, &points[2 * k], &points[2 * k + 1]);
        }
        const kw_curve *curve = kw_scene_curve(self->shapes->scene, i);
        worst = fmax(worst, polyline_error(curve, &view, points, count));
        free(points);
        cairo_path_destroy(path);
    }
    return worst;
}

stroker *stroker_open(const outlines *shapes, matched *match) {
    stroker *self = allocate(1, sizeof *self);
    self->shapes = shapes;
    self->surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    self->cairo = cairo_create(self->surface);
    cairo_set_line_join(self->cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(self->cairo, CAIRO_LINE_CAP_ROUND);
    const double tolerance = match_setting(error_at, self, 1, CURVE_TOLERANCE, &match->error);
    cairo_set_tolerance(self->cairo, tolerance);
    snprintf(match->setting, sizeof match->setting, "tolerance %.2f", tolerance);
    return self;
}

static void start_frame(const stroker *self, int turn) {
    const kw_view view = self->shapes->camera(self->shapes->camera_user, turn);
    set_view(self, &view);
    cairo_set_source_rgb(self->cairo, 1, 1, 1);
    cairo_paint(self->cairo);
}

static void finish_frame(const stroker *self) {
    cairo_surface_flush(self->surface);
    if (cairo_status(self->cairo) != CAIRO_STATUS_SUCCESS) {
        give_up("Cairo: %s", cairo_status_to_string(cairo_status(self->cairo)));
    }
}

static void set_color(cairo_t *cairo, kw_color color) {
    cairo_set_source_rgb(cairo, color.r / 255.0, color.g / 255.0, color.b / 255.0);
}

void stroker_frame(void *user, int turn) {
    const stroker *self = user;
    start_frame(self, turn);
    for (size_t i = 0; i < self->shapes->curves; i++) {
        if (i == 0 || self->shapes->colored) {
            set_color(self->cairo, self->shapes->colors[i]);
        }
        trace(self, i);
        cairo_stroke(self->cairo);
    }
    finish_frame(self);
}

/* Cairo's own matrix costs more to change for each glyph than moving the points does. */
static void trace_ring(cairo_t *cairo, const ring *shape, const double origin[2],
                       const double x_axis[2]) {
    for (const bezier_loop *loop = shape->loops; loop < shape->loops + 2; loop++) {
        double p[3 * MOST_LOOP_SEGMENTS + 1][2] = {{0}};
        for (int i = 0; i <= 3 * loop->segments; i++) {
            p[i][0] = origin[0] + x_axis[0] * loop->points[i][0] - x_axis[1] * loop->points[i][1];
            p[i][1] = origin[1] + x_axis[1] * loop->points[i][0] + x_axis[0] * loop->points[i][1];
        }
        cairo_move_to(cairo, p[0][0], p[0][1]);
        for (int i = 1; i < 3 * loop->segments; i += 3) {
            cairo_curve_to(cairo, p[i][0], p[i][1], p[i + 1][0], p[i + 1][1], p[i + 2][0],
                           p[i + 2][1]);
        }
        cairo_close_path(cairo);
    }
}

static void paint_hatch(cairo_t *cairo, const sheet_note *note) {
    const double *along = note->hatch_direction;
    const int lines = (int)(HATCH_RADIUS / HATCH_SPACING);
    trace_ring(cairo, &note->hatched, (const double[2]){0, 0}, (const double[2]){1, 0});
    cairo_clip(cairo);
    for (int k = -lines; k <= lines; k++) {
        const double x = note->hatch_center[0] - k * HATCH_SPACING * along[1];
        const double y = note->hatch_center[1] + k * HATCH_SPACING * along[0];
        cairo_move_to(cairo, x - HATCH_RADIUS * along[0], y - HATCH_RADIUS * along[1]);
        cairo_line_to(cairo, x + HATCH_RADIUS * along[0], y + HATCH_RADIUS * along[1]);
    }
    set_color(cairo, note->colors[0]);
    cairo_set_dash(cairo, NULL, 0, 0);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_BUTT); /* the ends are clipped away */
    cairo_stroke(cairo);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_dash(cairo, sheet_dash, 2, 0);
    cairo_reset_clip(cairo);
}

/* A word is one path. Cairo's cache of glyph images would snap them to the pixel grid. */
void sheet_painter_frame(void *user, int turn) {
    const sheet_painter *self = user;
    cairo_t *cairo = self->cairo->cairo;
    start_frame(self->cairo, turn);
    cairo_set_line_width(cairo, cairo_get_line_width(cairo) * LINE_WIDTH / KW_DEFAULT_WIDTH);
    for (size_t i = 0; i < self->plan->count; i++) {
        const sheet_note *note = &self->plan->notes[i];
        if (i % NOTES_A_HATCH == 0) {
            paint_hatch(cairo, note);
        }
        set_color(cairo, note->colors[1]);
        trace(self->cairo, i);
        cairo_stroke(cairo);
        for (int k = 0; k < WORD_LENGTH; k++) {
            const double origin[2] = {note->word_start[0] + k * note->advance[0],
                                      note->word_start[1] + k * note->advance[1]};
            trace_ring(cairo, &self->plan->font[note->letters[k]], origin, note->advance);
        }
        set_color(cairo, note->colors[2]);
        cairo_fill(cairo);
    }
    finish_frame(self->cairo);
}

kw_image stroker_picture(const stroker *self) {
    kw_image image;
    MUST(kw_image_allocate, WIDTH, HEIGHT, &image);
    const uint32_t *words = (const uint32_t *)cairo_image_surface_get_data(self->surface);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        image.pixels[i] =
            (kw_color){(uint8_t)(words[i] >> 16), (uint8_t)(words[i] >> 8), (uint8_t)words[i], 255};
    }
    return image;
}

void stroker_close(stroker *self) {
    cairo_destroy(self->cairo);
    cairo_surface_destroy(self->surface);
    free(self);
}
