/* Affine maps, as kw_curve_transform takes them. */
#ifndef KNOTWORK_IO_DXF_TRANSFORM_H
#define KNOTWORK_IO_DXF_TRANSFORM_H

#include "io/dxf/record.h"

typedef struct dxf_transform {
    double m[16]; /* column-major */
} dxf_transform;

static inline dxf_transform kwi_dxf_identity(void) {
    return (dxf_transform){{[0] = 1, [5] = 1, [10] = 1, [15] = 1}};
}

/* From an entity's object coordinate system (OCS), as its extrusion direction fixes them, to the
 * world's. */
dxf_transform kwi_dxf_ocs(dxf_fields entity);

/* Each of these multiplies on the right: the step acts on points before the transform does. */
void kwi_dxf_translate(dxf_transform *transform, double x, double y, double z);
void kwi_dxf_rotate(dxf_transform *transform, double degrees);
void kwi_dxf_scale(dxf_transform *transform, const double factors[3]);

dxf_transform kwi_dxf_compose(const dxf_transform *outer, const dxf_transform *inner);

#endif
