/* How an affine map stretches space. */
#ifndef KNOTWORK_BASE_SVD_H
#define KNOTWORK_BASE_SVD_H

#include "cpu/base/affine.h"

/* The singular value decomposition of the linear part: it takes from[i] to scales[i] to[i]. Both
 * sets of axes are orthonormal and right-handed. The scales fall in size, and the last is negative
 * if the map mirrors. */
typedef struct kwi_svd {
    double from[3][3], scales[3], to[3][3];
} kwi_svd;

kwi_svd kwi_affine_svd(const kwi_affine *map);

/* The most that the map multiplies a length by. */
static inline double kwi_affine_stretch(const kwi_affine *map) {
    return kwi_affine_svd(map).scales[0];
}

static inline double kwi_affine_determinant(const kwi_affine *map) {
    double across[3];
    kwi_cross3(map->rows[1], map->rows[2], across);
    return kwi_dot3(map->rows[0], across);
}

#endif
