#include "cpu/base/vector.h"
#include "cpu/surface/surface.h"

#include <float.h>

/* Of a surface's size. A patch is drawn whole up to some 1e5 px across, and so bulges by 0.001 px;
 * the pieces of a larger one bulge less. */
#define FLAT 1e-8

/* Of every `stride`th control point, the offset from `origin` that is longest once its parts along
 * some unit axes are taken out. False if a point is at infinity. */
static bool find_furthest(const kw_surface *surface, size_t stride, const double origin[3],
                          const double *axes, int axis_count, double furthest[3]) {
    furthest[0] = furthest[1] = furthest[2] = 0;
    for (size_t i = 0; i < kwi_surface_point_count(surface); i += stride) {
        double offset[3];
        if (!kwi_control_position(surface->control, i, offset)) {
            return false;
        }
        kwi_subtract3(offset, origin, offset);
        for (const double *axis = axes; axis < axes + 3 * axis_count; axis += 3) {
            const double along = kwi_dot3(offset, axis);
            for (int c = 0; c < 3; c++) {
                offset[c] -= along * axis[c];
            }
        }
        if (kwi_dot3(offset, offset) > kwi_dot3(furthest, furthest)) {
            memcpy(furthest, offset, sizeof offset);
        }
    }
    return true;
}

/* Gram and Schmidt's process, with the longest offset first, gives a length, a width and a height.
 */
static bool points_are_flat(const kw_surface *surface, size_t stride, double slack) {
    double origin[3], axes[3 * 3], sizes[3];
    if (!kwi_control_position(surface->control, 0, origin)) {
        return false;
    }
    for (int i = 0; i < 3; i++) {
        if (!find_furthest(surface, stride, origin, axes, i, axes + 3 * i)) {
            return false;
        }
        sizes[i] = kwi_normalize3(axes + 3 * i);
    }
    return sizes[2] <= slack * (FLAT * sizes[0] + 16 * DBL_EPSILON * kwi_length3(origin));
}

/* A few points settle it for most, so that dragging one does not cost as much as the whole. */
bool kwi_surface_is_flat(const kw_surface *surface) {
    const size_t stride = kwi_surface_point_count(surface) / 13;
    return (stride < 2 || points_are_flat(surface, stride, 1000)) && points_are_flat(surface, 1, 1);
}
