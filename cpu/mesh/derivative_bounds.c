/* How far a triangle can be from the patch that its corners lie on.
 *
 * Linear interpolation over a triangle in an h by k cell errs by (Muu h^2 + 2 Muv h k + Mvv k^2) /
 * 8 at most, where the M bound the second derivatives (Filip, Magedson and Markot, "Surface
 * algorithms using bounds on derivatives", 1986). For S = A / w, let l be the quotient of the two
 * interpolants, which lies in the triangle. Then S - l = (e_A - l e_w) / w, so with |l| <= r each M
 * is the largest |A''| + r |w''| over the least weight (Zheng and Sederberg, "Estimating
 * tessellation parameter intervals for rational curves and surfaces", 2000). */
#include "cpu/base/vector.h"
#include "cpu/mesh/grid.h"

#include <string.h>

#define SAME 1e-10 /* of a patch's radius, or of a weight: far below the finest tolerance, 1e-7 */

typedef struct patch {
    int degrees[2];
    size_t strides[2];
    double *net;
    double radius, least_weight;
} patch;

static void place_of(const double *value, double point[3]) {
    for (int c = 0; c < 3; c++) {
        point[c] = value[c] / value[3];
    }
}

/* Measures the net from the middle of its box. */
static patch centre_patch(int degree_u, int degree_v, double *net) {
    patch made = {{degree_u, degree_v}, {4 * ((size_t)degree_v + 1), 4}, net, 0, INFINITY};
    const size_t count = kwi_patch_point_count(made.degrees);
    for (size_t c = 0; c < 3; c++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t i = 0; i < count; i++) {
            low = kwi_min(low, net[4 * i + c] / net[4 * i + 3]);
            high = kwi_max(high, net[4 * i + c] / net[4 * i + 3]);
        }
        for (size_t i = 0; i < count; i++) {
            net[4 * i + c] -= net[4 * i + 3] * (low + high) / 2;
        }
    }
    for (size_t i = 0; i < count; i++) {
        made.radius = kwi_max(made.radius, kwi_length3(net + 4 * i) / net[4 * i + 3]);
        made.least_weight = kwi_min(made.least_weight, net[4 * i + 3]);
    }
    return made;
}

/* The largest (own |A'| + r |w'|) / w, for the derivative of order k in u and l in v. */
static double derivative_bound(const patch *from, int k, int l, double own, double r) {
    static const double signs[3][3] = {{1}, {-1, 1}, {1, -2, 1}};
    const int p = from->degrees[0], q = from->degrees[1];
    double most = 0;
    for (int i = 0; i + k <= p; i++) {
        for (int j = 0; j + l <= q; j++) {
            double sum[4] = {0};
            for (int term = 0; term < (k + 1) * (l + 1); term++) {
                const int a = term / (l + 1), b = term % (l + 1);
                const double *value = from->net + 4 * (size_t)((i + a) * (q + 1) + j + b);
                for (int c = 0; c < 4; c++) {
                    sum[c] += signs[k][a] * signs[l][b] * value[c];
                }
            }
            most = kwi_max(most, own * kwi_length3(sum) + r * fabs(sum[3]));
        }
    }
    const int factors[2][3] = {{1, p, p * (p - 1)}, {1, q, q * (q - 1)}};
    return most * factors[0][k] * factors[1][l] / from->least_weight;
}

/* Whether each section across `along` is the first, moved, with the same weights. If the patch has
 * only two sections, `scaled` lets the second have another size, as on a cone. */
