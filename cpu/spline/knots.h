/* Knot vectors, for curves and for each direction of a surface. With degree p and n functions the
 * knots are t[0] to t[n+p], the domain is [t[p], t[n]], and span i is [t[i], t[i+1]]. */
#ifndef KNOTWORK_SPLINE_KNOTS_H
#define KNOTWORK_SPLINE_KNOTS_H

#include <knotwork/curve.h>

enum {
    KWI_MAX_ORDER = KW_MAX_DEGREE + 1
};

/* A degree and its full knot list: the basis of `count` functions. */
typedef struct kwi_basis {
    int degree;
    size_t count;
    const double *knots; /* count + degree + 1 */
} kwi_basis;

static inline size_t kwi_knot_count(kwi_basis basis) {
    return basis.count + (size_t)basis.degree + 1;
}

/* The 2p knots that shape the span [t[span], t[span+1]], which is at [p-1] and [p] of them. */
static inline const double *kwi_span_knots(kwi_basis basis, size_t span) {
    return basis.knots + span + 1 - (size_t)basis.degree;
}

/* Resolves the degree (0 asks for the default) and how many points are stored, which is more than
 * were given for periodic knots. */
kw_status kwi_resolve_degree(const kw_knots *knots, size_t given_points, int *degree,
                             size_t *stored_points, kw_error *error);

/* Writes the full list for `count` stored points, and checks it. */
kw_status kwi_knots_expand(const kw_knots *knots, int degree, size_t count, double *full,
                           kw_error *error);

/* The knots are finite, never fall, and leave a domain. */
kw_status kwi_basis_check(kwi_basis basis, kw_error *error);

/* Moves a parameter that is a few ulps outside the domain onto its end; refuses any further out. */
kw_status kwi_accept_parameter(kwi_basis basis, double *u, kw_error *error);

/* The non-empty span that has u, which is in the domain. At a knot that is the span to the right,
 * or the one to the left; at the domain's ends, the one that exists. */
size_t kwi_find_span(kwi_basis basis, double u);
size_t kwi_find_span_left(kwi_basis basis, double u);

/* The part of a span that lies in `range`. False if that is empty. */
static inline bool kwi_span_part(kwi_basis basis, size_t span, const double range[2],
                                 double part[2]) {
    part[0] = basis.knots[span] > range[0] ? basis.knots[span] : range[0];
    part[1] = basis.knots[span + 1] < range[1] ? basis.knots[span + 1] : range[1];
    return part[0] < part[1];
}

size_t kwi_span_count(kwi_basis basis);

/* How many of the first values the last ones repeat, to close a periodic spline. Else 0. */
size_t kwi_periodic_overlap(kwi_basis basis, const double *values, size_t dimension);

void kwi_reverse_rows(double *values, size_t count, size_t width);

/* Mirrors the knots of `count` functions in the middle of their domain. */
void kwi_knots_reverse(double *knots, int degree, size_t count);

/* The mean of the p knots inside a function's support; at degree 0, the support's middle. */
double kwi_greville(kwi_basis basis, size_t index);

#endif
