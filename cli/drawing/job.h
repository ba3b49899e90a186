/* A render job: a file's scene, with the camera, the styles and the guides that the flags ask for.
 * It is all that a back end needs to draw or to validate. */
#ifndef KNOTWORK_CLI_DRAWING_JOB_H
#define KNOTWORK_CLI_DRAWING_JOB_H

#include "cli/drawing/flags.h"

typedef struct render_job {
    kw_scene *scene;  /* owned */
    kw_camera camera; /* with every field set */
    kw_view view;     /* the camera's matrices */
    kw_draw_options options;
} render_job;

/* Close the job even if this fails. */
outcome render_job_open(const char *path, const drawing_settings *settings, load_mode mode,
                        render_job *made);
void render_job_close(render_job *made);

#endif
