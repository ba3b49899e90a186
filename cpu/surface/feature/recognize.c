/* Which simple shape a spline has. Each shape is fitted through the few probes that lie furthest
 * apart, and then held to samples of every span. A span of degree p meets a quadric that it does
 * not lie on at most 2p times, so it gets 2p + 1. */
#include "cpu/surface/feature/feature.h"

#define TOLERANCE 1e-6 /* of the size: CAD files give about seven digits */
#define ROUNDING 4e-15 /* of the largest coordinate */
#define DEGREES (180 / KWI_PI)

enum {
    PROBE_SIDE = 5,
    PROBES = PROBE_SIDE * PROBE_SIDE
};

typedef struct probes {
    double points[PROBES][3], normals[PROBES][3];
    double middle[3], tolerance;
} probes;

/* Takes from a vector its part along a unit axis, and returns the length of that part. */
static double flatten(double vector[3], const double axis[3]) {
    const double along = kwi_dot3(vector, axis);
    for (int c = 0; c < 3; c++) {
        vector[c] -= along * axis[c];
    }
    return along;
}

static double distance_to(const kw_feature_desc *shape, const double point[3]) {
    double offset[3];
    kwi_subtract3(point, shape->center, offset);
    const double along = flatten(offset, shape->axis), across = kwi_length3(offset);
    const double half = shape->angle / 2 / DEGREES;
    switch (shape->shape) {
    case KW_SHAPE_PLANE:
        return fabs(along);
    case KW_SHAPE_CIRCLE:
        return kwi_length2(along, across - shape->radius);
    case KW_SHAPE_CONE:
        return fabs(across * cos(half) - along * sin(half));
    default: /* a line is a cylinder of no radius, and a sphere one with no axis */
        return fabs(across - shape->radius);
    }
}

/* Three of the vectors that make a large triangle. */
static void spread(double vectors[PROBES][3], int chosen[3]) {
    double axis[3] = {0};
    int from = 0;
    for (int round = 0; round < 3; round++) {
        double most = -1;
        chosen[round] = 0;
        for (int i = 0; i < PROBES; i++) {
            double offset[3];
            kwi_subtract3(vectors[i], vectors[from], offset);
            flatten(offset, axis);
            if (kwi_length3(offset) > most) {
                most = kwi_length3(offset);
                chosen[round] = i;
            }
        }
        from = chosen[0];
        if (round == 1) {
            kwi_subtract3(vectors[chosen[1]], vectors[from], axis);
            kwi_normalize3(axis);
        }
    }
}

static void sum_up(probes *found, int corners[3]) {
    spread(found->points, corners);
    for (int c = 0; c < 3; c++) {
        found->middle[c] = 0;
        for (int i = 0; i < PROBES; i++) {
            found->middle[c] += (found->points[i][c] - found->points[0][c]) / PROBES;
        }
        found->middle[c] += found->points[0][c];
    }
    found->tolerance =
        TOLERANCE * kwi_distance3(found->points[corners[0]], found->points[corners[1]]) +
        ROUNDING * kwi_length3(found->middle);
}

/* The unit normal of a triangle, or zero. */
static void triangle_normal(double vectors[PROBES][3], const int corners[3], double normal[3]) {
    double a[3], b[3];
    kwi_subtract3(vectors[corners[1]], vectors[corners[0]], a);
    kwi_subtract3(vectors[corners[2]], vectors[corners[0]], b);
    kwi_normalize3(a);
    kwi_normalize3(b);
    kwi_cross3(a, b, normal);
    kwi_normalize3(normal);
}

static void place(const kw_curve *curve, size_t span, double u, const kwi_affine *map,
                  double point[3]) {
    kwi_curve_span_point(curve, span, u, point);
    kwi_affine_apply(map, point, point);
}

static bool curve_fits(const kw_curve *curve, const double range[2], const kwi_affine *map,
                       const kw_feature_desc *shape, double tolerance) {
    const kwi_basis basis = kwi_curve_basis(curve);
    const size_t last = kwi_find_span_left(basis, range[1]);
    for (size_t span = kwi_find_span(basis, range[0]); span <= last; span++) {
        double part[2], point[3];
        for (int i = 0; i <= 2 * basis.degree && kwi_span_part(basis, span, range, part); i++) {
            place(curve, span, part[0] + (part[1] - part[0]) * i / (2 * basis.degree), map, point);
            if (!(distance_to(shape, point) <= tolerance)) {
                return false;
            }
        }
    }
    return true;
}

static probes probe_curve(const kw_curve *curve, const double range[2], const kwi_affine *map,
                          int corners[3]) {
    const kwi_basis basis = kwi_curve_basis(curve);
    probes found;
    for (int i = 0; i < PROBES - 1; i++) {
        const double u = range[0] + (range[1] - range[0]) * i / (PROBES - 1);
        place(curve, kwi_find_span(basis, u), u, map, found.points[i]);
    }
    place(curve, kwi_find_span_left(basis, range[1]), range[1], map, found.points[PROBES - 1]);
    sum_up(&found, corners);
    return found;
}

