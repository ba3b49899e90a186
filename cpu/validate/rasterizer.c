/* Hands the rasteriser to validation, and its vertices to the caller. */
#include "cpu/raster/rasterizer.h"
#include "cpu/validate/validate.h"

static kw_status draw_image(void *rasterizer, const kwi_frame *frame, kw_image *image,
                            kw_error *error) {
    return kwi_rasterizer_image(rasterizer, frame, image, error);
}

static kw_status capture_tile(void *rasterizer, const kwi_tile *tile, kwi_capture *capture,
                              kw_error *error) {
    return kwi_rasterizer_capture_tile(rasterizer, tile, capture, error);
}

kwi_tested_renderer kwi_rasterizer_under_test(kw_rasterizer *rasterizer) {
    return (kwi_tested_renderer){rasterizer->tessellation.scene,
                                 KWI_RASTER_FRAME_SIDE,
                                 rasterizer,
                                 draw_image,
                                 capture_tile,
                                 NULL};
}

kw_status kw_rasterizer_capture(kw_rasterizer *rasterizer, const kw_view *view,
                                const kw_draw_options *options, kw_place_fn *on_vertex, void *user,
                                kw_error *error) {
    const kwi_tested_renderer tested = kwi_rasterizer_under_test(rasterizer);
    return kwi_report_vertices(&tested, view, options, on_vertex, user, error);
}

kw_status kw_rasterizer_validate(kw_rasterizer *rasterizer, const kw_view *view,
                                 const kw_draw_options *options, const kw_validate_outputs *outputs,
                                 kw_report *report, kw_error *error) {
    const kwi_tested_renderer tested = kwi_rasterizer_under_test(rasterizer);
    return kwi_validate(&tested, view, options, outputs, report, error);
}

kw_status kw_rasterizer_sweep(kw_rasterizer *rasterizer, const kw_camera *camera,
                              const kw_draw_options *options, kw_trial_fn *on_trial, void *user,
                              kw_error *error) {
    const kwi_tested_renderer tested = kwi_rasterizer_under_test(rasterizer);
    return kwi_validate_sweep(&tested, camera, options, on_trial, user, error);
}

typedef struct self_test {
    const kw_draw_options *options;
    kw_trial_fn *on_trial;
    void *user;
} self_test;

static kw_status test_scene(void *user, const kw_trial *trial, kw_error *error) {
    const self_test *test = user;
    kw_rasterizer *rasterizer = NULL;
    KWI_TRY(kw_rasterizer_create(trial->scene, &rasterizer, error));
    const kwi_tested_renderer tested = kwi_rasterizer_under_test(rasterizer);
    const kw_status status = kwi_run_trial(&tested, trial->name, trial->camera, test->options,
                                           test->on_trial, test->user, error);
    kw_rasterizer_destroy(rasterizer);
    return status;
}

kw_status kw_rasterizer_self_test(const kw_draw_options *options, kw_trial_fn *on_trial, void *user,
                                  kw_error *error) {
    return kwi_self_test(test_scene, &(self_test){options, on_trial, user}, error);
}
