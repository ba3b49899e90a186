#include "cpu/base/affine.h"

kwi_affine kwi_affine_of_matrix(const double matrix[16]) {
    kwi_affine map;
    for (int i = 0; i < 12; i++) {
        map.rows[i / 4][i % 4] = matrix[4 * (i % 4) + i / 4];
    }
    return map;
}

void kwi_affine_to_matrix(const kwi_affine *map, double matrix[16]) {
    for (int i = 0; i < 16; i++) {
        matrix[i] = i % 4 < 3 ? map->rows[i % 4][i / 4] : i == 15;
    }
}

kwi_affine kwi_affine_compose(const kwi_affine *outer, const kwi_affine *inner) {
    kwi_affine whole;
    for (int row = 0; row < 3; row++) {
        kwi_affine_pull_back(inner, outer->rows[row], whole.rows[row]);
    }
    return whole;
}

kwi_box kwi_affine_box(const kwi_affine *map, const kwi_box *box) {
    kwi_box image = KWI_EMPTY_BOX;
    for (int row = 0; row < 3 && !kwi_box_is_empty(box); row++) {
        image.low[row] = kwi_box_least(box, map->rows[row]);
        image.high[row] = kwi_box_most(box, map->rows[row]);
    }
    return image;
}
