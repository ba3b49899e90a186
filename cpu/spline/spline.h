/* A spline as bare numbers: knots, and control values of any dimension. Curves are changed in this
 * form, and so are surfaces, with a whole row of their points as one value. */
#ifndef KNOTWORK_SPLINE_SPLINE_H
#define KNOTWORK_SPLINE_SPLINE_H

#include "cpu/spline/knots.h"

typedef struct kwi_spline {
    int degree;
    size_t count, dimension; /* the number of control values, and of doubles in each */
    double *knots;           /* one block with the values */
    double *values;          /* count * dimension */
} kwi_spline;

static inline kwi_basis kwi_spline_basis(const kwi_spline *spline) {
    return (kwi_basis){spline->degree, spline->count, spline->knots};
}

/* The knots and values are left unset. */
kw_status kwi_spline_allocate(kwi_spline *spline, int degree, size_t count, size_t dimension,
                              kw_error *error);
void kwi_spline_free(kwi_spline *spline);

static inline double *kwi_spline_value(const kwi_spline *spline, size_t index) {
    return spline->values + index * spline->dimension;
}

/* As kwi_periodic_overlap. */
size_t kwi_spline_overlap(const kwi_spline *spline);

/* Each of the following keeps the shape, even if it fails. A periodic
 * spline stays periodic, and values that no longer count at the ends are dropped. */

/* Rewrites the spline on `target`, whose degree is the same or one more, and whose functions can
 * express it: over the target's domain, no knot has less multiplicity than that needs. */
kw_status kwi_spline_change_basis(kwi_spline *spline, kwi_basis target, kw_error *error);

/* Inserts knots of the domain, given in any order. */
kw_status kwi_spline_refine(kwi_spline *spline, const double *knots, size_t count, kw_error *error);

kw_status kwi_spline_insert(kwi_spline *spline, double u, int times, kw_error *error);
kw_status kwi_spline_subdivide(kwi_spline *spline, int rounds, kw_error *error);
kw_status kwi_spline_elevate(kwi_spline *spline, int by, kw_error *error);

/* These clamp the spline. */
kw_status kwi_spline_extract(kwi_spline *spline, const double range[2], kw_error *error);
kw_status kwi_spline_to_bezier(kwi_spline *spline, kw_error *error);
static inline kw_status kwi_spline_clamp(kwi_spline *spline, kw_error *error) {
    return kwi_spline_extract(
        spline, (const double[2]){spline->knots[spline->degree], spline->knots[spline->count]},
        error);
}

/* Least squares, which changes the shape. */
kw_status kwi_spline_reduce(kwi_spline *spline, int by, kw_error *error);

#endif
