#include "cli/drawing/job.h"

#include "cli/files.h"
#include "cli/tree/tree.h"

#include <knotwork/guides.h>
#include <knotwork/picture.h>

static outcome set_up_camera(render_job *made, const drawing_settings *settings, const char *path) {
    kw_error error;
    kw_scene_camera(made->scene, &made->camera);
    override_camera(&made->camera, settings);
    TRY(fit_camera(&made->camera, made->scene, settings, path));
    TRY(check(kw_camera_view(&made->camera, &made->view, &error), &error));
    const double smallest = kw_camera_smallest_span(&made->camera, made->scene);
    if (made->camera.span < smallest) {
        say("warning: the span %g is past the precision of these coordinates; the error bound "
            "holds down to a span of %.3g",
            made->camera.span, smallest);
    }
    return DONE;
}

static kw_status set_width_from(kw_scene *holder, size_t first, double width, kw_error *error) {
    kw_status status = KW_OK;
    for (size_t i = first; status == KW_OK && i < kw_scene_curve_count(holder); i++) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(holder, i, &style);
        style.width = width;
        status = kw_scene_set_curve_style(holder, i, &style, error);
    }
    return status;
}

/* Guides are numbered after all the file's curves. The scene's own curves come before those of its
 * objects, so where there are both, the guides go in a last object. */
static outcome choose_guide_holder(kw_scene *scene, kw_scene **holder) {
    *holder = scene;
    const size_t own_curves = kw_scene_curve_count(scene);
    if (own_curves + kw_scene_surface_count(scene) == 0 ||
        kw_scene_placed_count(scene, KW_CURVE) == own_curves) {
        return DONE;
    }
    kw_error error;
    return check(add_part_named_like(scene, "guides", holder, &error), &error);
}

/* A width that is asked for goes to the curves and the surfaces' edges, but to no other guide. */
static kw_status add_strokes(kw_scene *scene, kw_scene *target, unsigned guides, double width,
                             kw_error *error) {
    if (width == 0) {
        return kw_scene_add_guides(target, scene, guides, error);
    }
    const unsigned edges = guides & (KW_GUIDE_EDGES | KW_GUIDE_STORED_EDGES);
    kw_status status = kw_scene_set_width(scene, width, error);
    status = status == KW_OK ? kw_scene_add_guides(target, scene, guides & ~edges, error) : status;
    const size_t first_edge = kw_scene_curve_count(target), first_new_holder = holder_count(scene);
    status = status == KW_OK ? kw_scene_add_guides(target, scene, edges, error) : status;
    for (size_t h = first_new_holder; status == KW_OK && h < holder_count(scene); h++) {
        status = set_width_from(mutable_holder_at(scene, h), 0, width, error);
    }
    return status == KW_OK ? set_width_from(target, first_edge, width, error) : status;
}

static outcome apply_style(render_job *made, const drawing_settings *settings, kw_format format) {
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
    if (adapts_colors(settings, format)) {
        const kw_color_options colors = {sizeof colors, made->options.background,
                                         settings->monochrome};
        TRY(check(kw_scene_adapt_colors(made->scene, &colors, &error), &error));
    }
    kw_scene *holder = NULL;
    TRY(choose_guide_holder(made->scene, &holder));
    TRY(check(override_sections(made->scene, settings, &error), &error));
    TRY(check(add_strokes(made->scene, holder, shown_guides(settings), settings->width, &error),
              &error));
    const kw_object guides = {.size = sizeof guides, .name = "guides", .part = holder};
    return holder == made->scene
               ? DONE
               : check(kw_scene_add_object(made->scene, &guides, NULL, &error), &error);
}

/* A part's loose curves belong to its wireframe, and go when its edges do. */
static void keep_only_faces(kw_scene *scene) {
    for (size_t h = 0; h < holder_count(scene) && kw_scene_placed_count(scene, KW_SURFACE); h++) {
        remove_own_splines(mutable_holder_at(scene, h), KW_CURVE);
    }
}

outcome render_job_open(const char *path, const drawing_settings *settings, load_mode mode,
                        render_job *made) {
    *made = (render_job){
        .camera = KW_CAMERA_INIT, .view = KW_VIEW_INIT, .options = KW_DRAW_OPTIONS_INIT};
    kw_format format = KW_FORMAT_AUTO;
    kw_load_options options = input_options(&settings->input, mode);
    options.format_found = &format;
    TRY(load_scene_with(path, &options, &settings->input, &made->scene));
    if (settings->has_guides && !settings->guides && is_cad_format(format)) {
        keep_only_faces(made->scene);
    }
    TRY(check_not_empty(path, made->scene, settings->input.strict));
    if (settings->is_page) {
        warn_if_unitless(path, format, made->scene);
    }
    /* First, since the fit leaves room for the strokes' width. */
    TRY(apply_style(made, settings, format));
    return set_up_camera(made, settings, path);
}

void render_job_close(render_job *made) {
    kw_scene_destroy(made->scene);
}
