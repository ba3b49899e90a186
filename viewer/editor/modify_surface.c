#include "viewer/editor/modify_surface.h"

#include "viewer/editor/control_points.h"
#include "viewer/editor/modify_curve.h"
#include "viewer/failure.h"

#include <knotwork/surface_ops.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static kw_status keep_if_done(kw_status status, kw_surface **made) {
    if (status != KW_OK) {
        kw_surface_destroy(*made);
        *made = NULL;
    }
    return status;
}

static kw_status copy_loop(const kw_surface *from, size_t loop, kw_surface *to, kw_error *error) {
    const size_t count = kw_surface_loop_size(from, loop);
    const kw_curve **curves = (const kw_curve **)calloc(count, sizeof(const kw_curve *));
    if (!curves) {
        return OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        curves[i] = kw_surface_loop_curve(from, loop, i);
    }
    const kw_status status = kw_surface_add_loop(to, curves, count, error);
    free((void *)curves);
    return status;
}

static kw_status remake(const kw_surface *old, const kw_surface_desc *desc, kw_surface **made,
                        kw_error *error) {
    kw_status status = kw_surface_create(desc, made, error);
    for (size_t i = 0; status == KW_OK && i < kw_surface_loop_count(old); i++) {
        status = copy_loop(old, i, *made, error);
    }
    return keep_if_done(status, made);
}

kw_status modify_surface_drop_colors(const kw_surface *surface, kw_surface **made,
                                     kw_error *error) {
    kw_surface_desc desc = describe_surface(surface);
    desc.colors = NULL;
    return remake(surface, &desc, made, error);
}

kw_status modify_surface_weight(const kw_surface *surface, size_t point, double weight,
                                kw_surface **made, kw_error *error) {
    const control_points old = control_points_of_surface(surface);
    double *points = calloc(4 * old.count, sizeof *points);
    if (!points) {
        return OUT_OF_MEMORY(error);
    }
    double *weights = points + 3 * old.count;
    const double before = control_point_weight(&old, point), gap = control_points_tolerance(&old);
    memcpy(points, old.desc.points, 3 * old.count * sizeof *points);
    for (size_t i = 0; i < old.count; i++) {
        weights[i] = control_point_weight(&old, i);
        if (!control_points_coincide(&old, i, point, gap)) {
            continue;
        }
        weights[i] = before == 0 ? weight : weight * (weights[i] / before);
        if (old.desc.homogeneous) {
            control_point_handle(&old, i, points + 3 * i);
            for (size_t c = 0; c < 3; c++) {
                points[3 * i + c] *= weight == 0 ? 1 : weights[i];
            }
        }
    }
    kw_surface_desc desc = describe_surface(surface);
    desc.points = points;
    desc.weights = weights;
    const kw_status status = remake(surface, &desc, made, error);
    free(points);
    return status;
}

/* A curve on one direction's knots that closes as the surface does: an uneven sum of its rows. */
static kw_status make_profile(const kw_surface_desc *of, kw_direction direction, kw_curve **profile,
                              kw_error *error) {
    const size_t columns = of->point_count[KW_V];
    double *points = calloc(3 * of->point_count[direction], sizeof *points);
    if (!points) {
        return OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < of->point_count[KW_U] * columns; i++) {
        const size_t place[2] = {i / columns, i % columns};
        const double share =
            1 / (sqrt(1 + (double)place[!direction]) * (double)of->point_count[!direction]);
        for (size_t c = 0; c < 3; c++) {
            points[3 * place[direction] + c] += share * of->points[3 * i + c];
        }
    }
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = of->degree[direction],
                                .point_count = of->point_count[direction],
                                .points = points,
                                .knots = of->knots[direction]};
    const kw_status status = kw_curve_create(&desc, profile, error);
    free(points);
    return status;
}

kw_status modify_surface_move_knot(const kw_surface *surface, kw_direction direction, size_t knot,
                                   double *t, kw_surface **made, kw_error *error) {
    kw_surface_desc desc = describe_surface(surface);
    kw_curve *profile = NULL, *moved = NULL;
    TRY_STATUS(make_profile(&desc, direction, &profile, error));
    kw_status status = modify_curve_move_knot(profile, knot, t, &moved, error);
    if (status == KW_OK) {
        desc.knots[direction] = control_points_of_curve(moved).desc.knots;
        status = remake(surface, &desc, made, error);
    }
    kw_curve_destroy(profile);
    kw_curve_destroy(moved);
    return status;
}

kw_status modify_surface_insert_knot(const kw_surface *surface, kw_direction direction, double t,
                                     kw_surface **made, kw_error *error) {
    double domain[2];
    kw_surface_domain(surface, direction, domain);
    if (t <= domain[0] || t >= domain[1]) {
        return FAIL_WITH(error, KW_ERROR_DOMAIN, "%g is an end of the surface's domain", t);
    }
    TRY_STATUS(kw_surface_copy(surface, made, error));
    return keep_if_done(kw_surface_insert_knot(*made, direction, t, 1, error), made);
}

kw_status modify_surface_elevate(const kw_surface *surface, kw_direction direction,
                                 kw_surface **made, kw_error *error) {
    TRY_STATUS(kw_surface_copy(surface, made, error));
    return keep_if_done(kw_surface_elevate(*made, direction, 1, error), made);
}
