/* The page's strokes, its edges and its true size. */
#include "io/page/page.h"

#include "cpu/base/vector.h"
#include "cpu/scene/frame.h"
#include "cpu/spline/bezier.h"
#include "io/units.h"

#include <string.h>

/* In pixels. */
static const double DEFAULT_TOLERANCE = 0.01, FINEST_TOLERANCE = 1e-8, MARGIN = 24;

/* In millimetres. PDF, which most pages become, ends at 200 inches. */
static const double SMALLEST_PAGE = 1, LARGEST_PAGE = 5080;

kwi_number_text kwi_page_number(const kwi_page *page, double value) {
    return kwi_format_number(round(value * page->rounding_scale) / page->rounding_scale +
                             0.0); /* not -0 */
}

static kw_status add_strokes(const kwi_writer *writer, const kw_camera *camera, kwi_page *page) {
    const double pixel = camera->span / camera->width, asked = writer->options.tolerance;
    const double tolerance = asked > 0 ? asked / pixel : DEFAULT_TOLERANCE;
    if (tolerance < FINEST_TOLERANCE) {
        return KWI_FAIL(writer->error, KW_ERROR_LIMIT,
                        "the tolerance %s is under the finest that this page can hold, %s",
                        KWI_NUMBER(asked), KWI_NUMBER(FINEST_TOLERANCE * pixel));
    }
    /* A tenth of the tolerance is left for rounding. */
    page->rounding_scale = pow(10, kwi_max(6, ceil(1 - log10(tolerance))));
    const size_t count = kw_scene_curve_count(writer->scene);
    for (size_t i = 0; i < count; i++) {
        kwi_stroke stroke = {.style = kwi_resolved_style(writer->scene, i),
                             .first = page->segments.count};
        if (!stroke.style.has_color) {
            stroke.style.color = kwi_default_stroke_color(page->background);
        }
        const kw_status status =
            kwi_page_trace(page, camera, kw_scene_curve(writer->scene, i), &stroke.style,
                           0.9 * kwi_min(tolerance, 1e9), writer->error);
        if (status != KW_OK) {
            kwi_error_prefix(writer->error, "curve %zu", i);
            return status;
        }
        stroke.end = page->segments.count;
        if (stroke.first < stroke.end && !KWI_PUSH(page->strokes, stroke)) {
            return KWI_NO_MEMORY(writer->error);
        }
    }
    kwi_warn_of_curves(writer, count - page->strokes.count,
                       "what is far outside the view is left out");
    return KW_OK;
}

/* The interval that the strokes cover along an axis. Samples miss far less than the margin. */
static void measure_extent(const kwi_page *page, int axis, double extent[2]) {
    double from = 0;
    extent[0] = INFINITY;
    extent[1] = -INFINITY;
    for (size_t s = 0; s < page->strokes.count; s++) {
        const kwi_stroke *stroke = &page->strokes.items[s];
        for (size_t i = stroke->first; i < stroke->end; i++) {
            const kwi_path_segment *segment = &page->segments.items[i];
            const int count = kwi_path_segment_point_count(segment), samples = count > 1 ? 16 : 1;
            double rest[4] = {from, segment->points[0][axis], segment->points[1][axis],
                              segment->points[2][axis]};
            for (int left = samples; left > 0; left--) {
                double passed[4];
                kwi_bezier_split(count, 1.0 / left, rest, passed, 1);
                extent[0] = kwi_min(extent[0], rest[0] - stroke->style.width / 2);
                extent[1] = kwi_max(extent[1], rest[0] + stroke->style.width / 2);
            }
            from = segment->points[count - 1][axis];
        }
    }
}

static void set_page_box(kwi_page *page, const kw_camera *camera, bool crop) {
    for (int axis = 0; axis < 2; axis++) {
        double middle = 0, extent[2];
        page->size[axis] = axis ? camera->height : camera->width;
        if (crop && page->strokes.count > 0) {
            measure_extent(page, axis, extent);
            page->size[axis] = ceil(extent[1] - extent[0] + 2 * MARGIN);
            middle = (extent[0] + extent[1]) / 2;
        }
        for (size_t i = 0; i < page->segments.count; i++) {
            for (int k = 0; k < 3; k++) {
                page->segments.items[i].points[k][axis] += page->size[axis] / 2 - middle;
            }
        }
    }
}

static void choose_true_size(const kwi_writer *writer, const kw_camera *camera, const char *units,
                             kwi_page *page) {
    const double pixel = kwi_unit_named(units).millimetres * camera->span / camera->width;
    const double longer = pixel * kwi_max(page->size[0], page->size[1]);
    if (!units || camera->perspective > 0) {
        return;
    }
    if (pixel == 0) {
        kwi_writer_warn(
            writer, "the page is not to scale: the unit \"%s\" is unknown; " KWI_UNITS_HINT, units);
    } else if (longer < SMALLEST_PAGE || longer > LARGEST_PAGE) {
        kwi_writer_warn(writer, "the page is not to scale: at its true size it would be %s",
                        longer < SMALLEST_PAGE ? "under 1 mm" : "over 5080 mm");
    } else {
        page->millimetres = pixel;
    }
}

kw_status kwi_write_page(kwi_writer *writer,
                         void (*print)(kwi_writer *writer, const kwi_page *page)) {
    kw_camera camera = KW_CAMERA_INIT;
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_camera(writer->scene, &camera);
    kw_scene_get_settings(writer->scene, &settings);
    const bool crop = camera.width == 0 && !camera.has_center && camera.span == 0;
    KWI_TRY(kw_camera_fit(&camera, writer->scene, writer->error));
    kwi_page page = {.background = settings.has_background ? settings.background : (kw_color){0}};
    const kw_status status = add_strokes(writer, &camera, &page);
    if (status == KW_OK) {
        set_page_box(&page, &camera, crop);
        choose_true_size(writer, &camera, settings.units, &page);
        kwi_warn_of_point_colors(writer);
        print(writer, &page);
    }
    KWI_RELEASE(page.segments);
    KWI_RELEASE(page.strokes);
    return status;
}
