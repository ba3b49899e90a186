/* Affine maps of space. */
#ifndef KNOTWORK_BASE_AFFINE_H
#define KNOTWORK_BASE_AFFINE_H

#include "cpu/base/box.h"

/* Coordinate i of the image of p is rows[i] . (p, 1). */
typedef struct kwi_affine {
    double rows[3][4];
} kwi_affine;

#define KWI_IDENTITY ((kwi_affine){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}})

/* To and from OpenGL's column-major 4x4 matrices. */
kwi_affine kwi_affine_of_matrix(const double matrix[16]);
void kwi_affine_to_matrix(const kwi_affine *map, double matrix[16]);

/* The map that applies `inner`, and then `outer`. */
kwi_affine kwi_affine_compose(const kwi_affine *outer, const kwi_affine *inner);

/* `image` may be `point`. */
static inline void kwi_affine_apply(const kwi_affine *map, const double point[3], double image[3]) {
    const double given[4] = {point[0], point[1], point[2], 1};
    for (int c = 0; c < 3; c++) {
        image[c] = kwi_dot4(map->rows[c], given);
    }
}

/* Rewrites a linear function of homogeneous points so that it applies the map first. */
static inline void kwi_affine_pull_back(const kwi_affine *map, const double row[4],
                                        double pulled[4]) {
    const double given[4] = {row[0], row[1], row[2], row[3]};
    for (int c = 0; c < 4; c++) {
        pulled[c] =
            given[0] * map->rows[0][c] + given[1] * map->rows[1][c] + given[2] * map->rows[2][c];
    }
    pulled[3] += given[3];
}

/* Whether it turns a solid inside out. */
static inline bool kwi_affine_mirrors(const kwi_affine *map) {
    double product[3];
    kwi_cross3(map->rows[0], map->rows[1], product);
    return kwi_dot3(product, map->rows[2]) < 0;
}

/* The box around the image of a box. An empty one stays empty. */
kwi_box kwi_affine_box(const kwi_affine *map, const kwi_box *box);

#endif
