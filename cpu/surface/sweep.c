/* Surfaces that a curve sweeps out: each of its control points moves on a line or an arc. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/surface/spline_form.h"

#include <knotwork/make.h>
#include <knotwork/surface_ops.h>

#include <float.h>
#include <string.h>

/* The product of a curve and a path. The path's points are factors: point (x, y) of it carries a
 * control point to P + x a + y b, with the vectors a and b that `arms` finds for P. */
typedef struct sweep {
    const kw_curve *curve, *path;
    int path_direction;
    const double *origin;
    double vector[3];
    /* `weight` is 1, unless the point is homogeneous. */
    void (*arms)(const struct sweep *self, const double point[3], double weight, double a[3],
                 double b[3]);
} sweep;

static kw_status make_sweep(const sweep *plan, kw_surface **surface, kw_error *error) {
    const kwi_control_points control = kwi_curve_control(plan->curve);
    const size_t count = plan->curve->count * plan->path->count;
    double *points = kwi_allocate(count, 8 * sizeof *points);
    if (!points) {
        return KWI_NO_MEMORY(error);
    }
    double *weights = points + 3 * count, *colors = weights + count;
    kw_surface_desc desc = {.size = sizeof desc,
                            .points = points,
                            .weights = weights,
                            .homogeneous = control.homogeneous,
                            .colors = control.colors ? colors : NULL};
    for (int d = 0; d < 2; d++) {
        const kwi_basis basis =
            kwi_curve_basis(d == plan->path_direction ? plan->path : plan->curve);
        desc.degree[d] = basis.degree;
        desc.point_count[d] = basis.count;
        desc.knots[d] = (kw_knots){.values = basis.knots, .count = kwi_knot_count(basis)};
    }
    for (size_t j = 0; j < plan->curve->count; j++) {
        const double *point = control.points + 3 * j,
                     weight = control.weights ? control.weights[j] : 1;
        double a[3] = {0}, b[3] = {0};
        plan->arms(plan, point, control.homogeneous ? weight : 1, a, b);
        for (size_t i = 0; i < plan->path->count; i++) {
            const size_t to = kwi_grid_index(desc.point_count, plan->path_direction, i, j);
            const double *step = kwi_curve_points(plan->path) + 3 * i;
            const double path_weight = kwi_curve_weight(plan->path, i);
            for (size_t c = 0; c < 3; c++) {
                points[3 * to + c] = (point[c] + (step[0] * a[c] + step[1] * b[c])) *
                                     (control.homogeneous ? path_weight : 1);
            }
            weights[to] = weight * path_weight;
            if (control.colors) {
                memcpy(colors + 4 * to, control.colors + 4 * j, 4 * sizeof *colors);
            }
        }
    }
    const kw_status status = kw_surface_create(&desc, surface, error);
    free(points);
    return status;
}

static kw_status check_vector(const char *name, const double vector[3], bool may_be_zero,
                              kw_error *error) {
    const double size = fabs(vector[0]) + fabs(vector[1]) + fabs(vector[2]);
    if (size <= KW_MAX_COORDINATE && (size > 0 || may_be_zero)) {
        return KW_OK;
    }
    return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the %s (%s, %s, %s) %s", name, KWI_NUMBER(vector[0]),
                    KWI_NUMBER(vector[1]), KWI_NUMBER(vector[2]),
                    size == 0 ? "has no direction" : "is not within 1e150");
}

static void extrusion_arms(const sweep *self, const double point[3], double weight, double a[3],
                           double b[3]) {
    (void)point;
    for (int c = 0; c < 3; c++) {
        a[c] = weight * self->vector[c];
        b[c] = 0;
    }
}

kw_status kw_surface_make_extrusion(const kw_curve *curve, const double offset[3],
                                    kw_surface **surface, kw_error *error) {
    *surface = NULL;
    kw_curve *path = NULL;
    KWI_TRY(check_vector("offset", offset, false, error));
    KWI_TRY(kw_curve_make_line((const double[3]){0}, (const double[3]){1}, &path, error));
    const sweep plan = {curve, path, KW_V, NULL, {offset[0], offset[1], offset[2]}, extrusion_arms};
    const kw_status status = make_sweep(&plan, surface, error);
    kw_curve_destroy(path);
    return status;
}

/* The radius, and it turned by a right angle. A point within rounding of the axis stays where it
 * is, so that a pole is one point. */
static void revolution_arms(const sweep *self, const double point[3], double weight, double a[3],
                            double b[3]) {
    double reach[3], size = 0;
    for (int c = 0; c < 3; c++) {
        reach[c] = point[c] - weight * self->origin[c];
        size += fabs(point[c]) + fabs(reach[c]);
    }
    kwi_cross3(self->vector, reach, b);
    if (fabs(b[0]) + fabs(b[1]) + fabs(b[2]) <= 2 * DBL_EPSILON * size) {
        b[0] = b[1] = b[2] = 0;
    }
    kwi_cross3(b, self->vector, a);
}

kw_status kw_surface_make_revolution(const kw_curve *curve, const double origin[3],
                                     const double axis[3], double degrees, kw_surface **surface,
                                     kw_error *error) {
    *surface = NULL;
    kw_curve *path = NULL;
    KWI_TRY(check_vector("origin", origin, true, error));
    KWI_TRY(check_vector("axis", axis, false, error));
    KWI_TRY(kw_curve_make_arc((const double[3]){-1}, 1, 0, degrees, &path, error));
    const double size = fabs(axis[0]) + fabs(axis[1]) + fabs(axis[2]);
    sweep plan = {
        curve,          path, KW_U, origin, {axis[0] / size, axis[1] / size, axis[2] / size},
        revolution_arms};
    kwi_normalize3(plan.vector);
    const kw_status status = make_sweep(&plan, surface, error);
    kw_curve_destroy(path);
    return status;
}
