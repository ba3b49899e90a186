#include "io/page/surfaces.h"

#include <knotwork/raster.h>

#define IMAGE_SCALE 2 /* the image's pixels across one of the page, so that it prints well */
#define MOST_SCALED_PIXELS 4e7 /* a larger image is sharp enough at the page's own size */
#define MOST_RAYS 1000000      /* some seconds' work */

typedef struct surface_survey {
    bool has_surfaces, has_translucent, has_fills;
} surface_survey;

static bool survey_placement(void *user, const kw_placement *placement) {
    surface_survey *survey = user;
    const kw_scene *part = placement->part;
    if (placement->hidden) {
        return false;
    }
    survey->has_surfaces |= part->surfaces.count > 0;
    survey->has_fills |= part->fills.count > 0;
    for (size_t i = 0; i < part->surfaces.count && !survey->has_translucent; i++) {
        survey->has_translucent = kwi_placed_is_translucent(&part->surfaces.items[i],
                                                            kwi_placement_appearance(placement));
    }
    return true;
}

static surface_survey survey_scene(const kw_scene *scene) {
    surface_survey survey = {0};
    kw_scene_visit(scene, survey_placement, &survey);
    return survey;
}

bool kwi_shows_surfaces(const kw_scene *scene) {
    return kw_scene_placed_count(scene, KW_SURFACE) > 0 && survey_scene(scene).has_surfaces;
}

static double count_rays(const kwi_path *path, double scale) {
    double rays = (double)path->count;
    for (size_t i = 1; i < path->count; i++) {
        const double *from = kwi_path_segment_end(&path->items[i - 1]);
        const double *to = kwi_path_segment_end(&path->items[i]);
        rays += path->items[i].degree == 0
                    ? 0
                    : scale * kwi_length2(to[0] - from[0], to[1] - from[1]) / KWI_OCCLUSION_STEP;
    }
    return rays;
}

/* Why the curves must be in the image too, or NULL. */
static const char *reason_for_whole_image(const kwi_page *page, const kw_scene *scene) {
    const surface_survey survey = survey_scene(scene);
    double rays = count_rays(&page->segments, 1);
    for (size_t i = 0; i < page->marks.count && rays <= MOST_RAYS; i++) {
        const kwi_mark *mark = &page->marks.items[i];
        rays += mark->symbol ? count_rays(&page->symbols.items[mark->symbol - 1].path,
                                          kwi_length2(mark->matrix[0], mark->matrix[1]))
                             : 0;
    }
    return page->marks.count == 0   ? NULL
           : survey.has_translucent ? "curves may show through them"
           : survey.has_fills       ? "they may hide fills"
           : rays > MOST_RAYS       ? "there are too many curves to find what they hide"
                                    : NULL;
}

static kw_status draw_image(kwi_page *page, const kwi_writer *writer, const kw_scene *scene,
                            const kwi_tracer *tracer, const kwi_frame *frame) {
    kw_view view = *tracer->view;
    const bool is_scaled =
        (double)view.width * view.height * IMAGE_SCALE * IMAGE_SCALE <= MOST_SCALED_PIXELS &&
        IMAGE_SCALE * kwi_max(view.width, view.height) <= KW_MAX_IMAGE_SIDE;
    const int scale = is_scaled ? IMAGE_SCALE : 1;
    kw_draw_options options = writer->picture->options;
    options.pixel_ratio = kwi_min(scale * frame->pixel_ratio, 16);
    memcpy(page->image_box,
           (const double[4]){-view.width / 2.0, -view.height / 2.0, view.width, view.height},
           sizeof page->image_box);
    view.width *= scale;
    view.height *= scale;
    kw_rasterizer *rasterizer = NULL;
    KWI_TRY(kw_rasterizer_create(scene, &rasterizer, writer->error));
    const kw_status status =
        kw_rasterizer_render(rasterizer, &view, &options, &page->image, writer->error);
    kw_rasterizer_destroy(rasterizer);
    return status;
}

static kw_status draw_surfaces_alone(kwi_page *page, const kwi_writer *writer,
                                     const kwi_tracer *tracer, const kwi_frame *frame) {
    kw_scene *copy = NULL;
    KWI_TRY(kw_scene_copy(writer->scene, &copy, writer->error));
    for (size_t i = 0; i <= copy->parts.count; i++) {
        kw_scene *part = i > 0 ? copy->parts.items[i - 1] : copy;
        while (part->curves.count > 0) {
            kw_scene_remove_curve(part, part->curves.count - 1, NULL);
        }
    }
    const kw_status status = draw_image(page, writer, copy, tracer, frame);
    kw_scene_destroy(copy);
    return status;
}

kw_status kwi_page_add_surfaces(kwi_page *page, const kwi_writer *writer, const kwi_tracer *tracer,
                                const kwi_frame *frame, kwi_page_losses *losses) {
    const char *reason = reason_for_whole_image(page, writer->scene);
    const bool has_marks = page->marks.count > 0 && !reason;
    kwi_page_free(page);
    *losses = (kwi_page_losses){0};
    KWI_TRY(has_marks ? draw_surfaces_alone(page, writer, tracer, frame)
                      : draw_image(page, writer, writer->scene, tracer, frame));
    kwi_tracer hiding = *tracer;
    kw_status status =
        has_marks ? kw_picker_create(writer->scene, &hiding.occluder, writer->error) : KW_OK;
    if (status == KW_OK && has_marks) {
        status = kwi_page_add_marks(page, writer->scene, &hiding, frame, true, losses);
    }
    kw_picker_destroy(hiding.occluder);
    if (status == KW_OK) {
        kwi_writer_warn(writer, "shaded surfaces are an image of %dx%d pixels%s%s",
                        page->image.width, page->image.height,
                        reason ? ", and so is all else, since " : "", reason ? reason : "");
    }
    return status;
}
