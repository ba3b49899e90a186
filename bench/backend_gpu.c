/* The shaders, through kw_drawing_draw into the stage's framebuffer. */
#include "bench/backend.h"
#include "bench/stage.h"

static void *open_drawing(const kw_scene *scene) {
    kw_drawing *drawing;
    MUST(kw_drawing_create, stage_renderer(), scene, &drawing);
    return drawing;
}

static void close_drawing(void *drawing) {
    kw_drawing_destroy(drawing);
}

static void clear(void *drawing) {
    (void)drawing;
    stage_begin(false);
}

static void draw(void *drawing, const kw_view *view, const kw_draw_options *options) {
    glViewport(0, 0, view->width, view->height);
    MUST(kw_drawing_draw, drawing, view, options);
    stage_finish(false);
}

static kw_image picture(void *drawing) {
    (void)drawing;
    return stage_picture();
}

static void count(const void *drawing, kw_counters *counters) {
    kw_drawing_counters(drawing, counters);
}

static void validate(void *drawing, const kw_view *view, const kw_draw_options *options,
                     kw_report *report) {
    MUST(kw_validate, drawing, view, options, NULL, report);
}

const backend gpu_backend = {"gpu", true,    open_drawing, close_drawing, clear,
                             draw,  picture, count,        validate};
