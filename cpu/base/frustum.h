/* A convex volume between six planes, and the tests that cull against it. */
#ifndef KNOTWORK_BASE_FRUSTUM_H
#define KNOTWORK_BASE_FRUSTUM_H

#include "cpu/base/box.h"

#include <stdbool.h>

enum {
    KWI_PLANE_COUNT = 6
};

/* A homogeneous point is inside if its dot product with every plane is at least zero. */
typedef struct kwi_frustum {
    double planes[KWI_PLANE_COUNT][4];
} kwi_frustum;

typedef enum kwi_visibility {
    KWI_OUTSIDE,
    KWI_PARTLY_INSIDE, /* or outside, near an edge of the frustum */
    KWI_INSIDE
} kwi_visibility;

/* Whether one plane has all of these homogeneous points outside it. */
bool kwi_frustum_rejects(const kwi_frustum *frustum, const double *points, size_t count);

kwi_visibility kwi_frustum_test_box(const kwi_frustum *frustum, const double low[3],
                                    const double high[3]);

#endif