/* With a and b the sides from one corner, the centre is (|a|^2 b - |b|^2 a) x (a x b) from it, over
 * 2 |a x b|^2. The sides are scaled to about 1, so that no power of them overflows. */
static kw_feature_desc circle_through(probes *found, const int corners[3]) {
    const double *origin = found->points[corners[0]];
    const double scale = kwi_distance3(origin, found->points[corners[1]]);
    double a[3], b[3], mixed[3], offset[3];
    for (int c = 0; c < 3; c++) {
        a[c] = (found->points[corners[1]][c] - origin[c]) / scale;
        b[c] = (found->points[corners[2]][c] - origin[c]) / scale;
    }
    kw_feature_desc circle = {.shape = KW_SHAPE_CIRCLE};
    kwi_cross3(a, b, circle.axis);
    const double area = kwi_normalize3(circle.axis);
    for (int c = 0; c < 3; c++) {
        mixed[c] = (kwi_dot3(a, a) * b[c] - kwi_dot3(b, b) * a[c]) / (2 * area);
    }
    kwi_cross3(mixed, circle.axis, offset);
    circle.radius = scale * kwi_length3(offset);
    for (int c = 0; c < 3; c++) {
        circle.center[c] = origin[c] + scale * offset[c];
    }
    return circle;
}

/* Sets the sweep, and turns the axis so that the arc runs anticlockwise about it. */
static void follow_arc(const probes *found, kw_feature_desc *circle) {
    double turn = 0;
    for (int i = 1; i < PROBES; i++) {
        double from[3], to[3], across[3];
        kwi_subtract3(found->points[i - 1], circle->center, from);
        kwi_subtract3(found->points[i], circle->center, to);
        kwi_cross3(from, to, across);
        turn += atan2(kwi_dot3(across, circle->axis), kwi_dot3(from, to));
    }
    circle->angle = fabs(turn) * DEGREES;
    for (int c = 0; c < 3 && turn < 0; c++) {
        circle->axis[c] = -circle->axis[c];
    }
}

kw_feature_desc kwi_recognize_curve(const kw_curve *curve, const double range[2],
                                    const kwi_affine *map) {
    int corners[3];
    probes found = probe_curve(curve, range, map, corners);
    const bool backward = corners[0] > corners[1];
    const double *from = found.points[corners[backward]], *to = found.points[corners[!backward]];
    kw_feature_desc shape = {.shape = KW_SHAPE_LINE};
    for (int c = 0; c < 3; c++) {
        shape.center[c] = from[c] / 2 + to[c] / 2;
        shape.axis[c] = to[c] - from[c];
    }
    if (kwi_normalize3(shape.axis) == 0) {
        shape.shape = KW_SHAPE_POINT;
    }
    if (curve_fits(curve, range, map, &shape, found.tolerance)) {
        return shape;
    }
    shape = circle_through(&found, corners);
    if (!curve_fits(curve, range, map, &shape, found.tolerance)) {
        return (kw_feature_desc){.shape = KW_SHAPE_FREE_FORM};
    }
    follow_arc(&found, &shape);
    return shape;
}

bool kwi_curve_follows(const kw_curve *curve, const double range[2], const kwi_affine *map,
                       const kw_feature_desc *shape) {
    int corners[3];
    return curve_fits(curve, range, map, shape, probe_curve(curve, range, map, corners).tolerance);
}

static bool patch_fits(const kw_surface *surface, const size_t spans[2], const kwi_region *part,
                       const kw_feature_desc *shape, double tolerance) {
    const int steps[2] = {2 * surface->bases[0].degree, 2 * surface->bases[1].degree};
    for (int i = 0; i < (steps[0] + 1) * (steps[1] + 1); i++) {
        const int places[2] = {i / (steps[1] + 1), i % (steps[1] + 1)};
        double at[2], point[3];
        for (int d = 0; d < 2; d++) {
            const double *side = part->sides[d];
            at[d] = side[0] + (side[1] - side[0]) * places[d] / steps[d];
        }
        kwi_surface_span_point(surface, spans, at, point, NULL);
        if (!(distance_to(shape, point) <= tolerance)) {
            return false;
        }
    }
    return true;
}

static bool surface_fits(const kw_surface *surface, const kwi_region *range,
                         const kw_feature_desc *shape, double tolerance) {
    const kwi_basis *bases = surface->bases;
    size_t spans[2];
    kwi_region part;
    for (spans[0] = (size_t)bases[0].degree; spans[0] < bases[0].count; spans[0]++) {
        for (spans[1] = (size_t)bases[1].degree; spans[1] < bases[1].count; spans[1]++) {
            if (kwi_span_part(bases[0], spans[0], range->sides[0], part.sides[0]) &&
                kwi_span_part(bases[1], spans[1], range->sides[1], part.sides[1]) &&
                !patch_fits(surface, spans, &part, shape, tolerance)) {
                return false;
            }
        }
    }
    return true;
}

