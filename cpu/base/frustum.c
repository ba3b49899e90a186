#include "cpu/base/frustum.h"

bool kwi_frustum_rejects(const kwi_frustum *frustum, const double *points, size_t count) {
    for (int plane = 0; plane < KWI_PLANE_COUNT; plane++) {
        size_t outside = 0;
        while (outside < count && kwi_dot4(frustum->planes[plane], points + 4 * outside) < 0) {
            outside++;
        }
        if (outside == count) {
            return true;
        }
    }
    return false;
}

kwi_visibility kwi_frustum_test_box(const kwi_frustum *frustum, const double low[3],
                                    const double high[3]) {
    kwi_visibility visibility = KWI_INSIDE;
    for (int i = 0; i < KWI_PLANE_COUNT; i++) {
        const double *plane = frustum->planes[i];
        double least = plane[3], most = plane[3];
        for (int c = 0; c < 3; c++) {
            least += plane[c] * (plane[c] > 0 ? low[c] : high[c]);
            most += plane[c] * (plane[c] > 0 ? high[c] : low[c]);
        }
        if (most < 0) {
            return KWI_OUTSIDE;
        }
        visibility = least >= 0 ? visibility : KWI_PARTLY_INSIDE;
    }
    return visibility;
}
