/* Hands a drawing's vertices to the caller, and the drawing itself to validation. */
#include "cpu/validate/validate.h"
#include "gpu/drawing.h"

static kw_status draw_image(void *drawing, const kwi_frame *frame, kw_image *image,
                            kw_error *error) {
    return kwi_drawing_image(drawing, frame, image, error);
}

static kw_status capture_tile(void *drawing, const kwi_tile *tile, kwi_capture *capture,
                              kw_error *error) {
    return kwi_drawing_capture_tile(drawing, tile, capture, error);
}

static void describe(void *drawing, int *tile_side, kwi_sample_grid *grid) {
    const kw_renderer *renderer = ((const kw_drawing *)drawing)->renderer;
    *tile_side = renderer->tile_side;
    grid->subpixel_bits = renderer->driver.subpixel_bits;
    for (int i = 0; renderer->multisample.width && i < 8; i++) {
        grid->places[i / 2][i % 2] = renderer->multisample.offsets[i % 2][i / 2] + 0.5;
    }
}

kwi_tested_renderer kwi_drawing_under_test(kw_drawing *drawing) {
    return (kwi_tested_renderer){
        drawing->scene, drawing->renderer->tile_side, drawing, draw_image, capture_tile, describe};
}

kw_status kw_drawing_capture(kw_drawing *drawing, const kw_view *view,
                             const kw_draw_options *options, kw_place_fn *on_vertex, void *user,
                             kw_error *error) {
    const kwi_tested_renderer tested = kwi_drawing_under_test(drawing);
    return kwi_report_vertices(&tested, view, options, on_vertex, user, error);
}

kw_status kw_validate(kw_drawing *drawing, const kw_view *view, const kw_draw_options *options,
                      const kw_validate_outputs *outputs, kw_report *report, kw_error *error) {
    const kwi_tested_renderer tested = kwi_drawing_under_test(drawing);
    return kwi_validate(&tested, view, options, outputs, report, error);
}

kw_status kw_validate_sweep(kw_drawing *drawing, const kw_camera *camera,
                            const kw_draw_options *options, kw_trial_fn *on_trial, void *user,
                            kw_error *error) {
    const kwi_tested_renderer tested = kwi_drawing_under_test(drawing);
    return kwi_validate_sweep(&tested, camera, options, on_trial, user, error);
}

typedef struct driver_test {
    kw_renderer *renderer;
    const kw_draw_options *options;
    kw_trial_fn *on_trial;
    void *user;
} driver_test;

static kw_status test_scene(void *user, const kw_trial *trial, kw_error *error) {
    const driver_test *test = user;
    kw_drawing *drawing = NULL;
    KWI_TRY(kw_drawing_create(test->renderer, trial->scene, &drawing, error));
    const kwi_tested_renderer tested = kwi_drawing_under_test(drawing);
    const kw_status status = kwi_run_trial(&tested, trial->name, trial->camera, test->options,
                                           test->on_trial, test->user, error);
    kw_drawing_destroy(drawing);
    return status;
}

kw_status kw_validate_driver(kw_renderer *renderer, const kw_draw_options *options,
                             kw_trial_fn *on_trial, void *user, kw_error *error) {
    return kwi_self_test(test_scene, &(driver_test){renderer, options, on_trial, user}, error);
}
