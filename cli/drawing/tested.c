#include "cli/drawing/tested.h"

kw_status tested_load(tested_renderer *tested, const kw_scene *scene, kw_error *error) {
    if (tested->on_cpu) {
        return scene ? kw_rasterizer_create(scene, &tested->rasterizer, error) : KW_OK;
    }
    return scene ? device_load(&tested->gpu, scene, &tested->drawing, error)
                 : device_open(&tested->gpu, error);
}

void tested_unload(tested_renderer *tested) {
    kw_drawing_destroy(tested->drawing);
    kw_rasterizer_destroy(tested->rasterizer);
    tested->drawing = NULL;
    tested->rasterizer = NULL;
}

kw_driver tested_driver(tested_renderer *tested) {
    kw_driver driver = KW_DRIVER_INIT;
    if (tested->on_cpu) {
        snprintf(tested->name, sizeof tested->name, "knotwork's rasteriser, with %s",
                 kw_rasterizer_instructions());
        driver.renderer = tested->name;
    } else {
        kw_renderer_driver(tested->gpu.renderer, &driver);
    }
    return driver;
}

kw_status tested_validate(tested_renderer *tested, const render_job *job,
                          const kw_validate_outputs *outputs, kw_report *report, kw_error *error) {
    return tested->on_cpu
               ? kw_rasterizer_validate(tested->rasterizer, &job->view, &job->options, outputs,
                                        report, error)
               : kw_validate(tested->drawing, &job->view, &job->options, outputs, report, error);
}

kw_status tested_sweep(tested_renderer *tested, const render_job *job, kw_trial_fn *on_trial,
                       void *user, kw_error *error) {
    return tested->on_cpu ? kw_rasterizer_sweep(tested->rasterizer, &job->camera, &job->options,
                                                on_trial, user, error)
                          : kw_validate_sweep(tested->drawing, &job->camera, &job->options,
                                              on_trial, user, error);
}

kw_status tested_self_test(tested_renderer *tested, const kw_draw_options *options,
                           kw_trial_fn *on_trial, void *user, kw_error *error) {
    return tested->on_cpu
               ? kw_rasterizer_self_test(options, on_trial, user, error)
               : kw_validate_driver(tested->gpu.renderer, options, on_trial, user, error);
}
