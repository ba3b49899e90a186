#include "cpu/tessellate/surfaces/patch_bound.h"

#define EVEN_WEIGHTS 16.0

/* |D (w P)| + r |D w| for a difference D of four homogeneous points, a - b - c + d. */
static double difference_size(const double *a, const double *b, const double *c, const double *d,
                              const double middle[3], double radius) {
    const double weight = (a[3] - b[3]) - (c[3] - d[3]);
    double difference[3];
    for (int i = 0; i < 3; i++) {
        difference[i] = (a[i] - b[i]) - (c[i] - d[i]) - weight * middle[i];
    }
    return kwi_length3(difference) + radius * fabs(weight);
}

/* Triangles in cells of hu by hv stay within (Muu hu^2 + 2 Muv hu hv + Mvv hv^2) / 8 of the patch
 * (docs/accuracy.md). Each direction gets half of the tolerance. */
kwi_patch_bound kwi_patch_bound_of(const int degrees[2], const double *net) {
    const size_t count = kwi_patch_point_count(degrees), row = 4 * ((size_t)degrees[1] + 1);
    kwi_patch_bound bound = {KWI_EMPTY_BOX, {INFINITY, INFINITY}};
    double least = INFINITY, most = 0, middle[3];
    for (const double *point = net; point < net + 4 * count; point += 4) {
        const double place[3] = {point[0] / point[3], point[1] / point[3], point[2] / point[3]};
        kwi_box_absorb(&bound.box, place, place);
        least = kwi_min(least, point[3]);
        most = kwi_max(most, point[3]);
    }
    if (!(least > 0)) {
        bound.box = (kwi_box){{-1e30, -1e30, -1e30}, {1e30, 1e30, 1e30}};
    }
    if (!(most <= EVEN_WEIGHTS * least)) {
        return bound;
    }
    for (int c = 0; c < 3; c++) {
        middle[c] = (bound.box.low[c] + bound.box.high[c]) / 2;
    }
    const double radius = kwi_distance3(middle, bound.box.high);
    double along_u = 0, along_v = 0, twist = 0;
    for (int i = 0; i <= degrees[0]; i++) {
        for (int j = 0; j <= degrees[1]; j++) {
            const double *a = net + (size_t)i * row + 4 * (size_t)j;
            if (i + 2 <= degrees[0]) {
                along_u = kwi_max(
                    along_u, difference_size(a, a + row, a + row, a + 2 * row, middle, radius));
            }
            if (j + 2 <= degrees[1]) {
                along_v = kwi_max(along_v, difference_size(a, a + 4, a + 4, a + 8, middle, radius));
            }
            if (i < degrees[0] && j < degrees[1]) {
                twist =
                    kwi_max(twist, difference_size(a, a + 4, a + row, a + row + 4, middle, radius));
            }
        }
    }
    const double p = degrees[0], q = degrees[1];
    bound.unit_steps[0] = sqrt((p * (p - 1) * along_u + p * q * twist) / (4 * least));
    bound.unit_steps[1] = sqrt((q * (q - 1) * along_v + p * q * twist) / (4 * least));
    return bound;
}

void kwi_write_points(const double *points, size_t count, const double origin[3], double scale,
                      kwi_texel *texels) {
    const double unit = points[3] > 0 ? ldexp(1, -ilogb(points[3])) : 1;
    for (size_t i = 0; i < count; i++, points += 4) {
        for (int c = 0; c < 3; c++) {
            const double offset = (points[c] - points[3] * origin[c]) * unit * scale;
            texels[i].v[c] = (float)kwi_clamp(offset, -1e30, 1e30);
        }
        texels[i].v[3] = (float)kwi_clamp(points[3] * unit, -1e30, 1e30);
    }
}
