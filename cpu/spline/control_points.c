#include "cpu/spline/control_points.h"

#include "cpu/base/error.h"

#include <math.h>
#include <string.h>

kw_status kwi_check_point(const double *point, int dimension, size_t index, kw_error *error) {
    for (int c = 0; c < dimension; c++) {
        if (!(fabs(point[c]) <= KW_MAX_COORDINATE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "point %zu has the coordinate %s, which is not a number within 1e150",
                            index, KWI_NUMBER(point[c]));
        }
    }
    return KW_OK;
}

kw_status kwi_control_check(kw_curve_desc *desc, bool *rational, bool *homogeneous,
                            kw_error *error) {
    desc->dimension = desc->dimension ? desc->dimension : 3;
    if (desc->dimension != 2 && desc->dimension != 3) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "points have 2 or 3 coordinates, not %d",
                        desc->dimension);
    }
    for (size_t i = 0; desc->weights && i < desc->point_count; i++) {
        /* A coordinate of 1e150 times such a weight is still far from a double's range. */
        const double size = fabs(desc->weights[i]);
        if (size != 0 && !(size >= 1e-100 && size <= 1e100)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "weight %zu (%s) is neither 0 nor of a size from 1e-100 to 1e100", i,
                            KWI_NUMBER(desc->weights[i]));
        }
        *rational |= desc->weights[i] != 1;
        *homogeneous |= desc->homogeneous && size == 0;
    }
    for (size_t i = 0; desc->colors && i < 4 * desc->point_count; i++) {
        if (!(fabs(desc->colors[i]) <= KWI_MAX_ATTRIBUTE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "colour %zu has the value %s", i / 4,
                            KWI_NUMBER(desc->colors[i]));
        }
    }
    return KW_OK;
}

kw_status kwi_control_store(const kw_curve_desc *desc, size_t from, kwi_control_points control,
                            size_t to, kw_error *error) {
    const bool weighted = control.weights && desc->weights;
    const bool divide = desc->homogeneous && weighted && !control.homogeneous;
    const double *given = desc->points + from * (size_t)desc->dimension;
    double *point = control.points + 3 * to;
    point[2] = 0;
    for (int c = 0; c < desc->dimension; c++) {
        point[c] = divide ? given[c] / desc->weights[from] : given[c];
    }
    if (weighted) {
        control.weights[to] = desc->weights[from];
    }
    if (control.colors && desc->colors) {
        memcpy(control.colors + 4 * to, desc->colors + 4 * from, 4 * sizeof *control.colors);
    }
    return kwi_check_point(point, 3, from, error);
}
