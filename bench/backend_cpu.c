/* The rasteriser, through kw_rasterizer_draw into pixels in memory. */
#include "bench/backend.h"
#include "bench/stage.h"

#include <knotwork/raster.h>

#include <stdlib.h>
#include <string.h>

/* Every drawing has the same target, as on the stage. */
static kw_color target[HEIGHT][WIDTH];

typedef struct drawing {
    kw_rasterizer *rasterizer;
    bool clears; /* the next draw, with a white background: that is how a host clears with it */
} drawing;

static void *open_drawing(const kw_scene *scene) {
    drawing *self = allocate(1, sizeof *self);
    MUST(kw_rasterizer_create, scene, &self->rasterizer);
    return self;
}

static void close_drawing(void *user) {
    kw_rasterizer_destroy(((drawing *)user)->rasterizer);
    free(user);
}

static void clear(void *user) {
    ((drawing *)user)->clears = true;
}

static void draw(void *user, const kw_view *view, const kw_draw_options *given) {
    drawing *self = user;
    kw_draw_options options = *given;
    options.background = self->clears ? (kw_color){255, 255, 255, 255} : options.background;
    self->clears = false;
    const kw_pixel_buffer buffer = {sizeof buffer, target,         view->width,
                                    view->height,  sizeof *target, KW_PIXELS_RGBA};
    MUST(kw_rasterizer_draw, self->rasterizer, view, &options, &buffer);
}

static kw_image picture(void *user) {
    (void)user;
    kw_image copy;
    MUST(kw_image_allocate, WIDTH, HEIGHT, &copy);
    memcpy(copy.pixels, target, sizeof target);
    return copy;
}

static void count(const void *user, kw_counters *counters) {
    kw_rasterizer_counters(((const drawing *)user)->rasterizer, counters);
}

static void validate(void *user, const kw_view *view, const kw_draw_options *options,
                     kw_report *report) {
    MUST(kw_rasterizer_validate, ((drawing *)user)->rasterizer, view, options, NULL, report);
}

const backend cpu_backend = {"cpu", false,   open_drawing, close_drawing, clear,
                             draw,  picture, count,        validate};
