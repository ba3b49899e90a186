#include "cpu/tessellate/surfaces/piece_bound.h"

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
 * (Filip, Magedson and Markot, 1986; docs/accuracy.md). Each direction gets half of the tolerance.
 */
bool kwi_piece_unit_steps(const int degrees[2], const double *net, double unit_steps[2]) {
    const size_t row = 4 * ((size_t)degrees[1] + 1);
    const kwi_net_hull hull = kwi_net_hull_of(degrees, net);
    const double *middle = hull.middle, radius = hull.radius, least = hull.least_weight;
    if (!hull.even) {
        return false;
    }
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
    unit_steps[0] = sqrt((p * (p - 1) * along_u + p * q * twist) / (4 * least));
    unit_steps[1] = sqrt((q * (q - 1) * along_v + p * q * twist) / (4 * least));
    return true;
}
