#include "viewer/editor/markers.h"

#include "viewer/failure.h"

#include <math.h>
#include <string.h>

void markers_line(markers *set, const double start[3], const double end[3]) {
    if (set->count < MAX_MARKERS) {
        memcpy(set->ends[set->count][0], start, sizeof(double[3]));
        memcpy(set->ends[set->count++][1], end, sizeof(double[3]));
    }
}

void markers_dot(markers *set, const double point[3]) {
    markers_line(set, point, point);
}

/* One curve of degree 1, whose double knots leave a gap after each line. */
kw_status markers_draw(const markers *set, kw_scene *target, kw_color color, double width,
                       kw_error *error) {
    if (set->count == 0) {
        return KW_OK;
    }
    double knots[2 * MAX_MARKERS + 2];
    for (size_t i = 0; i <= set->count; i++) {
        knots[2 * i] = knots[2 * i + 1] = (double)i;
    }
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = 1,
                                .point_count = 2 * set->count,
                                .points = (const double *)set->ends,
                                .knots = {.values = knots, .count = 2 * set->count + 2}};
    kw_curve *curve = NULL;
    TRY_STATUS(kw_curve_create(&desc, &curve, error));
    const kw_status status = markers_stroke(curve, target, color, width, error);
    kw_curve_destroy(curve);
    return status;
}

kw_status markers_stroke(const kw_curve *curve, kw_scene *target, kw_color color, double width,
                         kw_error *error) {
    const kw_curve_style style = {
        .size = sizeof style, .has_color = true, .color = color, .width = width};
    return kw_scene_add_curve(target, curve, &style, error);
}

kw_status markers_halo(const kw_curve *curve, const kw_curve_style *style, kw_scene *target,
                       kw_color color, double extra_width, kw_error *error) {
    kw_curve_style halo = {.size = sizeof halo, .has_color = true, .color = color};
    halo.width = fmin(fmax(style ? style->width : 0, KW_DEFAULT_WIDTH) + extra_width, KW_MAX_WIDTH);
    if (style && style->has_range) {
        halo.has_range = true;
        memcpy(halo.range, style->range, sizeof halo.range);
    }
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_describe(curve, &desc);
    desc.colors = NULL;
    kw_curve *plain = NULL;
    TRY_STATUS(kw_curve_create(&desc, &plain, error));
    const kw_status status = kw_scene_add_curve(target, plain, &halo, error);
    kw_curve_destroy(plain);
    return status;
}

void markers_clear(kw_scene *target, size_t first) {
    for (size_t count = kw_scene_curve_count(target); count > first; count--) {
        kw_scene_remove_curve(target, count - 1, NULL);
    }
}

bool markers_view_in_pixels(int width, int height, kw_view *view) {
    const kw_camera camera = {
        sizeof camera, width, height, .has_center = true, .center = {width / 2.0, height / 2.0},
        .span = width};
    return kw_camera_view(&camera, view, NULL) == KW_OK;
}

kw_color markers_color(size_t index) {
    static const kw_color cycle[] = {{226, 74, 84, 255},  {236, 154, 36, 255}, {58, 168, 98, 255},
                                     {24, 164, 184, 255}, {84, 118, 232, 255}, {170, 92, 212, 255}};
    return cycle[index % (sizeof cycle / sizeof *cycle)];
}
