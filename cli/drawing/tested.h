/* The renderer that `validate` checks: the shaders or the rasteriser, with a scene loaded or none.
 */
#ifndef KNOTWORK_CLI_DRAWING_TESTED_H
#define KNOTWORK_CLI_DRAWING_TESTED_H

#include "cli/drawing/device.h"
#include "cli/drawing/job.h"

#include <knotwork/raster.h>

/* Starts zeroed but for `on_cpu`. Its owner closes `gpu`. */
typedef struct tested_renderer {
    bool on_cpu;
    device gpu;
    kw_drawing *drawing;
    kw_rasterizer *rasterizer;
    char name[64]; /* the rasteriser's */
} tested_renderer;

/* `scene` is NULL for the self-test. */
kw_status tested_load(tested_renderer *tested, const kw_scene *scene, kw_error *error);
void tested_unload(tested_renderer *tested);

/* For the rasteriser, only `renderer` is set. */
kw_driver tested_driver(tested_renderer *tested);

kw_status tested_validate(tested_renderer *tested, const render_job *job,
                          const kw_validate_outputs *outputs, kw_report *report, kw_error *error);
kw_status tested_sweep(tested_renderer *tested, const render_job *job, kw_trial_fn *on_trial,
                       void *user, kw_error *error);
kw_status tested_self_test(tested_renderer *tested, const kw_draw_options *options,
                           kw_trial_fn *on_trial, void *user, kw_error *error);

#endif
