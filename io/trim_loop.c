#include "io/trim_loop.h"

#include "cpu/base/error.h"
#include "cpu/base/vector.h"

#include <knotwork/reshape.h>

kw_status kwi_trim_loop_append(kwi_trim_loop *loop, const kw_curve *curve, const double range[2],
                               kw_error *error) {
    double domain[2];
    kw_curve_domain(curve, domain);
    range = range ? range : domain;
    const double low = kwi_min(range[0], range[1]), high = kwi_max(range[0], range[1]);
    kw_curve *part = NULL;
    KWI_TRY(low == domain[0] && high == domain[1]
                ? kw_curve_copy(curve, &part, error)
                : kw_curve_extract(curve, low, high, &part, error));
    if (range[0] > range[1]) {
        kw_curve_reverse(part);
    }
    if (!KWI_PUSH(*loop, part)) { /* NOLINT(bugprone-sizeof-expression) */
        kw_curve_destroy(part);
        return KWI_NO_MEMORY(error);
    }
    return KW_OK;
}

kw_status kwi_trim_loop_finish(kwi_trim_loop *loop, kw_surface *surface, kw_error *error) {
    const kw_status status =
        kw_surface_add_loop(surface, (const kw_curve *const *)loop->items, loop->count, error);
    kwi_trim_loop_free(loop);
    return status;
}

kw_status kwi_add_domain_loop(kw_surface *surface, kw_error *error) {
    double u[2], v[2];
    kw_surface_domain(surface, KW_U, u);
    kw_surface_domain(surface, KW_V, v);
    const double corners[] = {u[0], v[0], u[1], v[0], u[1], v[1], u[0], v[1], u[0], v[0]};
    const kw_curve_desc desc = {
        .size = sizeof desc, .degree = 1, .dimension = 2, .point_count = 5, .points = corners};
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_create(&desc, &curve, error));
    const kw_status status = kw_surface_add_loop(surface, &(const kw_curve *){curve}, 1, error);
    kw_curve_destroy(curve);
    return status;
}

void kwi_trim_loop_free(kwi_trim_loop *loop) {
    for (size_t i = 0; i < loop->count; i++) {
        kw_curve_destroy(loop->items[i]);
    }
    KWI_RELEASE(*loop);
}
