/* Points as the control points of a spline on even knots, and the ways to reach the end ones. */
#include "cpu/curve/make/methods.h"

#include <string.h>

/* Point `index` of the list as it goes on past its ends. */
static void point_at(const kw_fit_desc *desc, const kwi_sites *sites, ptrdiff_t index,
                     double point[3]) {
    const ptrdiff_t n = (ptrdiff_t)sites->count - 1, end = index < 0 ? 0 : n;
    if (desc->closed || (index >= 0 && index <= n)) {
        memcpy(point, sites->items[desc->closed ? index % n : index].point, 3 * sizeof *point);
        return;
    }
    const ptrdiff_t mirrored = desc->ends == KW_ENDS_PHANTOM ? 2 * end - index : end;
    for (int c = 0; c < 3; c++) {
        point[c] = 2 * sites->items[end].point[c] - sites->items[mirrored].point[c];
    }
}

/* A uniform spline starts at a symmetric mean of its first p points. That is the end point if all
 * are the end point, or if they are mirrored through it. An even p has no middle point, so there
 * the phantoms take the end point's place. */
kw_status kwi_control_polygon(const kw_fit_desc *desc, const kwi_sites *sites, kwi_spline *spline,
                              kw_error *error) {
    const bool clamped = !desc->closed && desc->ends == KW_ENDS_DEFAULT;
    const bool phantom = desc->ends == KW_ENDS_PHANTOM;
    int degree = desc->degree ? desc->degree : 3;
    if (clamped) {
        KWI_TRY(kwi_fit_degree(desc, sites->count, &degree, error));
    }
    const size_t p = (size_t)degree, n = sites->count - 1;
    const bool replaced = phantom && p % 2 == 0;
    const size_t added = phantom ? p / 2 : desc->ends == KW_ENDS_REPEATED ? p - 1 : 0;
    if (phantom && n < added + replaced) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "phantom ends of degree %d need at least %zu points, not %zu", degree,
                        added + replaced + 1, n + 1);
    }
    const size_t count = desc->closed ? n + p : n + 1 + 2 * (added - replaced);
    KWI_TRY(kwi_spline_allocate(spline, degree, count, 3, error));
    for (size_t i = 0; i < count; i++) {
        const size_t skipped = replaced ? (size_t)(i >= added) + (i >= count - added) : 0;
        point_at(desc, sites, (ptrdiff_t)(i + skipped) - (ptrdiff_t)added, spline->values + 3 * i);
    }
    for (size_t i = 0; i <= count + p; i++) {
        spline->knots[i] = ((double)i - degree) / (double)(count - p) * sites->items[n].u;
    }
    if (clamped) {
        kwi_fit_outer_knots(spline, false);
    }
    return KW_OK;
}
