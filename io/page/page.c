/* Laying a page out: its camera, its marks, and the warnings of what it lacks. */
#include "cpu/scene/camera.h"
#include "cpu/scene/sections.h"
#include "io/page/size.h"
#include "io/page/surfaces.h"

#include <knotwork/picture.h>

/* In pixels. */
#define DEFAULT_TOLERANCE 0.01
#define FINEST_TOLERANCE 1e-8

/* In pictures from the centre. A picture needs only what shows. A converted file keeps more, since
 * it may be opened to be worked on. */
#define PICTURE_GUARD 1
#define CONVERSION_GUARD 16

static void warn_of_camera(void *writer, const char *message) {
    kwi_writer_warn(writer, "%s", message);
}

/* `crop` is set if nobody has said what the page should show. */
static kw_status choose_camera(kwi_writer *writer, kw_camera *camera, bool *crop) {
    *camera = writer->picture ? writer->picture->camera : writer->scene->camera;
    *crop = !writer->picture && camera->width == 0 && !camera->has_center && camera->span == 0;
    const kw_fit_options options = {
        .size = sizeof options, .on_warning = warn_of_camera, .user = writer, .is_page = true};
    return writer->picture || writer->scene->settings.paper_size[0] > 0
               ? kw_camera_fit_drawing(camera, writer->scene, &options, writer->error)
               : kw_camera_fit(camera, writer->scene, writer->error);
}

static kw_status set_up_tracer(const kwi_writer *writer, const kw_camera *camera,
                               const kwi_frame *frame, kwi_tracer *tracer, int *decimals) {
    const double pixel = camera->span / camera->width, asked = writer->options.tolerance;
    const double tolerance = asked > 0 ? asked / pixel : DEFAULT_TOLERANCE;
    if (tolerance < FINEST_TOLERANCE) {
        return KWI_FAIL(writer->error, KW_ERROR_LIMIT,
                        "the tolerance %s is under the finest that this page can hold, %s",
                        KWI_NUMBER(asked), KWI_NUMBER(FINEST_TOLERANCE * pixel));
    }
    /* A tenth of the tolerance is left for rounding. */
    *decimals = (int)kwi_max(writer->picture ? 3 : 6, ceil(1 - log10(tolerance)));
    *tracer = (kwi_tracer){.rows[2][3] = 1,
                           .half_size = {camera->width / 2.0, camera->height / 2.0},
                           .guard = (writer->picture ? PICTURE_GUARD : CONVERSION_GUARD) *
                                        kwi_max(camera->width, camera->height) +
                                    KW_MAX_WIDTH * frame->pixel_ratio,
                           .keeps_surroundings = !writer->picture,
                           .is_unlimited = !writer->picture && writer->scene->held.count == 0 &&
                                           !writer->scene->owner->has_drawing_order,
                           .tolerance = 0.9 * kwi_min(tolerance, 1e9),
                           .error = writer->error};
    double right[3], up[3], toward[3];
    kw_camera_axes(camera, right, up, toward);
    for (int c = 0; c < 3; c++) {
        tracer->center[c] = camera->center[c];
        tracer->rows[0][c] = right[c] * camera->width / camera->span;
        tracer->rows[1][c] = up[c] * camera->width / camera->span;
        tracer->rows[2][c] = -toward[c] * 2 * kwi_camera_slope(camera) / camera->span;
    }
    const kwi_sections sections = kwi_sections_in_scene(writer->scene, &frame->projection);
    for (int i = 0; i < sections.count; i++) {
        kwi_tracer_cut(tracer, sections.planes[i]);
    }
    return KW_OK;
}

static void warn_of_losses(const kwi_writer *writer, const kwi_page_losses *losses) {
    if (!writer->picture) {
        const char *what = writer->scene->section_count > 0
                               ? "what is cut away or far outside the view is left out"
                               : "what is far outside the view is left out";
        kwi_warn_of_curves(writer, losses->curves_left_out, what);
        kwi_warn_of_fills(writer, losses->fills_left_out, what);
    }
    kwi_warn_of_curves(writer, losses->mean_colors, "per-point colours are replaced by their mean");
    kwi_warn_of_fills(writer, losses->painted_masks,
                      "masks are painted, since the page has no opaque background");
}

static kw_status lay_out(kwi_writer *writer, kwi_page *page) {
    kw_camera camera;
    kw_view view = KW_VIEW_INIT;
    kwi_frame frame;
    kwi_tracer tracer;
    bool crop = false;
    const kw_scene_settings *settings = &writer->scene->settings;
    const kw_draw_options own = {.size = sizeof own,
                                 .background = settings->has_background ? settings->background
                                                                        : (kw_color){0}};
    KWI_TRY(choose_camera(writer, &camera, &crop));
    KWI_TRY(kw_camera_view(&camera, &view, writer->error));
    KWI_TRY(kwi_frame_read(&view, writer->picture ? &writer->picture->options : &own, &frame,
                           writer->error));
    KWI_TRY(set_up_tracer(writer, &camera, &frame, &tracer, &page->decimals));
    tracer.view = &view;
    kwi_page_losses losses = {0};
    KWI_TRY(kwi_page_add_marks(page, writer->scene, &tracer, &frame, writer->picture, &losses));
    if (writer->picture && kwi_shows_surfaces(writer->scene)) {
        KWI_TRY(kwi_page_add_surfaces(page, writer, &tracer, &frame, &losses));
    } else {
        page->background = frame.background;
    }
    kwi_page_set_edges(page, writer->scene, &camera, crop);
    kwi_page_set_scale(page, writer, &camera);
    warn_of_losses(writer, &losses);
    return KW_OK;
}

void kwi_page_free(kwi_page *page) {
    for (size_t i = 0; i < page->symbols.count; i++) {
        KWI_RELEASE(page->symbols.items[i].path);
    }
    KWI_RELEASE(page->symbols);
    KWI_RELEASE(page->segments);
    KWI_RELEASE(page->marks);
    kw_image_free(&page->image);
}

kw_status kwi_write_page(kwi_writer *writer,
                         void (*print)(kwi_writer *writer, const kwi_page *page)) {
    kwi_page page = {0};
    const kw_status status = lay_out(writer, &page);
    if (status == KW_OK) {
        print(writer, &page);
    }
    kwi_page_free(&page);
    return status;
}
