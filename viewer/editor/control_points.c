#include "viewer/editor/control_points.h"

#include <assert.h>
#include <math.h>

/* A closed curve that was computed closes only to rounding. */
#define POINT_ROUNDING 1e-14
#define FILE_ROUNDING 1e-9 /* of the size of a net, which may have come through a CAD file */

static bool ends_overlap(const control_points *of, size_t overlap) {
    const double *head = of->desc.points, *tail = head + 3 * (of->count - overlap);
    double size = 0, gap = 0;
    for (size_t i = 0; i < 3 * (of->degree + 1); i++) {
        size = fmax(size, fabs(head[i]));
    }
    for (size_t i = 0; i < 3 * overlap; i++) {
        gap = fmax(gap, fabs(head[i] - tail[i]));
    }
    return gap <= POINT_ROUNDING * size;
}

control_points control_points_of_curve(const kw_curve *curve) {
    control_points made = {.desc = KW_CURVE_DESC_INIT};
    kw_curve_describe(curve, &made.desc);
    made.degree = (size_t)made.desc.degree;
    made.count = made.desc.point_count;
    made.knots = made.desc.knots.values;
    size_t overlap = made.degree;
    while (overlap > 0 && (made.count < overlap + 2 || !ends_overlap(&made, overlap))) {
        overlap--;
    }
    made.distinct = made.count - overlap;
    made.periodic = overlap > 0 && overlap == kw_curve_overlap(curve);
    return made;
}

kw_surface_desc describe_surface(const kw_surface *surface) {
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_describe(surface, &desc);
    return desc;
}

control_points control_points_of_surface(const kw_surface *surface) {
    const kw_surface_desc desc = describe_surface(surface);
    const size_t count = desc.point_count[KW_U] * desc.point_count[KW_V];
    return (control_points){
        .desc = {.points = desc.points, .weights = desc.weights, .homogeneous = desc.homogeneous},
        .degree = (size_t)desc.degree[KW_V],
        .count = count,
        .distinct = count};
}

control_points control_points_along(const kw_surface *surface, kw_direction direction) {
    const kw_surface_desc desc = describe_surface(surface);
    const size_t count = desc.point_count[direction];
    return (control_points){.degree = (size_t)desc.degree[direction],
                            .count = count,
                            .knots = desc.knots[direction].values,
                            .distinct = count};
}

double control_points_tolerance(const control_points *of) {
    double first[3], position[3], rounding = 0;
    control_point_handle(of, 0, first);
    for (size_t i = 0; i < of->count; i++) {
        control_point_handle(of, i, position);
        for (int c = 0; c < 3; c++) {
            rounding = fmax(rounding, FILE_ROUNDING * fabs(position[c] - first[c]) +
                                          POINT_ROUNDING * fabs(position[c]));
        }
    }
    return rounding;
}

bool control_points_coincide(const control_points *of, size_t one, size_t other, double rounding) {
    double a[3], b[3];
    control_point_handle(of, one, a);
    control_point_handle(of, other, b);
    return control_point_at_infinity(of, one) == control_point_at_infinity(of, other) &&
           fabs(a[0] - b[0]) <= rounding && fabs(a[1] - b[1]) <= rounding &&
           fabs(a[2] - b[2]) <= rounding;
}

double control_point_weight(const control_points *of, size_t point) {
    return of->desc.weights ? of->desc.weights[point] : 1;
}

bool control_point_at_infinity(const control_points *of, size_t point) {
    return of->desc.homogeneous && control_point_weight(of, point) == 0;
}

/* Of any degree + 1 points in use, one is finite, or the curve would have a pole. */
static void find_anchor(const control_points *of, size_t point, double anchor[3]) {
    anchor[0] = anchor[1] = anchor[2] = 0;
    for (size_t step = 2; step <= 2 * of->degree + 1; step++) {
        const size_t other = step % 2 ? point + step / 2 : point - step / 2;
        if (other < of->count && !control_point_at_infinity(of, other)) {
            control_point_handle(of, other, anchor);
            return;
        }
    }
}

void control_point_handle(const control_points *of, size_t point, double position[3]) {
    assert(point < of->count);
    const double *stored = of->desc.points + 3 * point;
    if (control_point_at_infinity(of, point)) {
        find_anchor(of, point % of->distinct, position);
        for (int c = 0; c < 3; c++) {
            position[c] += stored[c];
        }
        return;
    }
    for (int c = 0; c < 3; c++) {
        position[c] =
            of->desc.homogeneous ? stored[c] / control_point_weight(of, point) : stored[c];
    }
}

void control_point_coordinates(const control_points *of, size_t point, const double position[3],
                               double coordinates[3]) {
    if (control_point_at_infinity(of, point)) {
        find_anchor(of, point % of->distinct, coordinates);
        for (int c = 0; c < 3; c++) {
            coordinates[c] = position[c] - coordinates[c];
        }
        return;
    }
    for (int c = 0; c < 3; c++) {
        coordinates[c] =
            of->desc.homogeneous ? position[c] * control_point_weight(of, point) : position[c];
    }
}

size_t control_points_find_span(const control_points *of, double u) {
    assert(of->knots && of->count > of->degree);
    size_t low = of->degree, high = of->count;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (of->knots[middle] <= u && of->knots[middle] < of->knots[of->count]) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

index_range control_points_around(const control_points *of, size_t focus, size_t most) {
    if (of->count <= most) {
        return (index_range){0, of->count};
    }
    const size_t first = focus > most / 2 ? focus - most / 2 : 0;
    return first + most > of->count ? (index_range){of->count - most, of->count}
                                    : (index_range){first, first + most};
}

kw_status control_points_subcurve(const control_points *of, index_range points, kw_curve **piece,
                                  kw_error *error) {
    kw_curve_desc desc = of->desc;
    desc.point_count = points.end - points.first;
    desc.points += 3 * points.first;
    desc.weights = desc.weights ? desc.weights + points.first : NULL;
    desc.colors = NULL;
    desc.knots.values += points.first;
    desc.knots.count = desc.point_count + of->degree + 1;
    return kw_curve_create(&desc, piece, error);
}
