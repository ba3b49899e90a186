#include "cpu/tessellate/surfaces/patch_bound.h"

#include "cpu/surface/patch.h"
#include "cpu/tessellate/record_store.h"
#include "cpu/tessellate/surfaces/bernstein.h"

/* Past this ratio of weights, equal steps in the parameter crowd to one side. */
#define EVEN_WEIGHTS 16.0

enum {
    TWIST = 2
}; /* after KW_U and KW_V, among the second derivatives */

/* Triples of |Suu|, |Svv| and |Suv|. At each point of the patch the three are at most some mean of
 * these, so a convex function that rises with each is greatest at one of them. */
typedef struct second_sizes {
    double items[4 * KWI_MOST_PATCH_POINTS][3];
    size_t count;
} second_sizes;

_Static_assert(4 * KWI_MOST_PATCH_POINTS >= KWI_MOST_COEFFICIENTS, "a product's triples fit too");

kwi_net_hull kwi_net_hull_of(const int degrees[2], const double *net) {
    kwi_net_hull hull = {KWI_EMPTY_BOX, .least_weight = INFINITY};
    for (const double *point = net; point < net + 4 * kwi_patch_point_count(degrees); point += 4) {
        const double place[3] = {point[0] / point[3], point[1] / point[3], point[2] / point[3]};
        kwi_box_absorb(&hull.box, place, place);
        hull.least_weight = kwi_min(hull.least_weight, point[3]);
        hull.most_weight = kwi_max(hull.most_weight, point[3]);
    }
    for (int c = 0; c < 3; c++) {
        hull.box.low[c] = hull.least_weight > 0 ? hull.box.low[c] : -KWI_LARGEST_STORED;
        hull.box.high[c] = hull.least_weight > 0 ? hull.box.high[c] : KWI_LARGEST_STORED;
        hull.middle[c] = (hull.box.low[c] + hull.box.high[c]) / 2;
    }
    hull.radius = kwi_distance3(hull.middle, hull.box.high);
    hull.even = hull.least_weight > 0 && hull.most_weight <= EVEN_WEIGHTS * hull.least_weight;
    return hull;
}

/* Bounds on a derivative of the homogeneous net, of order `orders` each way: on the length of its
 * (wx, wy, wz), and on its w. */
static void bound_derivative(const int degrees[2], const double *net, const int orders[2],
                             double sizes[2]) {
    const size_t row = 4 * ((size_t)degrees[1] + 1), near = orders[0] ? row : 4,
                 far = orders[1] ? 4 : row;
    double factor = 1;
    for (int d = 0; d < 2; d++) {
        factor *= orders[d] == 0 ? 1 : orders[d] == 1 ? degrees[d] : degrees[d] * (degrees[d] - 1);
    }
    sizes[0] = sizes[1] = 0;
    for (int i = 0; i + orders[0] <= degrees[0]; i++) {
        for (int j = 0; j + orders[1] <= degrees[1]; j++) {
            const double *a = net + (size_t)i * row + 4 * (size_t)j;
            double difference[4];
            for (size_t c = 0; c < 4; c++) {
                difference[c] = a[near + c] - a[c] -
                                (orders[0] + orders[1] > 1 ? a[near + far + c] - a[far + c] : 0);
            }
            sizes[0] = kwi_max(sizes[0], factor * kwi_length3(difference));
            sizes[1] = kwi_max(sizes[1], factor * fabs(difference[3]));
        }
    }
}

/* From R = w S, with S measured from the middle:
 *     w Su = Ru - S wu,    w Suv = Ruv - S wuv - Su wv - Sv wu. */
static void bound_by_differences(const int degrees[2], double *net, second_sizes *found) {
    double *second = found->items[found->count++];
    const kwi_net_hull hull = kwi_net_hull_of(degrees, net);
    for (size_t i = 0; i < 4 * kwi_patch_point_count(degrees); i++) {
        net[i] -= i % 4 < 3 ? hull.middle[i % 4] * net[i | 3] : 0;
    }
    double sizes[2], speeds[2], weight_slopes[2];
    for (int d = 0; d < 2; d++) {
        bound_derivative(degrees, net, (const int[2]){d == KW_U, d == KW_V}, sizes);
        speeds[d] = (sizes[0] + hull.radius * sizes[1]) / hull.least_weight;
        weight_slopes[d] = sizes[1];
    }
    for (int k = 0; k < 3; k++) {
        const int one = k == KW_V, other = k != KW_U;
        bound_derivative(degrees, net, (const int[2]){2 - one - other, one + other}, sizes);
        const double rest = speeds[one] * weight_slopes[other] + speeds[other] * weight_slopes[one];
        second[k] = (sizes[0] + hull.radius * sizes[1] + rest) / hull.least_weight;
    }
}

/* The lengths of the coefficients of one second derivative, which is this quotient. */
static void put_quotients(const kwi_polynomial numerators[3], const kwi_polynomial *denominator,
                          int derivative, second_sizes *found) {
    for (size_t i = 0; i < kwi_patch_point_count(denominator->degrees); i++) {
        const double below = denominator->values[i];
        found->items[found->count + i][derivative] = kwi_length3(
            (const double[3]){numerators[0].values[i] / below, numerators[1].values[i] / below,
                              numerators[2].values[i] / below});
    }
}

