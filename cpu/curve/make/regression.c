/* The normal equations, for the step from control points that lie on the sites' polyline. A slight
 * cost on that step settles the control points that the sites leave free, as beside a gap. */
#include "cpu/curve/make/regression.h"

#include "cpu/base/vector.h"
#include "cpu/curve/make/banded.h"
#include "cpu/spline/cox_de_boor.h"

#include <string.h>

/* Beside a diagonal entry: well above its rounding, and too little to bias a sound fit. */
static const double damping = 1e-12;

static void polyline_at(const kwi_sites *sites, double u, double point[3]) {
    size_t low = 0, high = sites->count - 1;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(sites->items[middle].u <= u ? &low : &high) = middle;
    }
    const kwi_site *from = sites->items + low;
    const double along = (u - from->u) / (from[1].u - from->u);
    for (int c = 0; c < 3; c++) {
        point[c] = (1 - along) * from->point[c] + along * from[1].point[c];
    }
}

static void start_on_polyline(const kwi_sites *sites, bool closed, size_t unknowns,
                              kwi_spline *spline) {
    const double period = spline->knots[spline->count];
    for (size_t i = 0; i < spline->count; i++) {
        const double u = kwi_greville(kwi_spline_basis(spline), i % unknowns);
        polyline_at(sites, closed ? u - period * floor(u / period) : u, spline->values + 3 * i);
    }
}

/* The basis values at a site of the span, and the way from the curve to the site. */
static inline void residual_at(const kwi_spline *spline, size_t span, const kwi_site *site,
                               double *values, double residual[3]) {
    kwi_basis_values(spline->degree, kwi_span_knots(kwi_spline_basis(spline), span), site->u, 0,
                     values);
    const double *point = spline->values + 3 * (span - (size_t)spline->degree);
    double x = site->point[0], y = site->point[1], z = site->point[2];
    for (int j = 0; j <= spline->degree; j++, point += 3) {
        x -= values[j] * point[0];
        y -= values[j] * point[1];
        z -= values[j] * point[2];
    }
    residual[0] = x;
    residual[1] = y;
    residual[2] = z;
}

/* Adds the span's sites, which start at `site`, and returns the next. */
static const kwi_site *add_span(kwi_banded *system, const kwi_spline *spline, size_t span,
                                const kwi_site *site) {
    const size_t order = (size_t)spline->degree + 1, n = system->count;
    double products[KWI_MAX_ORDER * KWI_MAX_ORDER], right_sides[KWI_MAX_ORDER][3];
    memset(products, 0, order * order * sizeof *products);
    memset(right_sides, 0, order * sizeof *right_sides);
    for (; site->u < spline->knots[span + 1]; site++) {
        double values[KWI_MAX_ORDER], residual[3];
        residual_at(spline, span, site, values, residual);
        for (size_t i = 0; i < order; i++) {
            for (size_t j = 0; j <= i; j++) {
                products[i * order + j] += values[i] * values[j];
            }
            for (int c = 0; c < 3; c++) {
                right_sides[i][c] += values[i] * residual[c];
            }
        }
    }
    size_t unknown[KWI_MAX_ORDER];
    bool moves[KWI_MAX_ORDER];
    for (size_t i = 0; i < order; i++) {
        unknown[i] = (span + 1 - order + i) % n;
        moves[i] = system->cyclic || (unknown[i] > 0 && unknown[i] < n - 1);
        for (size_t j = 0; moves[i] && j <= i; j++) {
            const double product = moves[j] ? products[i * order + j] : 0;
            *kwi_banded_entry(system, unknown[i], unknown[j]) += product;
            *kwi_banded_entry(system, unknown[j], unknown[i]) += j < i ? product : 0;
        }
        for (int c = 0; moves[i] && c < 3; c++) {
            kwi_banded_point(system, unknown[i])[c] += right_sides[i][c];
        }
    }
    return site;
}

kw_status kwi_solve_least_squares(const kwi_sites *sites, bool closed, kwi_spline *spline,
                                  kw_error *error) {
    const size_t p = (size_t)spline->degree, unknowns = closed ? spline->count - p : spline->count;
    start_on_polyline(sites, closed, unknowns, spline);
    kwi_banded system;
    kw_status status = kwi_banded_start(&system, unknowns, p, closed, error);
    if (status == KW_OK) {
        const kwi_site *site = sites->items;
        for (size_t span = p; span < spline->count; span++) {
            site = add_span(&system, spline, span, site);
        }
        for (size_t i = 0; i < unknowns; i++) {
            double *diagonal = kwi_banded_entry(&system, i, i);
            *diagonal += damping * (1 + *diagonal);
        }
        status = kwi_banded_solve(&system, error);
    }
    for (size_t i = 0; status == KW_OK && i < spline->count; i++) {
        const double *step = kwi_banded_point(&system, i % system.count);
        for (size_t c = 0; c < 3; c++) {
            spline->values[3 * i + c] += step[c];
        }
    }
    kwi_banded_free(&system);
    return status;
}

double kwi_largest_residual(const kwi_sites *sites, const kwi_spline *spline, double *residuals) {
    const kwi_site *site = sites->items;
    double largest = 0;
    for (size_t span = (size_t)spline->degree; span < spline->count; span++) {
        double square = 0;
        for (; site->u < spline->knots[span + 1]; site++) {
            double values[KWI_MAX_ORDER], residual[3];
            residual_at(spline, span, site, values, residual);
            square = kwi_max(square, kwi_dot3(residual, residual));
        }
        if (residuals) {
            *residuals++ = sqrt(square);
        }
        largest = kwi_max(largest, square);
    }
    return sqrt(largest);
}
