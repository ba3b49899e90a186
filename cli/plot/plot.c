#include "cli/plot/plot.h"

#include "cli/drawing/device.h"
#include "cli/plot/axes.h"

#include <knotwork/io.h>

#include <math.h>
#include <stdlib.h>

enum {
    SAMPLES = 240, /* of a graph; it divides by 2, 3, 4, 5 and 6, so samples meet even knots */
    COLORS = 8
};

static const kw_color palette[COLORS] = {
    {31, 110, 190, 255}, {220, 70, 60, 255},  {30, 145, 90, 255},  {140, 85, 190, 255},
    {215, 135, 10, 255}, {15, 150, 170, 255}, {205, 75, 150, 255}, {110, 115, 40, 255},
};

/* Widens `y` to hold the graph, and finds where its label goes: the middle of its highest part. */
static void measure_graph(const kw_curve *graph, axis *y, double peak[2]) {
    double domain[2], point[3] = {0}, until = 0;
    kw_curve_domain(graph, domain);
    peak[1] = -INFINITY;
    for (int i = 0; i <= SAMPLES; i++) {
        kw_curve_evaluate(graph, fmin(domain[0] + (domain[1] - domain[0]) * i / SAMPLES, domain[1]),
                          point, NULL);
        y->low = fmin(y->low, point[1]);
        y->high = fmax(y->high, point[1]);
        if (i == 0 || point[1] > peak[1] + 1e-9 * fabs(peak[1])) {
            peak[0] = until = point[0];
            peak[1] = point[1];
        } else if (point[1] >= peak[1] - 1e-9 * fabs(peak[1]) &&
                   point[0] - until < 1.5 * (domain[1] - domain[0]) / SAMPLES) {
            peak[0] += (point[0] - until) / 2;
            until = point[0];
        }
    }
    /* A span too short for the samples still has its knots. */
    const kw_basis own = kw_curve_basis(graph);
    for (size_t i = 0; i < 2 * own.knot_count; i++) {
        if (kw_curve_derivatives(graph, own.knots[i / 2], 0, (kw_side)(i % 2), point, NULL) ==
            KW_OK) {
            y->low = fmin(y->low, point[1]);
            y->high = fmax(y->high, point[1]);
        }
    }
}

/* What lies outside the basis's domain is faint. */
static void draw_graph(canvas *page, const kw_curve *graph, axis x, axis y, const kw_basis *basis,
                       kw_color color) {
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_describe(graph, &desc);
    double *points = calloc(desc.point_count, sizeof(double[3])), domain[2];
    if (!points) {
        page->error = (kw_error){page->status = KW_ERROR_MEMORY, "out of memory"};
        return;
    }
    for (size_t i = 0; i < 3 * desc.point_count; i += 3) {
        points[i] = pixel_of(x, desc.points[i]);
        points[i + 1] = pixel_of(y, desc.points[i + 1]);
    }
    desc.points = points;
    canvas_curve(page, &desc, stroke_style((kw_color){color.r, color.g, color.b, 90}, 1.5));
    kw_curve_domain(graph, domain);
    kw_curve_style style = stroke_style(color, 2.5);
    style.has_range = true;
    style.range[0] = fmax(domain[0], basis->knots[basis->degree]);
    style.range[1] = fmin(domain[1], basis->knots[basis->knot_count - (size_t)basis->degree - 1]);
    if (style.range[0] < style.range[1]) {
        canvas_curve(page, &desc, style);
    }
    free(points);
}

/* Turns peaks[index] into its label's place. One that would cover another rises, or is left out. */
static void draw_label(canvas *page, double *peaks, size_t index, axis x, axis y) {
    char text[32];
    snprintf(text, sizeof text, "N%zu", index);
    const double width = text_width(text, 12) + 6;
    double *own = peaks + 2 * index;
    own[0] = fmax(x.start + width / 2 + 4, fmin(pixel_of(x, own[0]), x.end - width / 2));
    own[1] = pixel_of(y, own[1]) + 9;
    for (int tries = 0; tries < 3 && own[1] < y.end; tries++) {
        bool clear = true;
        for (const double *other = peaks; other < own; other += 2) {
            clear = clear && !(fabs(other[0] - own[0]) < width && fabs(other[1] - own[1]) < 16);
        }
        if (clear) {
            canvas_text(page, text, own[0], own[1], 12, palette[index % COLORS]);
            return;
        }
        own[1] += 17;
    }
    own[1] = -INFINITY;
}

static outcome save(const kw_scene *scene, int width, int height, int backend, const char *path) {
    const kw_camera camera = {.size = sizeof camera,
                              .width = width,
                              .height = height,
                              .has_center = true,
                              .center = {width / 2.0, height / 2.0},
                              .span = width,
                              .has_orbit = true,
                              .elevation = 90};
    const kw_draw_options options = {.size = sizeof options, .background = {255, 255, 255, 255}};
    kw_view view = KW_VIEW_INIT;
    kw_error error;
    TRY(check(kw_camera_view(&camera, &view, &error), &error));
    device gpu = {0};
    kw_image image = {0};
    outcome result = device_draw(&gpu, &backend, scene, &view, &options, &image);
    device_close(&gpu);
    if (result == DONE) {
        result = check(kw_image_save(&image, path, &error), &error);
    }
    kw_image_free(&image);
    return result;
}

outcome plot_graphs(const kw_basis *basis, int derivative, kw_curve *const *graphs, size_t count,
                    const kw_camera *size, int backend, const char *path) {
    const int width = size->width ? size->width : 960, height = size->height ? size->height : 480;
    if (width < 320 || height < 240) {
        return REFUSE("a plot needs at least 320x240 pixels, not %dx%d", width, height);
    }
    double *peaks = calloc(count, sizeof(double[2]));
    if (!peaks) {
        return NO_MEMORY();
    }
    /* The margins hold the labels. The half puts each axis on the centres of pixels. */
    const axis x = {basis->knots[0], basis->knots[basis->knot_count - 1], 84.5, width - 47.5};
    axis y = {0, 0, 72.5, height - 55.5};
    for (size_t i = 0; i < count; i++) {
        if (graphs[i]) {
            measure_graph(graphs[i], &y, peaks + 2 * i);
        }
    }
    const double extent = y.high > y.low ? y.high - y.low : 1;
    y.low -= y.low < 0 ? extent / 20 : 0;
    y.high += extent * 28 / (y.end - y.start - 28); /* room for a label */
    canvas page = {0};
    page.status = kw_scene_create(&page.scene, &page.error);
    draw_axes(&page, x, y, basis, derivative);
    for (size_t i = 0; i < count; i++) {
        if (graphs[i]) {
            draw_graph(&page, graphs[i], x, y, basis, palette[i % COLORS]);
            draw_label(&page, peaks, i, x, y);
        }
    }
    free(peaks);
    const outcome result = page.status == KW_OK ? save(page.scene, width, height, backend, path)
                                                : check(page.status, &page.error);
    kw_scene_destroy(page.scene);
    return result;
}