/* For equal weights. The derivatives are written at the net's own degrees, so that their
 * coefficients belong together. */
static void bound_by_derivatives(const int degrees[2], double *net, second_sizes *found) {
    kwi_polynomial weight, coordinate, slope, numerators[3];
    kwi_polynomial_of_net(degrees, net, 3, 0, &weight);
    for (int k = 0; k < 3; k++) {
        for (int c = 0; c < 3; c++) {
            kwi_polynomial_of_net(degrees, net, c, net[c] / net[3], &coordinate);
            kwi_polynomial_derive(&coordinate, k == KW_V, &slope);
            kwi_polynomial_derive(&slope, k != KW_U, &numerators[c]);
        }
        put_quotients(numerators, &weight, k, found);
    }
    found->count += kwi_patch_point_count(degrees);
}

/* A derivative's hull is far tighter on quarters of the patch, where it is a quarter the size. */
static void bound_by_quarters(const int degrees[2], const double *net,
                              void (*bound)(const int *, double *, second_sizes *),
                              second_sizes *found) {
    const size_t size = kwi_patch_point_count(degrees) * sizeof(double[4]);
    double halves[2][4 * KWI_MOST_PATCH_POINTS], quarter[4 * KWI_MOST_PATCH_POINTS];
    memcpy(halves[1], net, size);
    kwi_patch_halve(degrees, KW_U, halves[1], halves[0], 4);
    for (int half = 0; half < 2; half++) {
        kwi_patch_halve(degrees, KW_V, halves[half], quarter, 4);
        bound(degrees, quarter, found);
        bound(degrees, halves[half], found);
    }
    for (size_t i = 0; i < 3 * found->count; i++) {
        found->items[i / 3][i % 3] *= 4;
    }
}

/* The weight w, its derivatives, and the numerators N of the tangents: Su = (Ru w - R wu) / w^2. */
typedef struct tangents {
    kwi_polynomial weight, weight_slopes[2], numerators[2][3];
} tangents;

static void find_tangents(const int degrees[2], const double *net, const kwi_net_hull *hull,
                          tangents *found) {
    kwi_polynomial coordinate, slope;
    kwi_polynomial_of_net(degrees, net, 3, 0, &found->weight);
    for (int d = 0; d < 2; d++) {
        kwi_polynomial_derive(&found->weight, d, &found->weight_slopes[d]);
        for (int c = 0; c < 3; c++) {
            kwi_polynomial_of_net(degrees, net, c, hull->middle[c], &coordinate);
            if (hull->least_weight == hull->most_weight) {
                kwi_polynomial_derive(&coordinate, d, &found->numerators[d][c]);
                continue;
            }
            kwi_polynomial_derive(&coordinate, d, &slope);
            kwi_polynomial_cross(&slope, &found->weight, 1, &coordinate, &found->weight_slopes[d],
                                 &found->numerators[d][c]);
        }
    }
}

/* Suv = (Nv w - 2 N wv) / w^3, with N the numerator of Su. What cancels, as along a ruling, does so
 * here. */
static void bound_by_products(const tangents *given, second_sizes *found) {
    const kwi_polynomial *w = &given->weight;
    kwi_polynomial slope, cube, numerators[3];
    kwi_polynomial_cross(w, w, 0, w, w, &slope);
    kwi_polynomial_cross(&slope, w, 0, &slope, w, &cube);
    for (int k = 0; k < 3; k++) {
        const int one = k == KW_V, other = k != KW_U;
        for (int c = 0; c < 3; c++) {
            kwi_polynomial_derive(&given->numerators[one][c], other, &slope);
            kwi_polynomial_cross(&slope, w, 2, &given->numerators[one][c],
                                 &given->weight_slopes[other], &numerators[c]);
        }
        put_quotients(numerators, &cube, k, found);
    }
    found->count = kwi_patch_point_count(cube.degrees);
}

/* Every normal is a sum of the coefficients of Nu x Nv with factors that are not negative. One that
 * is lost in rounding, as at a pole, has no direction. */
static kwi_cone cone_of_normals(const tangents *given) {
    const kwi_polynomial(*n)[3] = given->numerators;
    kwi_polynomial normal[3];
    for (int c = 0; c < 3; c++) {
        kwi_polynomial_cross(&n[0][(c + 1) % 3], &n[1][(c + 2) % 3], 1, &n[0][(c + 2) % 3],
                             &n[1][(c + 1) % 3], &normal[c]);
    }
    for (int c = 0; c < 3; c++) {
        kwi_polynomial_unscale(&normal[c]);
    }
    const size_t count = kwi_patch_point_count(normal[0].degrees);
    double axis[3] = {0}, cosine = 1;
    for (size_t i = 0; i < 3 * count; i++) {
        axis[i % 3] += normal[i % 3].values[i / 3];
    }
    const double total = kwi_normalize3(axis);
    for (size_t i = 0; i < count; i++) {
        const double value[3] = {normal[0].values[i], normal[1].values[i], normal[2].values[i]},
                     length = kwi_length3(value);
        cosine = length > 1e-12 * total ? kwi_min(kwi_dot3(axis, value) / length, cosine) : cosine;
    }
    cosine = total > 0 ? cosine - 1e-6 : 0; /* less what rounding to floats could add */
    return (kwi_cone){{(float)axis[0], (float)axis[1], (float)axis[2]},
                      (float)sqrt(kwi_max(1 - cosine * cosine, 0)),
                      (float)cosine};
}

