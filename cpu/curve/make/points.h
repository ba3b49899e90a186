/* A caller's list of points with 2 or 3 coordinates each. */
#ifndef KNOTWORK_CURVE_MAKE_POINTS_H
#define KNOTWORK_CURVE_MAKE_POINTS_H

#include "cpu/base/error.h"
#include "cpu/curve/curve.h"

typedef struct kwi_point_list {
    int dimension; /* 0 for 3 */
    size_t count;
    const double *values;
} kwi_point_list;

static inline void kwi_point_list_get(kwi_point_list list, size_t index, double point[3]) {
    const double *given = list.values + index * (list.dimension == 2 ? 2 : 3);
    point[0] = given[0];
    point[1] = given[1];
    point[2] = list.dimension == 2 ? 0 : given[2];
}

static inline kw_status kwi_point_list_check(kwi_point_list list, kw_error *error) {
    if (list.dimension != 0 && list.dimension != 2 && list.dimension != 3) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "a point cannot have %d coordinates, only 2 or 3",
                        list.dimension);
    }
    if (!list.values || list.count < 2) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "a curve needs at least 2 points, not %zu",
                        list.values ? list.count : 0);
    }
    for (size_t i = 0; i < list.count; i++) {
        double point[3];
        kwi_point_list_get(list, i, point);
        KWI_TRY(kwi_check_point(point, 3, i, error));
    }
    return KW_OK;
}

#endif
