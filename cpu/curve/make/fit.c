/* From a description of a fit to its method, and from that to a curve. */
#include "cpu/base/array.h"
#include "cpu/base/sized.h"
#include "cpu/base/vector.h"
#include "cpu/curve/make/methods.h"

enum {
    SPACING = 1,
    TANGENTS = 2,
    ENDS = 4,
    TARGET = 8,
    KNOTS = 16
};

static const struct {
    const char *name;
    kwi_fit_fn *run;
    unsigned takes;
} methods[] = {
    [KW_FIT_INTERPOLATE] = {"interpolation", kwi_interpolate, SPACING | TANGENTS},
    [KW_FIT_CATMULL_ROM] = {"Catmull-Rom", kwi_catmull_rom, SPACING | TANGENTS | ENDS},
    [KW_FIT_LEAST_SQUARES] = {"least squares", kwi_least_squares, SPACING | TARGET},
    [KW_FIT_GREVILLE] = {"Greville interpolation", kwi_interpolate_greville, KNOTS},
    [KW_FIT_POLYGON] = {"a control polygon", kwi_control_polygon, ENDS},
};

kw_status kwi_fit_degree(const kw_fit_desc *desc, size_t count, int *degree, kw_error *error) {
    *degree = desc->degree ? desc->degree : desc->closed ? 3 : (int)kwi_min_size(3, count - 1);
    const size_t least = desc->closed ? 3 : *degree > 1 ? (size_t)*degree + 1 : 2;
    if (count < least) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "%s curve of degree %d needs at least %zu %spoints, not %zu",
                        desc->closed ? "a closed" : "an open", *degree ? *degree : 1, least,
                        desc->control_points ? "control " : "", count);
    }
    return KW_OK;
}

void kwi_fit_outer_knots(kwi_spline *spline, bool closed) {
    const size_t p = (size_t)spline->degree, n = spline->count;
    double *t = spline->knots;
    for (size_t k = 1; k <= p; k++) {
        t[p - k] = closed ? t[n - k] - t[n] : 0;
        t[n + k] = closed ? t[n] + t[p + k] : t[n];
    }
}

bool kwi_fit_end_velocity(const kw_fit_desc *desc, const kwi_sites *sites, bool at_start,
                          double velocity[3]) {
    memcpy(velocity, at_start ? desc->start_tangent : desc->end_tangent, 3 * sizeof *velocity);
    const bool given = kwi_normalize3(velocity) > 0;
    for (int c = 0; c < 3; c++) {
        velocity[c] *= sites->length / sites->items[sites->count - 1].u;
    }
    return given;
}

static kw_status check_values(const kw_fit_desc *desc, kw_error *error) {
    if ((unsigned)desc->method >= KWI_COUNT_OF(methods)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%d is no method of fitting", (int)desc->method);
    }
    if ((unsigned)desc->ends > KW_ENDS_REPEATED) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%d is no kind of end", (int)desc->ends);
    }
    if (desc->degree < 0 || desc->degree > KW_MAX_DEGREE) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the degree %d is not from 1 to %d", desc->degree,
                        KW_MAX_DEGREE);
    }
    if (!isfinite(kwi_length3(desc->start_tangent) + kwi_length3(desc->end_tangent))) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "an end tangent is not finite");
    }
    if (!(desc->tolerance >= 0) || isinf(desc->tolerance)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the tolerance %s is not a positive distance",
                        KWI_NUMBER(desc->tolerance));
    }
    return KW_OK;
}

static kw_status refuse_unused(const kw_fit_desc *desc, kw_error *error) {
    const struct {
        unsigned field;
        bool given;
        const char *name;
    } fields[] = {
        {SPACING, desc->spacing != KW_SPACING_CHORD, "spacing of the parameters"},
        {TANGENTS, kwi_length3(desc->start_tangent) + kwi_length3(desc->end_tangent) > 0,
         "end tangents"},
        {ENDS, desc->ends != KW_ENDS_DEFAULT, "phantom or repeated ends"},
        {TARGET, desc->control_points > 0 || desc->tolerance > 0,
         "count of control points or tolerance; least squares does"},
        {KNOTS, desc->knots.values || desc->knots.kind != KW_KNOTS_CLAMPED,
         "knots; Greville interpolation does"},
    };
    for (size_t i = 0; i < KWI_COUNT_OF(fields); i++) {
        const bool unused = !(methods[desc->method].takes & fields[i].field);
        const bool open_only = fields[i].field & (TANGENTS | ENDS | KNOTS);
        if (fields[i].given && (unused || (desc->closed && open_only))) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%s takes no %s",
                            unused ? methods[desc->method].name : "a closed curve",
                            !unused && fields[i].field == KNOTS ? "knots" : fields[i].name);
        }
    }
    return KW_OK;
}

kw_status kw_curve_fit(const kw_fit_desc *desc, kw_curve **curve, kw_error *error) {
    *curve = NULL;
    kw_fit_desc own;
    KWI_TRY(KWI_READ_SIZED(&own, desc, error));
    KWI_TRY(check_values(&own, error));
    KWI_TRY(refuse_unused(&own, error));
    double reached = 0, *wanted = own.error_reached;
    own.error_reached = &reached;
    kwi_sites sites;
    kwi_spline spline = {0};
    kw_status status = kwi_sites_make(&own, &sites, error);
    if (status == KW_OK) {
        status = methods[own.method].run(&own, &sites, &spline, error);
    }
    free(sites.items);
    if (status == KW_OK) {
        const kw_curve_desc made = {
            .size = sizeof made,
            .degree = spline.degree,
            .point_count = spline.count,
            .points = spline.values,
            .knots = {.values = spline.knots, .count = kwi_knot_count(kwi_spline_basis(&spline))}};
        status = kw_curve_create(&made, curve, error);
    }
    kwi_spline_free(&spline);
    if (status == KW_OK && wanted) {
        *wanted = reached;
    }
    return status;
}
