#include "cli/drawing/job.h"

#include "cli/files.h"

#include <knotwork/guides.h>

static outcome set_up_camera(render_job *made, const drawing_settings *settings) {
    kw_error error;
    kw_scene_camera(made->scene, &made->camera);
    override_camera(&made->camera, settings);
    TRY(check(kw_camera_fit(&made->camera, made->scene, &error), &error));
    TRY(check(kw_camera_view(&made->camera, &made->view, &error), &error));
    const double smallest = kw_camera_smallest_span(&made->camera, made->scene);
    if (made->camera.span < smallest) {
        say("warning: the span %g is past the precision of these coordinates; the error bound "
            "holds down to a span of %.3g",
            made->camera.span, smallest);
    }
    return DONE;
}

/* A width that is asked for goes to the curves and the surfaces' edges, but to no other guide. */
static kw_status add_strokes(kw_scene *scene, unsigned guides, double width, kw_error *error) {
    if (width == 0) {
        return kw_scene_add_guides(scene, scene, guides, error);
    }
    const unsigned edges = guides & (KW_GUIDE_EDGES | KW_GUIDE_STORED_EDGES);
    kw_status status = kw_scene_set_width(scene, width, error);
    status = status == KW_OK ? kw_scene_add_guides(scene, scene, guides & ~edges, error) : status;
    const size_t first_edge = kw_scene_curve_count(scene);
    status = status == KW_OK ? kw_scene_add_guides(scene, scene, edges, error) : status;
    for (size_t i = first_edge; status == KW_OK && i < kw_scene_curve_count(scene); i++) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(scene, i, &style);
        style.width = width;
        status = kw_scene_set_curve_style(scene, i, &style, error);
    }
    return status;
}

static outcome apply_style(render_job *made, const drawing_settings *settings) {
    kw_scene_settings file = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(made->scene, &file);
    made->options = default_draw_options(settings);
    if (file.has_background && !settings->background.given) {
        made->options.background = file.background;
    }
    if (settings->color.given) {
        kw_scene_set_color(made->scene, settings->color.value);
    }
    kw_error error;
    return check(add_strokes(made->scene, shown_guides(settings), settings->width, &error), &error);
}

/* A part's loose curves belong to its wireframe, and go when its edges do. */
static void keep_only_faces(kw_scene *scene) {
    for (size_t i = kw_scene_curve_count(scene); i > 0 && kw_scene_surface_count(scene); i--) {
        kw_scene_remove_curve(scene, i - 1, NULL);
    }
}

outcome render_job_open(const char *path, const drawing_settings *settings, render_job *made) {
    *made = (render_job){
        .camera = KW_CAMERA_INIT, .view = KW_VIEW_INIT, .options = KW_DRAW_OPTIONS_INIT};
    kw_format format = KW_FORMAT_AUTO;
    kw_load_options options = input_options(&settings->input);
    options.format_found = &format;
    TRY(load_scene_with(path, &options, &made->scene));
    if (settings->has_guides && !settings->guides &&
        (format == KW_FORMAT_STEP || format == KW_FORMAT_IGES)) {
        keep_only_faces(made->scene);
    }
    warn_if_empty(path, made->scene);
    TRY(apply_style(made, settings)); /* first, since the fit leaves room for the strokes' width */
    return set_up_camera(made, settings);
}

void render_job_close(render_job *made) {
    kw_scene_destroy(made->scene);
}
