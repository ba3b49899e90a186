#include "cpu/scene/guides/sketch.h"

#include "cpu/base/error.h"

void kwi_sketch_line(kwi_sketch *sketch, const double start[3], const double end[3]) {
    if (!KWI_RESERVE(sketch->coordinates, sketch->coordinates.count + 6)) {
        sketch->out_of_memory = true;
        return;
    }
    for (int i = 0; i < 6; i++) {
        sketch->coordinates.items[sketch->coordinates.count++] = i < 3 ? start[i] : end[i - 3];
    }
}

kw_status kwi_sketch_add(const kwi_sketch *sketch, kw_scene *target, kw_color color, double width,
                         kw_error *error) {
    const size_t count = sketch->coordinates.count / 3;
    if (count == 0 && !sketch->out_of_memory) {
        return KW_OK;
    }
    double *knots = sketch->out_of_memory ? NULL : kwi_allocate(count + 2, sizeof *knots);
    if (!knots) {
        return KWI_NO_MEMORY(error);
    }
    for (size_t line = 0; line <= count / 2; line++) {
        knots[2 * line] = knots[2 * line + 1] = (double)line;
    }
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = 1,
                                .point_count = count,
                                .points = sketch->coordinates.items,
                                .knots = {.values = knots, .count = count + 2}};
    const kw_curve_style style = {.size = sizeof style,
                                  .layer = KWI_GUIDE_LAYER,
                                  .has_color = true,
                                  .color = color,
                                  .width = width};
    kw_curve *curve = NULL;
    kw_status status = kw_curve_create(&desc, &curve, error);
    free(knots);
    if (status == KW_OK) {
        status = kw_scene_add_curve(target, curve, &style, error);
    }
    kw_curve_destroy(curve);
    return status;
}
