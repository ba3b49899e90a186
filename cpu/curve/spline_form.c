#include "cpu/curve/spline_form.h"

#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/base/vector.h"

#include <string.h>

kw_status kwi_curve_to_spline(const kw_curve *curve, kwi_spline *net, kw_error *error) {
    KWI_TRY(kwi_spline_allocate(net, curve->degree, curve->count, curve->colored ? 8 : 4, error));
    memcpy(net->knots, curve->data, kwi_knot_count(kwi_curve_basis(curve)) * sizeof *net->knots);
    for (size_t i = 0; i < curve->count; i++) {
        double *value = net->values + i * net->dimension;
        kwi_curve_net_point(curve, i, (const double[3]){0}, value);
        for (size_t c = 4; c < net->dimension; c++) {
            value[c] = value[3] * kwi_curve_colors(curve)[4 * i + c - 4];
        }
    }
    return KW_OK;
}

kw_status kwi_curve_of_spline(const kwi_spline *net, kw_curve **curve, kw_error *error) {
    double *points = kwi_allocate(net->count, net->dimension * sizeof *points);
    if (!points) {
        return KWI_NO_MEMORY(error);
    }
    double *weights = points + 3 * net->count, *colors = weights + net->count;
    for (size_t i = 0; i < net->count; i++) {
        const double *value = net->values + i * net->dimension;
        memcpy(points + 3 * i, value, 3 * sizeof *value);
        weights[i] = value[3];
        for (size_t c = 4; c < net->dimension; c++) {
            colors[4 * i + c - 4] = value[3] != 0 ? kwi_clamp(value[c] / value[3], -1e6, 1e6) : 0;
        }
    }
    const kw_curve_desc desc = {
        .size = sizeof desc,
        .degree = net->degree,
        .point_count = net->count,
        .points = points,
        .weights = weights,
        .homogeneous = true,
        .knots = {.values = net->knots, .count = kwi_knot_count(kwi_spline_basis(net))},
        .colors = net->dimension > 4 ? colors : NULL};
    const kw_status status = kw_curve_create(&desc, curve, error);
    free(points);
    return status;
}

kw_status kwi_curve_from_spline(kw_status status, kwi_spline *net, kw_curve **curve, kw_error *error) {
    *curve = NULL;
    if (status == KW_OK) {
        status = kwi_curve_of_spline(net, curve, error);
    }
    kwi_spline_free(net);
    return status;
}

kw_status kwi_curve_take_spline(kw_status status, kwi_spline *net, kw_curve *curve, kw_error *error) {
    kw_curve *made = NULL;
    KWI_TRY(kwi_curve_from_spline(status, net, &made, error));
    kwi_curve_become(curve, made);
    return KW_OK;
}
