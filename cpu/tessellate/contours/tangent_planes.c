#include "cpu/tessellate/contours/tangent_planes.h"

#include "cpu/base/vector.h"
#include "cpu/tessellate/contours/zero_set.h"

/* In radians. A front or a top view puts a silhouette just on the border of two patches, where
 * rounding would decide which has it, so the eye is turned by this much. The outline moves by only
 * its square times the radius of curvature. */
#define EYE_TURN 1e-7
/* In radians: a patch that is all within this of edge on has no outline. */
#define EDGE_ON (100 * EYE_TURN)
/* Of the largest coefficient: a border whose planes are smaller is a pole. */
#define VANISHED 1e-11

/* A polynomial with several components, whose coefficients are times their binomials. A product is
 * then a convolution. */
typedef struct factor {
    int degrees[2];
    double *values;
} factor;

/* Undoes the raising of one direction to a cubic. */
static void lower(int degrees[2], int direction, int own, double *net) {
    const int from[2] = {degrees[0], degrees[1]};
    if (own == from[direction]) {
        return;
    }
    degrees[direction] = own;
    const size_t row = 4 * ((size_t)from[1] + 1), step = direction ? 4 : row;
    double lowered[4 * 3 * KWI_MAX_ORDER], *out = lowered;
    for (int i = 0; i <= degrees[0]; i++) {
        for (int j = 0; j <= degrees[1]; j++) {
            const int place = direction ? j : i;
            const double *start = net + (direction ? (size_t)i * row : 4 * (size_t)j);
            for (size_t c = 0; c < 4; c++) {
                *out++ = place == 0     ? start[c]
                         : place == own ? start[3 * step + c]
                                        : (3 * start[step + c] - start[c]) / 2;
            }
        }
    }
    memcpy(net, lowered, (size_t)(out - lowered) * sizeof *out);
}

static void center_net(size_t count, double *net, kwi_tangent_planes *planes) {
    double heaviest = 0;
    planes->size = 1e-300;
    for (int c = 0; c < 3; c++) {
        planes->origin[c] = net[3] != 0 ? net[c] / net[3] : 0;
    }
    for (double *point = net; point < net + 4 * count; point += 4) {
        heaviest = kwi_max(heaviest, fabs(point[3]));
    }
    for (double *point = net; point < net + 4 * count; point += 4) {
        point[3] /= heaviest;
        for (int c = 0; c < 3; c++) {
            point[c] = point[c] / heaviest - planes->origin[c] * point[3];
            planes->size = kwi_max(planes->size, fabs(point[c]));
        }
    }
    for (size_t i = 0; i < 4 * count; i++) {
        net[i] /= i % 4 < 3 ? planes->size : 1;
    }
}

/* Multiplies each coefficient of four components by its binomials, or divides it. */
static void scale(const int degrees[2], double *values, bool divides) {
    double binomials[2][KWI_MOST_ZERO_SET_ORDER];
    kwi_binomials(degrees[0], binomials[0]);
    kwi_binomials(degrees[1], binomials[1]);
    for (int i = 0; i <= degrees[0]; i++) {
        for (int j = 0; j <= degrees[1]; j++) {
            const double both = binomials[0][i] * binomials[1][j], by = divides ? 1 / both : both;
            for (int c = 0; c < 4; c++) {
                *values++ *= by;
            }
        }
    }
}

/* The net without its last column (part 0) or its first (1), or its differences along u (2). */
static factor factor_of(const int degrees[2], const double *net, int part, double *room) {
    const factor made = {{degrees[0] - (part == 2), degrees[1] - (part != 2)}, room};
    const size_t row = 4 * ((size_t)degrees[1] + 1);
    for (size_t i = 0; i <= (size_t)made.degrees[0]; i++) {
        for (size_t k = 0; k < 4 * ((size_t)made.degrees[1] + 1); k++) {
            const double *value = net + i * row + k;
            *room++ = part == 2 ? value[row] - value[0] : value[part ? 4 : 0];
        }
    }
    scale(made.degrees, made.values, false);
    return made;
}

/* The line through two homogeneous points, as its direction and its moment (Pluecker). */
static void add_line(const double *a, const double *b, double *line) {
    double moment[3];
    kwi_cross3(a, b, moment);
    for (int c = 0; c < 3; c++) {
        line[c] += a[3] * b[c] - b[3] * a[c];
        line[3 + c] += moment[c];
    }
}

/* The plane through a line and a homogeneous point. */
static void add_plane(const double *line, const double *point, double *plane) {
    double normal[3];
    kwi_cross3(line, point, normal);
    for (int c = 0; c < 3; c++) {
        plane[c] += normal[c] + point[3] * line[3 + c];
    }
    plane[3] -= kwi_dot3(line + 3, point);
}

/* `product` starts as zeros. The coefficients of `a` have 4 components if those of the product have
 * 6, and the other way round. */
