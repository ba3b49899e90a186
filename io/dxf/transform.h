/* Affine maps, as kw_curve_transform takes them. */
#ifndef KNOTWORK_IO_DXF_TRANSFORM_H
#define KNOTWORK_IO_DXF_TRANSFORM_H

#include "io/dxf/record.h"

#include <knotwork/fills.h>

typedef struct dxf_transform {
    double m[16]; /* column-major */
} dxf_transform;

static inline dxf_transform kwi_dxf_identity(void) {
    return (dxf_transform){{[0] = 1, [5] = 1, [10] = 1, [15] = 1}};
}

/* From an entity's object coordinate system (OCS), as its extrusion direction fixes them, to the
 * world's. */
dxf_transform kwi_dxf_ocs(dxf_fields entity);

dxf_transform kwi_dxf_plane_of(const double normal[3]); /* the same, of the direction itself */

/* Turns it about its z axis until its x axis is along the direction, as far as that lies in its
 * plane. False, with no change, if it does not at all. */
bool kwi_dxf_turn_to(dxf_transform *transform, const double direction[3]);

/* Each of these multiplies on the right: the step acts on points before the transform does. */
void kwi_dxf_translate(dxf_transform *transform, double x, double y, double z);
void kwi_dxf_rotate(dxf_transform *transform, double degrees);
void kwi_dxf_scale(dxf_transform *transform, const double factors[3]);

dxf_transform kwi_dxf_compose(const dxf_transform *outer, const dxf_transform *inner);

/* `image` may be what is given. */
void kwi_dxf_apply(const dxf_transform *transform, const double point[3], double image[3]);
void kwi_dxf_move_hatch(const dxf_transform *transform, kw_hatch *hatch);

#endif
