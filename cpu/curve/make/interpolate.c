/* Splines of any degree through points. An even degree has its knots half way between the points,
 * since with knots at them the system can be singular. */
#include "cpu/base/vector.h"
#include "cpu/curve/make/banded.h"
#include "cpu/curve/make/methods.h"
#include "cpu/spline/cox_de_boor.h"

#include <string.h>

/* The curve passes `point` at u, in `span`, whose first control point is the unknown `column`. */
static void constrain_point(kwi_banded *system, size_t row, size_t column, kwi_basis basis,
                            size_t span, double u, const double point[3]) {
    double values[KWI_MAX_ORDER];
    kwi_basis_values(basis.degree, kwi_span_knots(basis, span), u, 0, values);
    for (int j = 0; j <= basis.degree; j++) {
        if (values[j] != 0) { /* at a knot the last is zero, and outside the band */
            *kwi_banded_entry(system, row, column) += values[j];
        }
        column = column + 1 == system->count ? 0 : column + 1;
    }
    memcpy(kwi_banded_point(system, row), point, 3 * sizeof *point);
}

/* The coefficients, up to a factor, of order+1 control points in one control point of that
 * derivative: Q[r][i] ~ (Q[r-1][i+1] - Q[r-1][i]) / (t[i+p+1] - t[i+r]). `t` is the second knot of
 * the first of them, and `way` is -1 to count from the curve's end. */
static void difference_coefficients(int degree, const double *t, ptrdiff_t way, int order,
                                    double *coefficients) {
    coefficients[0] = -1;
    coefficients[1] = 1;
    for (int r = order - 1; r > 0; r--) {
        double carried = 0, largest = 0;
        for (int i = 0; i <= order - r; i++) {
            const double slope =
                coefficients[i] / fabs(t[way * (i + degree)] - t[way * (i + r - 1)]);
            coefficients[i] = carried - slope;
            carried = slope;
            largest = kwi_max(largest, fabs(slope));
        }
        coefficients[order - r + 1] = carried;
        for (int i = 0; i <= order - r + 1; i++) {
            coefficients[i] /= largest;
        }
    }
}

/* The end point and p/2 more conditions. The derivatives from the order p/2 + 1 up are zero if the
 * first control points of that derivative are, which is far better conditioned than their values.
 * A tangent, C' = p (P1 - P0) / (the end span), takes the place of the highest. */
static void constrain_end(kwi_banded *system, const kw_fit_desc *desc, const kwi_sites *sites,
                          kwi_basis basis, bool at_start) {
    const ptrdiff_t p = basis.degree, way = at_start ? 1 : -1;
    const ptrdiff_t end = at_start ? 0 : (ptrdiff_t)basis.count - 1;
    const double *t = basis.knots + (at_start ? 1 : end + p);
    const double *point = sites->items[at_start ? 0 : sites->count - 1].point;
    double velocity[3], coefficients[KWI_MAX_ORDER + 1];
    const ptrdiff_t fixed = kwi_fit_end_velocity(desc, sites, at_start, velocity) ? 2 : 1;
    for (ptrdiff_t k = 0; k < fixed; k++) {
        const size_t row = (size_t)(end + way * k);
        const double step = (double)k * (t[way * p] - t[0]) / (double)p;
        *kwi_banded_entry(system, row, row) = 1;
        for (int c = 0; c < 3; c++) {
            kwi_banded_point(system, row)[c] = point[c] + step * velocity[c];
        }
    }
    for (ptrdiff_t k = 0; k + fixed <= p / 2; k++) {
        difference_coefficients(basis.degree, t + way * k, way, basis.degree / 2 + 1, coefficients);
        for (ptrdiff_t j = 0; j <= p / 2 + 1; j++) {
            *kwi_banded_entry(system, (size_t)(end + way * (k + fixed)),
                              (size_t)(end + way * (k + j))) = coefficients[j];
        }
    }
}

/* A loop of even degree has a knot at its first point only so that the domain can start there. The
 * last row asks that derivative p does not jump at it. */
static void constrain_seam(kwi_banded *system, kwi_basis basis) {
    const size_t n = system->count, p = (size_t)basis.degree;
    double coefficients[KWI_MAX_ORDER + 1];
    difference_coefficients(basis.degree, basis.knots, 1, basis.degree + 1, coefficients);
    for (size_t j = 0; j <= p + 1; j++) {
        *kwi_banded_entry(system, n - 1, (p * n + j - 1 - p / 2) % n) += coefficients[j];
    }
}

/* Solves for the spline's points, of which point `shift` is the first unknown. Rounding moves the
 * curve by some ulps of the largest, so one that swings far out no longer passes its points. */
static kw_status solve(kwi_banded *system, size_t shift, const kwi_sites *sites, kwi_spline *spline,
                       kw_error *error) {
    KWI_TRY(kwi_banded_solve(system, error));
    double furthest = 0;
    for (size_t i = 0; i < spline->count; i++) {
        const double *point =
            kwi_banded_point(system, (i + shift * (system->count - 1)) % system->count);
        memcpy(spline->values + 3 * i, point, 3 * sizeof *point);
        furthest = kwi_max(furthest, kwi_distance3(point, sites->items[0].point));
    }
    /* At 1e9, it passes them to about seven digits. */
    if (sites->length > 0 && !(furthest <= 1e9 * sites->length)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "at degree %d these points need control points over 1e9 times their "
                        "length away: use a lower degree, or least squares",
                        spline->degree);
    }
    return KW_OK;
}