/* On a sphere or a cylinder p = c + r n, so between two probes r = dp . dn / dn . dn. */
static kw_feature_desc sphere_through(const probes *found, const int turned[3]) {
    double step[3], turn[3];
    kwi_subtract3(found->points[turned[1]], found->points[turned[0]], step);
    kwi_subtract3(found->normals[turned[1]], found->normals[turned[0]], turn);
    const double radius = kwi_dot3(step, turn) / kwi_dot3(turn, turn);
    kw_feature_desc sphere = {.shape = KW_SHAPE_SPHERE, .radius = fabs(radius)};
    for (int c = 0; c < 3; c++) {
        sphere.center[c] = found->points[turned[0]][c] - radius * found->normals[turned[0]][c];
    }
    return sphere;
}

/* The normals of a cylinder or a cone lie on a circle about its axis. */
static kw_feature_desc cylinder_through(probes *found, const int turned[3]) {
    kw_feature_desc cylinder = sphere_through(found, turned);
    cylinder.shape = KW_SHAPE_CYLINDER;
    triangle_normal(found->normals, turned, cylinder.axis);
    double offset[3];
    kwi_subtract3(found->middle, cylinder.center, offset);
    const double along = kwi_dot3(offset, cylinder.axis);
    for (int c = 0; c < 3; c++) {
        cylinder.center[c] += along * cylinder.axis[c];
    }
    return cylinder;
}

/* The apex is where three tangent planes meet, by Cramer's rule. */
static kw_feature_desc cone_through(probes *found, const int turned[3]) {
    kw_feature_desc cone = {.shape = KW_SHAPE_CONE};
    double apex[3] = {0}; /* from the middle */
    for (int i = 0; i < 3; i++) {
        const double *normal = found->normals[turned[i]];
        double offset[3], across[3];
        kwi_subtract3(found->points[turned[i]], found->middle, offset);
        kwi_cross3(found->normals[turned[(i + 1) % 3]], found->normals[turned[(i + 2) % 3]],
                   across);
        for (int c = 0; c < 3; c++) {
            apex[c] += kwi_dot3(normal, offset) / kwi_dot3(normal, across) * across[c];
        }
    }
    triangle_normal(found->normals, turned, cone.axis);
    const double way = kwi_dot3(apex, cone.axis) > 0 ? -1 : 1;
    for (int c = 0; c < 3; c++) {
        cone.center[c] = found->middle[c] + apex[c];
        cone.axis[c] *= way;
    }
    cone.angle = 2 * DEGREES * asin(fabs(kwi_dot3(cone.axis, found->normals[turned[0]])));
    return cone;
}

kw_feature_desc kwi_recognize_surface(const kw_surface *surface) {
    const kw_feature_desc free_form = {.shape = KW_SHAPE_FREE_FORM};
    kwi_region range = kwi_surface_domain(surface);
    kwi_narrow_to_loops(surface, &range);
    if (!(range.sides[0][0] < range.sides[0][1] && range.sides[1][0] < range.sides[1][1])) {
        return free_form;
    }
    probes found;
    for (int i = 0; i < PROBES; i++) {
        const int places[2] = {i / PROBE_SIDE, i % PROBE_SIDE};
        double at[2];
        for (int d = 0; d < 2; d++) { /* off the borders, where a pole has no normal of its own */
            const double *side = range.sides[d];
            at[d] = side[0] + (side[1] - side[0]) * (places[d] + 0.5) / PROBE_SIDE;
        }
        kw_surface_evaluate(surface, at[0], at[1], found.points[i], found.normals[i], NULL);
    }
    int corners[3], turned[3];
    sum_up(&found, corners);
    spread(found.normals, turned);
    kw_feature_desc plane = {.shape = KW_SHAPE_PLANE};
    memcpy(plane.center, found.middle, sizeof plane.center);
    memcpy(plane.axis, found.normals[PROBES / 2], sizeof plane.axis);
    const kw_feature_desc shapes[] = {plane, cylinder_through(&found, turned),
                                      sphere_through(&found, turned), cone_through(&found, turned)};
    for (size_t i = 0; i < KWI_COUNT_OF(shapes); i++) {
        const bool is_sound = shapes[i].shape == KW_SHAPE_SPHERE || kwi_length3(shapes[i].axis) > 0;
        if (is_sound && surface_fits(surface, &range, &shapes[i], found.tolerance)) {
            return shapes[i];
        }
    }
    return free_form;
}
