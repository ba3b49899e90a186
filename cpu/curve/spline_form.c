#include "cpu/curve/spline_form.h"

#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/base/vector.h"

#include <string.h>

kw_status kwi_curve_to_spline(const kw_curve *curve, kwi_spline *spline, kw_error *error) {
    KWI_TRY(
        kwi_spline_allocate(spline, curve->degree, curve->count, curve->colored ? 8 : 4, error));
    memcpy(spline->knots, curve->data,
           kwi_knot_count(kwi_curve_basis(curve)) * sizeof *spline->knots);
    for (size_t i = 0; i < curve->count; i++) {
        double *value = spline->values + i * spline->dimension;
        kwi_curve_homogeneous_point(curve, i, (const double[3]){0}, value);
        for (size_t c = 4; c < spline->dimension; c++) {
            value[c] = value[3] * kwi_curve_colors(curve)[4 * i + c - 4];
        }
    }
    return KW_OK;
}

kw_status kwi_curve_of_spline(const kwi_spline *spline, kw_curve **curve, kw_error *error) {
    double *points = kwi_allocate(spline->count, spline->dimension * sizeof *points);
    if (!points) {
        return KWI_NO_MEMORY(error);
    }
    double *weights = points + 3 * spline->count, *colors = weights + spline->count;
    for (size_t i = 0; i < spline->count; i++) {
        const double *value = spline->values + i * spline->dimension;
        memcpy(points + 3 * i, value, 3 * sizeof *value);
        weights[i] = value[3];
        for (size_t c = 4; c < spline->dimension; c++) {
            colors[4 * i + c - 4] = value[3] != 0 ? kwi_clamp(value[c] / value[3],
                                                              -KWI_MAX_ATTRIBUTE, KWI_MAX_ATTRIBUTE)
                                                  : 0;
        }
    }
    const kw_curve_desc desc = {
        .size = sizeof desc,
        .degree = spline->degree,
        .point_count = spline->count,
        .points = points,
        .weights = weights,
        .homogeneous = true,
        .knots = {.values = spline->knots, .count = kwi_knot_count(kwi_spline_basis(spline))},
        .colors = spline->dimension > 4 ? colors : NULL};
    const kw_status status = kw_curve_create(&desc, curve, error);
    free(points);
    return status;
}

kw_status kwi_curve_from_spline(kw_status status, kwi_spline *spline, kw_curve **curve,
                                kw_error *error) {
    *curve = NULL;
    if (status == KW_OK) {
        status = kwi_curve_of_spline(spline, curve, error);
    }
    kwi_spline_free(spline);
    return status;
}

kw_status kwi_curve_take_spline(kw_status status, kwi_spline *spline, kw_curve *curve,
                                kw_error *error) {
    kw_curve *made = NULL;
    KWI_TRY(kwi_curve_from_spline(status, spline, &made, error));
    kwi_curve_replace(curve, made);
    return KW_OK;
}