static kw_status check_degree(const kw_fit_desc *desc, const kwi_sites *sites, int degree,
                              kw_error *error) {
    if (degree == 1 && kwi_length3(desc->start_tangent) + kwi_length3(desc->end_tangent) > 0) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "end tangents need a degree of 2 or more, not 1");
    }
    if (!desc->closed && sites->count <= (size_t)degree / 2) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "interpolation of degree %d needs at least %d different points, not %zu",
                        degree, degree / 2 + 1, sites->count);
    }
    return KW_OK;
}

kw_status kwi_interpolate(const kw_fit_desc *desc, const kwi_sites *sites, kwi_spline *spline,
                          kw_error *error) {
    const int degree = desc->degree ? desc->degree : 3;
    KWI_TRY(check_degree(desc, sites, degree, error));
    const bool closed = desc->closed, even = degree % 2 == 0;
    const size_t p = (size_t)degree, half = p / 2, n = sites->count - 1, spans = n + even;
    const kwi_site *site = sites->items;
    KWI_TRY(kwi_spline_allocate(spline, degree, spans + p, 3, error));
    for (size_t k = 1; k < spans; k++) {
        spline->knots[p + k] = even ? (site[k - 1].u + site[k].u) / 2 : site[k].u;
    }
    spline->knots[p] = 0;
    spline->knots[p + spans] = site[n].u;
    kwi_fit_outer_knots(spline, closed);

    const kwi_basis basis = kwi_spline_basis(spline);
    kwi_banded system;
    kw_status status = kwi_banded_start(&system, closed ? spans : spline->count,
                                        half + (closed && even), closed, error);
    if (status == KW_OK) {
        for (size_t k = closed ? 0 : 1; k < n; k++) {
            constrain_point(&system, closed ? k : k + half,
                            closed ? (k + half * (spans - 1)) % system.count : k, basis, p + k,
                            site[k].u, site[k].point);
        }
        if (!closed) {
            constrain_end(&system, desc, sites, basis, true);
            constrain_end(&system, desc, sites, basis, false);
        } else if (even) {
            constrain_seam(&system, basis);
        }
        status = solve(&system, closed ? half : 0, sites, spline, error);
    }
    kwi_banded_free(&system);
    if (status == KW_OK && !closed) { /* to the last digit, so that curves can be joined */
        memcpy(spline->values, site[0].point, sizeof site->point);
        memcpy(spline->values + 3 * (spline->count - 1), site[n].point, sizeof site->point);
    }
    return status;
}

static kw_status constrain_at_abscissae(kwi_banded *system, const kwi_sites *sites, kwi_basis basis,
                                        kw_error *error) {
    const size_t p = (size_t)basis.degree;
    size_t span = p;
    for (size_t i = 0; i < basis.count; i++) {
        double u = kwi_greville(basis, i);
        if (kwi_accept_parameter(basis, &u, NULL) != KW_OK) {
            return KWI_FAIL(error, KW_ERROR_DOMAIN,
                            "Greville abscissa %zu (%s) is outside the domain: clamp the knots", i,
                            KWI_NUMBER(u));
        }
        const double *t = basis.knots;
        if (t[i] == t[i + p + 1]) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the knot %s is repeated more than %zu times",
                            KWI_NUMBER(u), p + 1);
        }
        /* A span of function i, so that each side of a gap gets its own point. */
        while (span + 1 < basis.count && (span < i || t[span + 1] < u || t[span] == t[span + 1])) {
            span++;
        }
        constrain_point(system, i, span - p, basis, span, u, sites->items[i].point);
    }
    return KW_OK;
}

kw_status kwi_interpolate_greville(const kw_fit_desc *desc, const kwi_sites *sites,
                                   kwi_spline *spline, kw_error *error) {
    if (desc->closed) { /* the abscissae of even periodic knots are even too */
        return kwi_interpolate(desc, sites, spline, error);
    }
    if (!desc->knots.values && desc->knots.kind == KW_KNOTS_PERIODIC) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "periodic knots are for a closed curve");
    }
    int degree = 0;
    size_t count = 0;
    KWI_TRY(kwi_fit_degree(desc, sites->count, &degree, error));
    KWI_TRY(kwi_resolve_degree(&desc->knots, sites->count, &degree, &count, error));
    KWI_TRY(kwi_spline_allocate(spline, degree, count, 3, error));
    KWI_TRY(kwi_knots_expand(&desc->knots, degree, count, spline->knots, error));
    for (size_t i = 0; desc->unscaled && !desc->knots.values && i <= count + (size_t)degree; i++) {
        spline->knots[i] *= sites->items[count - 1].u;
    }
    kwi_banded system;
    kw_status status = kwi_banded_start(&system, count, (size_t)degree, false, error);
    if (status == KW_OK) {
        status = constrain_at_abscissae(&system, sites, kwi_spline_basis(spline), error);
    }
    if (status == KW_OK) {
        status = solve(&system, 0, sites, spline, error);
    }
    kwi_banded_free(&system);
    return status;
}