static inline void convolve(const factor *a, const factor *b, const factor *product, size_t width,
                            void (*add)(const double *, const double *, double *)) {
    const size_t row = (size_t)product->degrees[1] + 1;
    const double *one = a->values;
    for (size_t i = 0; i <= (size_t)a->degrees[0]; i++) {
        for (size_t j = 0; j <= (size_t)a->degrees[1]; j++, one += 10 - width) {
            const double *other = b->values;
            for (size_t k = 0; k <= (size_t)b->degrees[0]; k++) {
                for (size_t l = 0; l <= (size_t)b->degrees[1]; l++, other += 4) {
                    add(one, other, product->values + width * ((i + k) * row + j + l));
                }
            }
        }
    }
}

static double largest_of(const double *values, size_t count) {
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = kwi_max(fabs(values[i]), largest);
    }
    return largest;
}

/* At a pole the planes vanish along a whole border. With scaled coefficients, dropping that row
 * divides the polynomial by u or by 1 - u, and leaves the zeros that are the silhouette. */
static bool drop_pole(kwi_tangent_planes *planes, int side, double negligible) {
    const int direction = side / 2, last = side % 2 * planes->degrees[direction];
    const size_t count = kwi_patch_point_count(planes->degrees),
                 row = (size_t)planes->degrees[1] + 1;
    double binomials[KWI_MOST_ZERO_SET_ORDER];
    kwi_binomials(planes->degrees[!direction], binomials);
    bool vanishes = planes->degrees[direction] > 1;
    for (size_t k = 0; vanishes && k <= (size_t)planes->degrees[!direction]; k++) {
        const size_t place = direction ? k * row + (size_t)last : (size_t)last * row + k;
        vanishes = largest_of(planes->values[place], 4) <= negligible * binomials[k];
    }
    for (size_t i = 0, kept = 0; vanishes && i < count; i++) {
        if ((direction ? i % row : i / row) != (size_t)last) {
            memmove(planes->values[kept++], planes->values[i], sizeof *planes->values);
        }
    }
    planes->degrees[direction] -= vanishes;
    return vanishes;
}

static void settle(kwi_tangent_planes *planes) {
    double *values = (double *)planes->values;
    scale(planes->degrees, values, true);
    const double largest = largest_of(values, 4 * kwi_patch_point_count(planes->degrees));
    scale(planes->degrees, values, false);
    for (int side = 0; side < 4; side += !drop_pole(planes, side, VANISHED * largest)) {
    }
    scale(planes->degrees, values, true);
    for (size_t i = 0; i < 4 * kwi_patch_point_count(planes->degrees); i++) {
        values[i] = largest > VANISHED * VANISHED ? values[i] / largest : 0;
    }
}

/* H and Hv lie on the line through the two points of de Casteljau's last step but one along v. */
kwi_tangent_planes *kwi_tangent_planes_make(const int degrees[2], const int own_degrees[2],
                                            const double *net) {
    const int p = own_degrees[0], q = own_degrees[1];
    const int product_degrees[2] = {3 * p - 1, 3 * q - 2}, line_degrees[2] = {2 * p, 2 * q - 2};
    const size_t count = kwi_patch_point_count(degrees);
    kwi_tangent_planes *planes =
        calloc(1, sizeof *planes + kwi_patch_point_count(product_degrees) * sizeof *planes->values);
    double *own = calloc(4 * 4 * count + 6 * kwi_patch_point_count(line_degrees), sizeof *own);
    if (!planes || !own) {
        free(planes);
        free(own);
        return NULL;
    }
    int lowered[2] = {degrees[0], degrees[1]};
    memcpy(own, net, 4 * count * sizeof *own);
    lower(lowered, KW_U, p, own);
    lower(lowered, KW_V, q, own);
    center_net(kwi_patch_point_count(own_degrees), own, planes);
    factor factors[3];
    for (int part = 0; part < 3; part++) {
        factors[part] = factor_of(own_degrees, own, part, own + 4 * count * ((size_t)part + 1));
    }
    const factor lines = {{line_degrees[0], line_degrees[1]}, own + 4 * 4 * count};
    convolve(&factors[0], &factors[1], &lines, 6, add_line);
    convolve(&lines, &factors[2],
             &(factor){{product_degrees[0], product_degrees[1]}, (double *)planes->values}, 4,
             add_plane);
    free(own);
    memcpy(planes->degrees, product_degrees, sizeof planes->degrees);
    settle(planes);
    return planes;
}

bool kwi_silhouette_function(const kwi_tangent_planes *planes, const double eye[4],
                             double *values) {
    double local[4] = {[3] = eye[3] * planes->size};
    for (int c = 0; c < 3; c++) {
        local[c] = eye[c] - eye[3] * planes->origin[c];
    }
    const double distance = kwi_length3(local);
    for (int c = 0; c < 3; c++) {
        local[c] += EYE_TURN * distance * KWI_OBLIQUE[c];
    }
    double largest = 0;
    for (size_t i = 0; i < kwi_patch_point_count(planes->degrees); i++) {
        values[i] = kwi_dot4(planes->values[i], local);
        largest = kwi_max(fabs(values[i]), largest);
    }
    return largest > EDGE_ON * distance;
}
