#include "io/dxf/transform.h"

#include "cpu/base/vector.h"

/* DXF's "arbitrary axis": x is square to the normal and to the world's z, or to the world's y if
 * the normal is within 1/64 of z. */
dxf_transform kwi_dxf_ocs(dxf_fields entity) {
    dxf_transform transform = kwi_dxf_identity();
    double *x = transform.m, *y = transform.m + 4, *z = transform.m + 8;
    kwi_dxf_point(entity, 210, z);
    if (kwi_normalize3(z) == 0) {
        return kwi_dxf_identity();
    }
    const bool upright = fabs(z[0]) < 1.0 / 64 && fabs(z[1]) < 1.0 / 64;
    const double across[3] = {0, upright ? 1 : 0, upright ? 0 : 1};
    kwi_cross3(across, z, x);
    kwi_normalize3(x);
    kwi_cross3(z, x, y);
    return transform;
}

void kwi_dxf_translate(dxf_transform *transform, double x, double y, double z) {
    for (double *row = transform->m; row < transform->m + 3; row++) {
        row[12] += x * row[0] + y * row[4] + z * row[8];
    }
}

void kwi_dxf_rotate(dxf_transform *transform, double degrees) {
    double sine = 0, cosine = 0;
    kwi_sincos_degrees(degrees, &sine, &cosine);
    for (double *row = transform->m; row < transform->m + 3; row++) {
        const double x = row[0], y = row[4];
        row[0] = cosine * x + sine * y;
        row[4] = cosine * y - sine * x;
    }
}

void kwi_dxf_scale(dxf_transform *transform, const double factors[3]) {
    for (int i = 0; i < 12; i++) {
        transform->m[i] *= factors[i / 4];
    }
}

dxf_transform kwi_dxf_compose(const dxf_transform *outer, const dxf_transform *inner) {
    dxf_transform both = kwi_dxf_identity();
    for (size_t row = 0; row < 3; row++) {
        const double *m = outer->m + row, across[4] = {m[0], m[4], m[8], m[12]};
        for (size_t column = 0; column < 4; column++) {
            both.m[4 * column + row] = kwi_dot4(across, inner->m + 4 * column);
        }
    }
    return both;
}
