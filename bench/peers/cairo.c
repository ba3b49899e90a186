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

void stroker_frame(void *user, int turn) {
    const stroker *self = user;
    const kw_view view = self->shapes->camera(self->shapes->camera_user, turn);
    set_view(self, &view);
    cairo_set_source_rgb(self->cairo, 1, 1, 1);
    cairo_paint(self->cairo);
    for (size_t i = 0; i < self->shapes->curves; i++) {
        if (i == 0 || self->shapes->colored) {
            const kw_color color = self->shapes->colors[i];
            cairo_set_source_rgb(self->cairo, color.r / 255.0, color.g / 255.0, color.b / 255.0);
        }
        trace(self, i);
        cairo_stroke(self->cairo);
    }
    cairo_surface_flush(self->surface);
    if (cairo_status(self->cairo) != CAIRO_STATUS_SUCCESS) {
        give_up("Cairo: %s", cairo_status_to_string(cairo_status(self->cairo)));
    }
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
