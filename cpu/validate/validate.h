/* Validation of any renderer: one view, a sweep of zooms, or the self-test's scenes. */
#ifndef KNOTWORK_VALIDATE_VALIDATE_H
#define KNOTWORK_VALIDATE_VALIDATE_H

#include "cpu/tessellate/capture.h"

#include <knotwork/raster.h>

/* A renderer with a scene loaded. Validation sees only the pixels and vertices that it gives. */
typedef struct kwi_tested_renderer {
    const kw_scene *scene;
    int tile_side; /* of the tiles that it draws a large image in */
    void *drawing; /* for the functions */
    /* Draws premultiplied colours into an image of the frame's size. */
    kw_status (*draw)(void *drawing, const kwi_frame *frame, kw_image *image, kw_error *error);
    /* Replaces what `capture` holds. */
    kw_status (*capture)(void *drawing, const kwi_tile *tile, kwi_capture *capture,
                         kw_error *error);
    /* After a draw, gives what that has settled. NULL keeps `tile_side` and the standard grid. */
    void (*describe)(void *drawing, int *tile_side, kwi_sample_grid *grid);
} kwi_tested_renderer;

kwi_tested_renderer kwi_rasterizer_under_test(kw_rasterizer *rasterizer);

/* As kw_drawing_capture, kw_validate and kw_validate_sweep. */
kw_status kwi_report_vertices(const kwi_tested_renderer *tested, const kw_view *view,
                              const kw_draw_options *options, kw_place_fn *on_vertex, void *user,
                              kw_error *error);
kw_status kwi_validate(const kwi_tested_renderer *tested, const kw_view *view,
                       const kw_draw_options *options, const kw_validate_outputs *outputs,
                       kw_report *report, kw_error *error);
kw_status kwi_validate_sweep(const kwi_tested_renderer *tested, const kw_camera *camera,
                             const kw_draw_options *options, kw_trial_fn *on_trial, void *user,
                             kw_error *error);

/* Validates the camera's view, and tells `on_trial`. */
kw_status kwi_run_trial(const kwi_tested_renderer *tested, const char *name,
                        const kw_camera *camera, const kw_draw_options *options,
                        kw_trial_fn *on_trial, void *user, kw_error *error);

/* Hands each of the self-test's scenes to `run`, until one fails. The trial has no report. */
typedef kw_status kwi_self_test_fn(void *user, const kw_trial *trial, kw_error *error);
kw_status kwi_self_test(kwi_self_test_fn *run, void *user, kw_error *error);

#endif
