/* Axis-aligned boxes. */
#ifndef KNOTWORK_BASE_BOX_H
#define KNOTWORK_BASE_BOX_H

#include "cpu/base/vector.h"

#include <stdbool.h>

typedef struct kwi_box {
    double low[3], high[3];
} kwi_box;

#define KWI_EMPTY_BOX ((kwi_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline bool kwi_box_is_empty(const kwi_box *box) {
    return box->low[0] > box->high[0];
}

static inline void kwi_box_absorb(kwi_box *box, const double low[3], const double high[3]) {
    for (int c = 0; c < 3; c++) {
        box->low[c] = kwi_min(box->low[c], low[c]);
        box->high[c] = kwi_max(box->high[c], high[c]);
    }
}

/* The least value of plane . (point, 1) in the box. */
static inline double kwi_box_least(const kwi_box *box, const double plane[4]) {
    double least = plane[3];
    for (int c = 0; c < 3; c++) {
        least += plane[c] * (plane[c] > 0 ? box->low[c] : box->high[c]);
    }
    return least;
}

static inline double kwi_box_most(const kwi_box *box, const double plane[4]) {
    return -kwi_box_least(box, (const double[4]){-plane[0], -plane[1], -plane[2], -plane[3]});
}

#endif
