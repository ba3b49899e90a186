#include "io/page/size.h"

#include "cpu/scene/scene.h"
#include "cpu/spline/bezier.h"
#include "io/units.h"

#define MARGIN 24.0 /* in pixels */

/* In millimetres. PDF, which most pages become, ends at 200 inches. A picture that cannot have its
 * true size is scaled to fit A3. */
#define SMALLEST_PAGE 1.0
#define LARGEST_PAGE 5080.0
#define SCALED_PAGE 420.0

/* Widens the interval that the marks cover along an axis. Samples miss far less than the margin. */
static void measure_mark(const kwi_page *page, const kwi_mark *mark, int axis, double extent[2]) {
    const kwi_path *path = mark->symbol ? &page->symbols.items[mark->symbol - 1].path : NULL;
    const kwi_path_segment *segments = path ? path->items : page->segments.items + mark->first;
    const double *m = mark->symbol ? mark->matrix : (const double[6]){1, 0, 0, 1, 0, 0};
    const double reach = mark->width * kwi_length2(m[0], m[1]) / 2;
    double from = 0;
    for (size_t i = 0; i < (path ? path->count : mark->end - mark->first); i++) {
        const int count = kwi_path_segment_point_count(&segments[i]), samples = count > 1 ? 16 : 1;
        double rest[4] = {from};
        for (int k = 0; k < count; k++) {
            const double *point = segments[i].points[k];
            from = rest[k + 1] = m[axis] * point[0] + m[2 + axis] * point[1] + m[4 + axis];
        }
        for (int left = samples; left > 0; left--) {
            double passed[4];
            kwi_bezier_split(count, 1.0 / left, rest, passed, 1);
            extent[0] = kwi_min(extent[0], rest[0] - reach);
            extent[1] = kwi_max(extent[1], rest[0] + reach);
        }
    }
}

/* The paper's size in pixels, if it is in the middle of the image and fills it one way. */
static bool frames_paper(const kw_scene *scene, const kw_camera *camera, double size[2]) {
    const kw_scene_settings *settings = &scene->settings;
    const double pixel = camera->span / camera->width, scale = kwi_paper_scale(settings);
    bool frames = settings->paper_size[0] > 0 && camera->azimuth == 0 && camera->elevation == 90 &&
                  camera->perspective == 0;
    for (int c = 0; c < 2; c++) {
        const double length = settings->paper_size[c] / scale;
        size[c] = length / pixel;
        frames &= fabs(settings->paper_corner[c] + length / 2 - camera->center[c]) <= pixel / 2;
    }
    return frames && fabs(kwi_max(size[0] - camera->width, size[1] - camera->height)) <= 0.5;
}

void kwi_page_set_edges(kwi_page *page, const kw_scene *scene, const kw_camera *camera, bool crop) {
    const bool is_paper = frames_paper(scene, camera, page->size);
    for (int axis = 0; axis < 2; axis++) {
        double middle = 0, extent[2] = {INFINITY, -INFINITY};
        for (size_t i = 0; crop && !is_paper && i < page->marks.count; i++) {
            const kwi_mark *mark = &page->marks.items[i];
            if (!mark->unbounded && (mark->symbol || mark->first < mark->end)) {
                measure_mark(page, mark, axis, extent);
            }
        }
        if (extent[0] <= extent[1]) {
            page->size[axis] = ceil(extent[1] - extent[0] + 2 * MARGIN);
            middle = (extent[0] + extent[1]) / 2;
        } else if (!is_paper) {
            page->size[axis] = axis ? camera->height : camera->width;
        }
        const double shift = page->size[axis] / 2 - middle;
        for (size_t i = 0; i < 3 * page->segments.count; i++) {
            page->segments.items[i / 3].points[i % 3][axis] += shift;
        }
        for (size_t i = 0; i < page->marks.count; i++) {
            page->marks.items[i].matrix[4 + axis] += shift;
        }
        page->image_box[axis] += shift;
    }
}

/* A view along an axis is true to size in the two others, as a drafter's views are. */
static bool is_foreshortened(const kw_scene *scene, const kw_camera *camera) {
    kwi_extent seen = kwi_extent_start(1e-3);
    kw_camera_axes(camera, seen.axes[0], seen.axes[1], seen.axes[2]);
    const double *toward = seen.axes[2];
    if (kwi_max(kwi_max(fabs(toward[0]), fabs(toward[1])), fabs(toward[2])) > 1 - 1e-12 ||
        !kwi_scene_extent(scene, &seen)) {
        return false;
    }
    /* A tilt of 1 in 100 shortens by 5 in 100,000. */
    return seen.high[2] - seen.low[2] >
           0.01 * kwi_max(seen.high[0] - seen.low[0], seen.high[1] - seen.low[1]);
}

/* The least of 1, 2 and 5 times a power of ten that is at least `ratio`, or the greatest that is at
 * most it: the scales of ISO 5455. */
static double standard_ratio(double ratio, bool at_least) {
    const double decade = pow(10, floor(log10(ratio))), digit = ratio / decade;
    if (at_least) {
        return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
    }
    return decade * (digit >= 5 ? 5 : digit >= 2 ? 2 : 1);
}

void kwi_page_set_scale(kwi_page *page, const kwi_writer *writer, const kw_camera *camera) {
    const kw_scene_settings *settings = &writer->scene->settings;
    const bool is_sheet = settings->paper_size[0] > 0;
    const double unit =
        is_sheet ? kwi_paper_scale(settings) : kwi_unit_named(settings->units).millimetres;
    const double pixel = unit * camera->span / camera->width;
    const double longer = pixel * kwi_max(page->size[0], page->size[1]);
    const char *limit = longer < SMALLEST_PAGE ? "under 1 mm" : "over 5080 mm";
    if (!settings->units && !is_sheet) {
        return;
    }
    if (camera->perspective > 0) {
        kwi_writer_warn(writer, "the page is not to scale: it is in perspective");
        return;
    }
    if (unit == 0) {
        kwi_writer_warn(writer,
                        "the page is not to scale: the unit \"%s\" is unknown; " KWI_UNITS_HINT,
                        settings->units);
    } else if (longer >= SMALLEST_PAGE && longer <= LARGEST_PAGE) {
        page->millimetres = pixel;
    } else if (writer->picture) {
        const bool reduces = longer > LARGEST_PAGE;
        const double ratio =
            standard_ratio(reduces ? longer / SCALED_PAGE : SCALED_PAGE / longer, reduces);
        page->millimetres = reduces ? pixel / ratio : pixel * ratio;
        kwi_writer_warn(writer,
                        "the page has the scale %s:%s, since at its true size it would be %s",
                        KWI_NUMBER(reduces ? 1 : ratio), KWI_NUMBER(reduces ? ratio : 1), limit);
    } else {
        kwi_writer_warn(writer, "the page is not to scale: at its true size it would be %s", limit);
    }
    if (page->millimetres > 0 && is_foreshortened(writer->scene, camera)) {
        kwi_writer_warn(writer, "lengths on the page are not true, since it is seen at an angle");
    }
}
