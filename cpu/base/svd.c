/* One-sided Jacobi (Hestenes, 1958): pairs of axes are turned until their images are orthogonal. */
#include "cpu/base/svd.h"

enum {
    SWEEPS = 12 /* it converges quadratically, and three axes take about five */
};

/* Images whose cosine is smaller are orthogonal, so a rigid map keeps the axes that it has. */
#define ORTHOGONAL 1e-13

static void rotate_pair(double a[3], double b[3], double cosine, double sine) {
    for (int c = 0; c < 3; c++) {
        const double first = a[c];
        a[c] = cosine * first - sine * b[c];
        b[c] = sine * first + cosine * b[c];
    }
}

/* Makes `axis` a unit vector at right angles to `fixed`, whatever it was. */
static void make_orthogonal(const double fixed[3], double axis[3]) {
    double across[3];
    kwi_cross3(fixed, axis, across);
    if (!(kwi_normalize3(across) > ORTHOGONAL)) {
        kwi_cross3(fixed, fabs(fixed[0]) < 0.5 ? (double[3]){1} : (double[3]){0, 1}, across);
        kwi_normalize3(across);
    }
    kwi_cross3(across, fixed, axis);
}

kwi_svd kwi_affine_svd(const kwi_affine *map) {
    kwi_svd svd = {.from = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    double largest = 1e-300;
    for (int i = 0; i < 9; i++) {
        largest = kwi_max(largest, fabs(map->rows[i / 3][i % 3]));
    }
    for (int i = 0; i < 9; i++) {
        svd.to[i % 3][i / 3] = map->rows[i / 3][i % 3] / largest;
    }
    for (int step = 0; step < 3 * SWEEPS; step++) {
        const int i = step % 3 == 2, k = step % 3 == 0 ? 1 : 2;
        const double a = kwi_dot3(svd.to[i], svd.to[i]), b = kwi_dot3(svd.to[k], svd.to[k]);
        const double both = kwi_dot3(svd.to[i], svd.to[k]);
        if (fabs(both) > ORTHOGONAL * sqrt(a * b) || b > a * (1 + ORTHOGONAL)) {
            const double angle = atan2(-2 * both, a - b) / 2; /* it leaves the longer first */
            rotate_pair(svd.to[i], svd.to[k], cos(angle), sin(angle));
            rotate_pair(svd.from[i], svd.from[k], cos(angle), sin(angle));
        }
    }
    double images[3][3];
    memcpy(images, svd.to, sizeof images);
    if (kwi_normalize3(svd.to[0]) == 0) {
        svd.to[0][0] = 1;
    }
    make_orthogonal(svd.to[0], svd.to[1]);
    kwi_cross3(svd.to[0], svd.to[1], svd.to[2]);
    for (int i = 0; i < 3; i++) {
        svd.scales[i] = largest * kwi_dot3(images[i], svd.to[i]);
    }
    return svd;
}
