/* Affine and projective maps of a curve. */
#include "cpu/base/error.h"
#include "cpu/curve/curve.h"
#include "cpu/spline/map.h"

#include <knotwork/reshape.h>

#include <stdlib.h>

kw_status kw_curve_transform(kw_curve *curve, const double matrix[16], kw_error *error) {
    if (kwi_is_affine(matrix)) {
        return kwi_control_map_affine(kwi_curve_control(curve), curve->count, matrix, error);
    }
    double *points = kwi_control_map_projective(kwi_curve_control(curve), curve->count, matrix);
    if (!points) {
        return KWI_NO_MEMORY(error);
    }
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_describe(curve, &desc);
    desc.points = points;
    desc.weights = points + 3 * curve->count;
    desc.homogeneous = true;
    kw_curve *mapped = NULL;
    const kw_status status = kw_curve_create(&desc, &mapped, error);
    free(points);
    KWI_TRY(status);
    kwi_curve_replace(curve, mapped);
    return KW_OK;
}
