#include "io/dxf/transform.h"

#include "cpu/base/vector.h"

/* DXF's "arbitrary axis": x is square to the normal and to the world's z, or to the world's y if
 * the normal is within 1/64 of z. */
dxf_transform kwi_dxf_plane_of(const double normal[3]) {
    dxf_transform transform = kwi_dxf_identity();
    double *x = transform.m, *y = transform.m + 4, *z = transform.m + 8;
    memcpy(z, normal, 3 * sizeof *z);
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

dxf_transform kwi_dxf_ocs(dxf_fields entity) {
    double normal[3];
    kwi_dxf_point(entity, 210, normal);
    return kwi_dxf_plane_of(normal);
}

bool kwi_dxf_turn_to(dxf_transform *transform, const double direction[3]) {
    const double x = kwi_dot3(direction, transform->m), y = kwi_dot3(direction, transform->m + 4);
    if (x == 0 && y == 0) {
        return false;
    }
    kwi_dxf_rotate(transform, atan2(y, x) / KWI_PI * 180);
    return true;
}

static void apply_weighted(const dxf_transform *transform, const double given[3], double weight,
                           double image[3]) {
    const double x = given[0], y = given[1], z = given[2], *m = transform->m;
    for (int c = 0; c < 3; c++) {
        image[c] = x * m[c] + y * m[4 + c] + z * m[8 + c] + weight * m[12 + c];
    }
}

void kwi_dxf_apply(const dxf_transform *transform, const double point[3], double image[3]) {
    apply_weighted(transform, point, 1, image);
}

void kwi_dxf_move_hatch(const dxf_transform *transform, kw_hatch *hatch) {
    apply_weighted(transform, hatch->origin, 1, hatch->origin);
    apply_weighted(transform, hatch->direction, 0, hatch->direction);
    apply_weighted(transform, hatch->offset, 0, hatch->offset);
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
