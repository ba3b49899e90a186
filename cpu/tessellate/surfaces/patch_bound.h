/* The error bound of one Bezier patch, and its net as floats. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_PATCH_BOUND_H
#define KNOTWORK_TESSELLATE_SURFACES_PATCH_BOUND_H

#include "cpu/base/box.h"
#include "cpu/tessellate/record_store.h"

typedef struct kwi_patch_bound {
    kwi_box box;
    /* sqrt(magnification / tolerance) times this many steps suffice, each way. Infinite if a weight
     * is not positive, or the weights are so far apart that halving saves steps. */
    double unit_steps[2];
} kwi_patch_bound;

kwi_patch_bound kwi_patch_bound_of(const int degrees[2], const double *net);

/* Writes homogeneous points as offsets from `origin`, times `scale`. The weights are brought near 1
 * by a power of two, which changes no digit: a point that two patches share stays the same in both.
 */
void kwi_write_points(const double *points, size_t count, const double origin[3], double scale,
                      kwi_texel *texels);

#endif
