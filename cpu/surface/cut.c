/* Parts of a surface, its Bezier patches and its isocurves. */
#include "cpu/base/error.h"
#include "cpu/curve/spline_form.h"
#include "cpu/surface/patch.h"
#include "cpu/surface/spline_form.h"

#include <knotwork/surface_ops.h>

#include <string.h>

kw_status kw_surface_extract(const kw_surface *surface, kw_direction direction, double start,
                             double end, kw_surface **part, kw_error *error) {
    *part = NULL;
    kwi_spline spline;
    kw_surface *shape = NULL;
    KWI_TRY(kwi_surface_to_spline(surface, direction, &spline, error));
    KWI_TRY(
        kwi_surface_from_spline(kwi_spline_extract(&spline, (const double[2]){start, end}, error),
                                &spline, surface, direction, &shape, error));
    const kw_status status = kw_surface_copy(surface, part, error);
    if (status != KW_OK) {
        kw_surface_destroy(shape);
        return status;
    }
    kwi_surface_take_shape(*part, shape);
    double domain[2];
    kw_surface_domain(surface, direction, domain);
    if (start > domain[0] || end < domain[1]) {
        kwi_surface_forget_edges(*part);
    }
    return KW_OK;
}

kw_status kw_surface_split(const kw_surface *surface, kw_direction direction, double at,
                           kw_surface **before, kw_surface **after, kw_error *error) {
    double domain[2];
    kw_surface_domain(surface, direction, domain);
    *after = NULL;
    KWI_TRY(kw_surface_extract(surface, direction, domain[0], at, before, error));
    const kw_status status = kw_surface_extract(surface, direction, at, domain[1], after, error);
    if (status != KW_OK) {
        kw_surface_destroy(*before);
        *before = NULL;
    }
    return status;
}

void kw_surface_bezier_patches(const kw_surface *surface, double *points, double *regions) {
    const int degrees[2] = {surface->bases[0].degree, surface->bases[1].degree};
    const kwi_region domain = kwi_surface_domain(surface);
    kwi_region part;
    for (size_t spans[2] = {0}; kwi_next_spans(surface, &domain, spans, &part);) {
        kwi_surface_span_net(surface, spans, (const double[3]){0}, points);
        kwi_spans_to_patch(surface, spans, part, points, 4);
        points += 4 * kwi_patch_point_count(degrees);
        if (regions) {
            memcpy(regions, part.sides, sizeof part.sides);
            regions += 4;
        }
    }
}

kw_status kw_surface_isocurve(const kw_surface *surface, kw_direction fixed, double at,
                              kw_curve **curve, kw_error *error) {
    *curve = NULL;
    KWI_TRY(kwi_check_direction(fixed, error));
    const kwi_basis basis = surface->bases[fixed];
    KWI_TRY(kwi_name_direction(kwi_accept_parameter(basis, &at, error), (int)fixed, error));
    kwi_spline spline;
    KWI_TRY(kwi_surface_iso_spline(surface, (int)fixed, kwi_find_span(basis, at), at, true, &spline,
                                   error));
    return kwi_curve_from_spline(KW_OK, &spline, curve, error);
}
