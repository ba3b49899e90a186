/* What the command asks of the viewer. The viewer is a module that only `view` loads, since its
 * window and font libraries would slow the start of every other subcommand. */
#ifndef KNOTWORK_VIEWER_VIEWER_H
#define KNOTWORK_VIEWER_VIEWER_H

#include <knotwork/io.h>
#include <knotwork/sections.h>

typedef enum viewer_backend {
    VIEWER_AUTO, /* the shaders on a hardware GPU, and otherwise the rasteriser */
    VIEWER_GPU,
    VIEWER_CPU,
    VIEWER_REFERENCE
} viewer_backend;

typedef struct viewer_request {
    const char *path;  /* NULL for the built-in scene */
    int width, height; /* of the window in pixels, or 0 */
    double tolerance;  /* or 0 */
    bool has_guides;   /* otherwise the file decides */
    unsigned guides;
    kw_outlines outlines;
    bool mesh, dark, fits_all;
    /* Whether kw_scene_adapt_colors is applied to each kind of file, and how. */
    bool adapts_scene_files, adapts_other_files, monochrome;
    const kw_section *sections; /* or NULL for the file's */
    size_t section_count;
    viewer_backend backend;
    /* How to read `path`. The layers' names must last as long as the process. */
    kw_load_options reading;

    const void *user;
    /* Changes the first scene's own camera as the user asked. False if they asked nothing. */
    bool (*apply_camera_flags)(const void *user, kw_camera *camera);
    /* Checks each reading of `path`, applies --part and --hide to it, and may replace the scene. */
    kw_status (*filter)(const void *user, const char *path, kw_scene **scene, kw_error *error);
    bool leaves_out; /* the filter does */
    void (*print_view)(const kw_scene *scene, const kw_camera *camera,
                       const kw_draw_options *options, unsigned guides);
    kw_warning_fn *on_warning;
} viewer_request;

/* Returns when the user quits, or if the window or the first file cannot be opened. */
typedef kw_status viewer_fn(const viewer_request *request, kw_error *error);

KW_API viewer_fn knotwork_viewer_run;
#define VIEWER_ENTRY "knotwork_viewer_run"

#endif