static float longest_row(const int degrees[2], const double *net, int direction) {
    const size_t row = 4 * ((size_t)degrees[1] + 1), along = direction == KW_U ? row : 4,
                 across = direction == KW_U ? 4 : row;
    double longest = 0;
    for (int j = 0; j <= degrees[!direction]; j++) {
        double length = 0;
        for (int i = 0; i < degrees[direction]; i++) {
            const double *a = net + (size_t)i * along + (size_t)j * across, *b = a + along;
            length += kwi_length3((const double[3]){
                a[0] / a[3] - b[0] / b[3], a[1] / a[3] - b[1] / b[3], a[2] / a[3] - b[2] / b[3]});
        }
        longest = kwi_max(longest, length);
    }
    return kwi_to_float(longest);
}

/* For any r, 2 hu hv <= r hu^2 + hv^2 / r. The best r is sqrt(Muu / Mvv). Half the twist is added
 * to both, since long thin cells would burden whole strips. */
static void summarise(const second_sizes *sizes, kwi_patch_bound *bound) {
    double most[3] = {0};
    for (size_t i = 0; i < 3 * sizes->count; i++) {
        most[i % 3] = kwi_max(most[i % 3], sizes->items[i / 3][i % 3]);
    }
    const double twist = bound->twist = most[TWIST];
    const double ratio =
        twist > 0 && isfinite(twist) ? sqrt((most[0] + twist / 2) / (most[1] + twist / 2)) : 1;
    for (int d = 0; d < 2; d++) {
        bound->second[d] = most[d];
        bound->combined[d] = 0;
        for (size_t i = 0; i < sizes->count; i++) {
            bound->combined[d] = kwi_max(bound->combined[d],
                                         sizes->items[i][d] + sizes->items[i][TWIST] *
                                                                  (d == KW_U ? ratio : 1 / ratio));
        }
    }
}

kwi_patch_bound kwi_patch_bound_of(const int degrees[2], const double *given) {
    const size_t count = kwi_patch_point_count(degrees);
    double net[4 * KWI_MOST_PATCH_POINTS];
    const double unit = given[3] > 0 ? ldexp(1, -ilogb(given[3])) : 1; /* or w^3 could overflow */
    for (size_t i = 0; i < 4 * count; i++) {
        net[i] = given[i] * unit;
    }
    const kwi_net_hull hull = kwi_net_hull_of(degrees, net);
    kwi_patch_bound bound = {.box = hull.box,
                             .second = {INFINITY, INFINITY},
                             .twist = INFINITY,
                             .combined = {INFINITY, INFINITY}};
    if (!hull.even || !(hull.radius < KWI_LARGEST_STORED)) {
        return bound;
    }
    const bool multiplies = count <= KWI_MOST_MULTIPLIED_POINTS;
    tangents found;
    if (multiplies) {
        find_tangents(degrees, net, &hull, &found);
        bound.normals = cone_of_normals(&found);
    }
    second_sizes sizes;
    sizes.count = 0;
    if (hull.least_weight == hull.most_weight) {
        bound_by_quarters(degrees, net, bound_by_derivatives, &sizes);
    } else if (multiplies) {
        bound_by_products(&found, &sizes);
    } else {
        bound_by_quarters(degrees, net, bound_by_differences, &sizes);
    }
    summarise(&sizes, &bound);
    for (int d = 0; d < 2; d++) {
        bound.lengths[d] = longest_row(degrees, net, d);
    }
    return bound;
}

/* Triangles in cells of hu by hv stay within (Muu hu^2 + 2 Muv hu hv + Mvv hv^2) / 8 of the patch
 * (Filip, Magedson and Markot, 1986). That is a quadratic in the steps 1/h of one direction. */
static double steps_beside(const double second[2], double twist, double scale, int direction,
                           double others) {
    const double factor = scale * scale / 8, half_linear = factor * twist / others;
    const double left = 1 - factor * second[!direction] / (others * others);
    return left > 0 ? (half_linear +
                       sqrt(half_linear * half_linear + left * factor * second[direction])) /
                          left
                    : INFINITY;
}

double kwi_patch_steps_beside(const kwi_patch_bound *bound, double scale, int direction,
                              double others) {
    return kwi_min(steps_beside(bound->second, bound->twist, scale, direction, others),
                   steps_beside(bound->combined, 0, scale, direction, others));
}

/* Each direction gets half of the tolerance. */
void kwi_patch_steps(const kwi_patch_bound *bound, double scale, double steps[2]) {
    for (int d = 0; d < 2; d++) {
        steps[d] = scale * sqrt(bound->combined[d] / 4);
    }
}
