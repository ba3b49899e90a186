/* A part of a spline, and its Bezier form. */
#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/spline/spline.h"

/* Clamps to the range. Each knot inside it then stands at least `least` times, and at most p+1. */
static kw_status cut(kwi_spline *spline, const double range[2], size_t least, kw_error *error) {
    const kwi_basis basis = kwi_spline_basis(spline);
    const size_t order = (size_t)spline->degree + 1, first = kwi_find_span(basis, range[0]) + 1;
    const size_t end = kwi_find_span_left(basis, range[1]) + 1;
    double *knots = kwi_allocate((end - first) * least + 2 * order, sizeof *knots);
    if (!knots) {
        return KWI_NO_MEMORY(error);
    }
    size_t count = 0;
    while (count < order) {
        knots[count++] = range[0];
    }
    for (size_t i = first, run = 0; i < end; i += run) {
        for (run = 1; i + run < end && basis.knots[i + run] == basis.knots[i];) {
            run++;
        }
        for (size_t copy = 0; copy < least || (copy < run && copy < order); copy++) {
            knots[count++] = basis.knots[i];
        }
    }
    for (size_t i = 0; i < order; i++) {
        knots[count + i] = range[1];
    }
    const kw_status status =
        kwi_spline_change_basis(spline, (kwi_basis){spline->degree, count, knots}, error);
    free(knots);
    return status;
}

kw_status kwi_spline_extract(kwi_spline *spline, const double range[2], kw_error *error) {
    double part[2] = {range[0], range[1]};
    KWI_TRY(kwi_accept_parameter(kwi_spline_basis(spline), &part[0], error));
    KWI_TRY(kwi_accept_parameter(kwi_spline_basis(spline), &part[1], error));
    if (part[0] >= part[1]) {
        return KWI_FAIL(error, KW_ERROR_DOMAIN, "the part from %s to %s is empty",
                        KWI_NUMBER(part[0]), KWI_NUMBER(part[1]));
    }
    return cut(spline, part, 1, error);
}

kw_status kwi_spline_to_bezier(kwi_spline *spline, kw_error *error) {
    return cut(spline,
               (const double[2]){spline->knots[spline->degree], spline->knots[spline->count]},
               (size_t)spline->degree, error);
}
