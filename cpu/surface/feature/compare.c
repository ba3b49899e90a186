/* Two features' angle, and the distance between their datums. As in geometric tolerancing, a datum
 * is the point, the line or the plane that a feature stands for. */
#include "cpu/base/sized.h"
#include "cpu/surface/feature/feature.h"

#define PARALLEL 1e-6 /* radians, as good as the shapes are known to be */

typedef enum datum_kind {
    DATUM_POINT,
    DATUM_LINE,
    DATUM_PLANE,
    DATUM_NONE
} datum_kind;

static datum_kind datum_of(const kw_feature_desc *feature) {
    switch (feature->shape) {
    case KW_SHAPE_POINT:
    case KW_SHAPE_CIRCLE:
    case KW_SHAPE_SPHERE:
        return DATUM_POINT;
    case KW_SHAPE_LINE:
    case KW_SHAPE_CYLINDER:
    case KW_SHAPE_CONE:
        return DATUM_LINE;
    case KW_SHAPE_PLANE:
        return DATUM_PLANE;
    default:
        return DATUM_NONE;
    }
}

static void step_along(const double from[3], const double axis[3], double length, double to[3]) {
    for (int c = 0; c < 3; c++) {
        to[c] = from[c] + length * axis[c];
    }
}

/* The point of a datum that is nearest to another. */
static void foot_on(const kw_feature_desc *datum, const double point[3], double foot[3]) {
    double offset[3];
    kwi_subtract3(point, datum->center, offset);
    const double along = kwi_dot3(offset, datum->axis);
    if (datum_of(datum) == DATUM_PLANE) {
        step_along(point, datum->axis, -along, foot);
    } else {
        step_along(datum->center, datum->axis, datum_of(datum) == DATUM_LINE ? along : 0, foot);
    }
}

/* How far along a line, from its centre, it comes nearest to another that is not parallel. */
static double nearest_approach(const kw_feature_desc *line, const kw_feature_desc *other) {
    double offset[3], normal[3], across[3];
    kwi_subtract3(other->center, line->center, offset);
    kwi_cross3(line->axis, other->axis, normal);
    kwi_cross3(offset, other->axis, across);
    return kwi_dot3(across, normal) / kwi_dot3(normal, normal);
}

/* 1 if a feature's middle lies along its axis from where it meets the other, or for a plane on the
 * side of the other that the other's normal points to; or else -1. */
static double side_of(const kw_feature_desc *feature, const kw_feature_desc *other) {
    double offset[3];
    kwi_subtract3(feature->center, other->center, offset);
    return (feature->shape == KW_SHAPE_LINE ? -nearest_approach(feature, other)
                                            : kwi_dot3(offset, other->axis)) < 0
               ? -1
               : 1;
}

/* The first's datum has no more dimensions than the second's. Returns the sine of the angle. */
static double find_angle(const kw_feature_desc *a, const kw_feature_desc *b, double *degrees) {
    double across[3];
    kwi_cross3(a->axis, b->axis, across);
    const double sine = kwi_length3(across);
    double cosine = kwi_dot3(a->axis, b->axis);
    if (datum_of(a) != datum_of(b)) {
        *degrees = atan2(fabs(cosine), sine) * (180 / KWI_PI);
        return fabs(cosine);
    }
    if (sine > PARALLEL && a->shape == KW_SHAPE_LINE && b->shape == KW_SHAPE_LINE) {
        cosine *= side_of(a, b) * side_of(b, a);
    } else if (sine > PARALLEL && a->shape == KW_SHAPE_PLANE) {
        cosine *= -side_of(a, b) * side_of(b, a); /* normals into a wedge are at its supplement */
    } else {
        cosine = fabs(cosine);
    }
    *degrees = atan2(sine, cosine) * (180 / KWI_PI);
    return sine;
}

static void compare_datums(const kw_feature_desc *first, const kw_feature_desc *second,
                           kw_comparison *result) {
    const bool swapped = datum_of(first) > datum_of(second);
    const kw_feature_desc *a = swapped ? second : first, *b = swapped ? first : second;
    if (datum_of(b) == DATUM_NONE) {
        return;
    }
    result->has_angle = datum_of(a) != DATUM_POINT;
    const bool slanted = result->has_angle && find_angle(a, b, &result->angle) > PARALLEL;
    if (slanted && datum_of(b) == DATUM_PLANE) {
        return;
    }
    double on_a[3], on_b[3];
    step_along(a->center, a->axis, slanted ? nearest_approach(a, b) : 0, on_a);
    foot_on(b, on_a, on_b);
    const double distance = kwi_distance3(on_a, on_b);
    if (slanted && distance <= PARALLEL * kwi_distance3(a->center, b->center)) {
        return;
    }
    result->has_center_distance = true;
    result->center_distance = distance;
    memcpy(result->center_points[swapped], on_a, sizeof on_a);
    memcpy(result->center_points[!swapped], on_b, sizeof on_b);
}

kw_status kw_feature_compare(const kw_feature *first, const kw_feature *second,
                             kw_comparison *comparison, kw_error *error) {
    KWI_TRY(kwi_check_size(comparison->size, error));
    kw_comparison result = KW_COMPARISON_INIT;
    KWI_TRY(kwi_least_distance(first, second, &result, error));
    compare_datums(&first->desc, &second->desc, &result);
    KWI_WRITE_SIZED(comparison, &result);
    return KW_OK;
}
