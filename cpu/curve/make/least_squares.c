/* The knots of a least-squares fit. They are chosen among the sites, as for interpolation, so every
 * span has a site however uneven they are. */
#include "cpu/base/array.h"
#include "cpu/base/vector.h"
#include "cpu/curve/make/regression.h"

/* The index of the site at which each span starts, and then of the last site. */
typedef KWI_ARRAY(size_t) break_list;

typedef struct fitting {
    const kw_fit_desc *desc;
    const kwi_sites *sites;
    int degree;
    break_list breaks;
    kwi_spline *spline;
    kw_error *error;
} fitting;

/* Equal numbers of sites. An open curve has p more unknowns than spans, so each end span takes at
 * least (p+1)/2 sites: with a control point for every site these are the not-a-knot ends. */
static kw_status spread_breaks(fitting *fit, size_t spans) {
    if (!KWI_RESERVE(fit->breaks, spans + 1)) {
        return KWI_NO_MEMORY(fit->error);
    }
    const double last = (double)(fit->sites->count - 1);
    const double first =
        kwi_max(last / (double)spans, fit->desc->closed ? 0 : (fit->degree + 1) / 2.0);
    const double step = spans > 2 ? (last - 2 * first) / (double)(spans - 2) : 0;
    for (size_t k = 1; k < spans; k++) {
        fit->breaks.items[k] = (size_t)(first + (double)(k - 1) * step + (fit->degree % 2) / 2.0);
    }
    fit->breaks.items[0] = 0;
    fit->breaks.items[spans] = fit->sites->count - 1;
    fit->breaks.count = spans + 1;
    return KW_OK;
}

static kw_status fit_on_breaks(fitting *fit) {
    const size_t p = (size_t)fit->degree, spans = fit->breaks.count - 1;
    kwi_spline_free(fit->spline);
    KWI_TRY(kwi_spline_allocate(fit->spline, fit->degree, spans + p, 3, fit->error));
    for (size_t k = 0; k <= spans; k++) {
        const kwi_site *site = fit->sites->items + fit->breaks.items[k];
        const bool between = p % 2 == 0 && k > 0 && k < spans;
        fit->spline->knots[p + k] = between ? (site->u + site[1].u) / 2 : site->u;
    }
    kwi_fit_outer_knots(fit->spline, fit->desc->closed);
    return kwi_solve_least_squares(fit->sites, fit->desc->closed, fit->spline, fit->error);
}

static size_t sites_in(const fitting *fit, size_t span) {
    return fit->breaks.items[span + 1] - fit->breaks.items[span];
}

/* The residual falls as the power p+1 of a span's length; cutting into somewhat fewer pieces than
 * that asks for wastes fewer knots. A span of one site cannot be cut, so those within `reach` are.
 */
static size_t pieces_of(const fitting *fit, const double *residuals, size_t span, size_t reach) {
    const size_t spans = fit->breaks.count - 1;
    const double excess = residuals[span] / fit->desc->tolerance;
    if (excess > 1) {
        /* At most 16 in a round, since the power law holds only once the fit is near. */
        return (size_t)kwi_clamp(0.7 * pow(excess, 1.0 / (fit->degree + 1)), 2, 16);
    }
    for (size_t k = 0; sites_in(fit, span) > 1 && k <= 2 * reach; k++) {
        const size_t other = (span + k + reach * (spans - 1)) % spans;
        if (residuals[other] > fit->desc->tolerance && sites_in(fit, other) == 1) {
            return 2;
        }
    }
    return 1;
}

static kw_status cut_spans(fitting *fit, const double *residuals, size_t reach) {
    break_list finer = {0};
    bool room = true;
    for (size_t span = 0; room && span + 1 < fit->breaks.count; span++) {
        const size_t size = sites_in(fit, span);
        const size_t pieces = kwi_min_size(pieces_of(fit, residuals, span, reach), size);
        for (size_t k = 0; room && k < pieces; k++) {
            room = KWI_PUSH(finer, fit->breaks.items[span] + k * size / pieces);
        }
    }
    room = room && KWI_PUSH(finer, fit->sites->count - 1);
    KWI_RELEASE(fit->breaks);
    fit->breaks = finer;
    return room ? KW_OK : KWI_NO_MEMORY(fit->error);
}

/* The last resort, which misses only by rounding. */
static kw_status interpolate_instead(fitting *fit) {
    kw_fit_desc exact = *fit->desc;
    exact.degree = fit->degree;
    kwi_spline_free(fit->spline);
    KWI_TRY(kwi_interpolate(&exact, fit->sites, fit->spline, fit->error));
    *exact.error_reached = kwi_largest_residual(fit->sites, fit->spline, NULL);
    if (*exact.error_reached > exact.tolerance) {
        return KWI_FAIL(fit->error, KW_ERROR_LIMIT,
                        "the tolerance %s is below the rounding error of this fit, %s",
                        KWI_NUMBER(exact.tolerance), KWI_NUMBER(*exact.error_reached));
    }
    return KW_OK;
}

static kw_status fit_to_tolerance(fitting *fit) {
    enum {
        MOST_ROUNDS =
            64 /* each at least halves a span that fails, so no count of sites needs more */
    };
    const kw_fit_desc *desc = fit->desc;
    KWI_TRY(spread_breaks(fit, desc->closed ? 3 : 1));
    for (size_t round = 0, before = 0; round < MOST_ROUNDS; round++) {
        if (fit->breaks.count == before || fit->breaks.count == fit->sites->count) {
            break;
        }
        before = fit->breaks.count;
        KWI_TRY(fit_on_breaks(fit));
        double *residuals = calloc(before, sizeof *residuals);
        if (!residuals) {
            return KWI_NO_MEMORY(fit->error);
        }
        *desc->error_reached = kwi_largest_residual(fit->sites, fit->spline, residuals);
        const bool met = *desc->error_reached <= desc->tolerance;
        const kw_status status =
            met ? KW_OK : cut_spans(fit, residuals, (size_t)fit->degree + round);
        free(residuals);
        if (met || status != KW_OK) {
            return status;
        }
    }
    return interpolate_instead(fit);
}

static kw_status fit_to_count(fitting *fit) {
    const kw_fit_desc *desc = fit->desc;
    KWI_TRY(spread_breaks(fit, desc->control_points - (desc->closed ? 0 : (size_t)fit->degree)));
    KWI_TRY(fit_on_breaks(fit));
    *desc->error_reached = kwi_largest_residual(fit->sites, fit->spline, NULL);
    return KW_OK;
}

kw_status kwi_least_squares(const kw_fit_desc *desc, const kwi_sites *sites, kwi_spline *spline,
                            kw_error *error) {
    const size_t count = desc->control_points, points = sites->count - desc->closed;
    if ((count > 0) == (desc->tolerance > 0)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "least squares needs a count of control points or a tolerance%s",
                        count ? ", not both" : "");
    }
    if (count > points) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "%zu control points are more than the %zu different points to fit", count,
                        points);
    }
    fitting fit = {.desc = desc, .sites = sites, .spline = spline, .error = error};
    KWI_TRY(kwi_fit_degree(desc, count ? count : points, &fit.degree, error));
    const kw_status status = count ? fit_to_count(&fit) : fit_to_tolerance(&fit);
    KWI_RELEASE(fit.breaks);
    return status;
}