static bool sections_are_alike(const patch *from, int along, bool scaled) {
    const size_t step = from->strides[along], across = from->strides[!along];
    const size_t last = (size_t)from->degrees[!along];
    for (size_t j = 1; j <= (size_t)from->degrees[along]; j++) {
        double arms[2][KWI_MAX_ORDER][3], sizes[2] = {0};
        for (size_t side = 0; side < 2; side++) {
            const double *section = from->net + side * j * step;
            double start[3];
            place_of(section, start);
            for (size_t i = 0; i <= last; i++) {
                if (fabs(section[i * across + 3] / from->net[i * across + 3] - 1) > SAME) {
                    return false;
                }
                place_of(section + i * across, arms[side][i]);
                kwi_subtract3(arms[side][i], start, arms[side][i]);
                sizes[side] += kwi_length3(arms[side][i]);
            }
        }
        const double share = scaled ? sizes[0] / kwi_max(sizes[0] + sizes[1], 1e-300) : 0.5;
        for (size_t i = 0; i < 3 * (last + 1); i++) {
            if (fabs((1 - share) * arms[0][i / 3][i % 3] - share * arms[1][i / 3][i % 3]) >
                SAME * from->radius) {
                return false;
            }
        }
    }
    return true;
}

/* Whether a bilinear patch is a convex quadrilateral in a plane, which two triangles fill. */
static bool is_flat_quad(const patch *from) {
    static const size_t around[4] = {0, 4, 12, 8};
    double corners[4][3], normals[4][3];
    for (int i = 0; i < 4; i++) {
        place_of(from->net + around[i], corners[i]);
    }
    bool flat = true;
    for (int i = 0; i < 4; i++) {
        double next[3], previous[3];
        kwi_subtract3(corners[(i + 1) % 4], corners[i], next);
        kwi_subtract3(corners[(i + 3) % 4], corners[i], previous);
        kwi_cross3(next, previous, normals[i]);
        flat &= kwi_normalize3(normals[i]) > 0 && kwi_distance3(normals[i], normals[0]) < SAME;
    }
    return flat;
}

/* Bounds the second derivative of a border curve itself: C'' = (A'' - 2 w' C' - w'' C) / w. Or, if
 * only the distance from its chords counts, leaves out the middle term as above. */
static double border_second_derivative(const patch *from, int direction, int side,
                                       bool only_distance) {
    const int degree = from->degrees[direction];
    const double *border =
        from->net + (size_t)(side * from->degrees[!direction]) * from->strides[!direction];
    double net[4 * KWI_MAX_ORDER] = {0};
    for (size_t i = 0; i <= (size_t)degree; i++) {
        memcpy(net + 4 * i, border + i * from->strides[direction], sizeof(double[4]));
    }
    const patch curve = centre_patch(degree, 0, net);
    const double drift =
        2 * derivative_bound(&curve, 1, 0, 0, 1) * derivative_bound(&curve, 1, 0, 1, curve.radius);
    return derivative_bound(&curve, 2, 0, 1, curve.radius) + (only_distance ? 0 : drift);
}

kwi_derivative_bounds kwi_bound_derivatives(const int degrees[2], double *net, bool cut) {
    const patch whole = centre_patch(degrees[0], degrees[1], net);
    const double r = whole.radius;
    kwi_derivative_bounds bound = {
        .second = {derivative_bound(&whole, 2, 0, 1, r), derivative_bound(&whole, 0, 2, 1, r)},
        .mixed = derivative_bound(&whole, 1, 1, 1, r),
        .speeds = {derivative_bound(&whole, 1, 0, 1, r), derivative_bound(&whole, 0, 1, 1, r)}};
    /* An extrusion is C(u) + E(v), which has no mixed derivative. The whole cells of a cone or a
     * plane are flat, so their mixed derivative only slides points along them. */
    for (int along = 0; along < 2; along++) {
        if (sections_are_alike(&whole, along, !cut && degrees[along] == 1)) {
            bound.mixed = 0;
            for (int d = 0; d < 2; d++) {
                bound.second[d] = kwi_max(border_second_derivative(&whole, d, 0, !cut),
                                          border_second_derivative(&whole, d, 1, !cut));
            }
            break;
        }
    }
    if (!cut && degrees[0] == 1 && degrees[1] == 1 && is_flat_quad(&whole)) {
        bound.mixed = 0;
    }
    return bound;
}
