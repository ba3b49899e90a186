/* More knots or a higher degree in one direction, for the same shape. */
#include "cpu/base/error.h"
#include "cpu/surface/spline_form.h"

#include <knotwork/surface_ops.h>

kw_status kw_surface_insert_knot(kw_surface *surface, kw_direction direction, double at, int times,
                                 kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_surface_to_spline(surface, direction, &spline, error));
    return kwi_surface_take_spline(kwi_spline_insert(&spline, at, times, error), &spline, surface,
                                   direction, error);
}

kw_status kw_surface_refine(kw_surface *surface, kw_direction direction, const double *knots,
                            size_t count, kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_surface_to_spline(surface, direction, &spline, error));
    return kwi_surface_take_spline(kwi_spline_refine(&spline, knots, count, error), &spline,
                                   surface, direction, error);
}

kw_status kw_surface_subdivide(kw_surface *surface, kw_direction direction, int rounds,
                               kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_surface_to_spline(surface, direction, &spline, error));
    return kwi_surface_take_spline(kwi_spline_subdivide(&spline, rounds, error), &spline, surface,
                                   direction, error);
}

kw_status kw_surface_elevate(kw_surface *surface, kw_direction direction, int by, kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_surface_to_spline(surface, direction, &spline, error));
    return kwi_surface_take_spline(kwi_spline_elevate(&spline, by, error), &spline, surface,
                                   direction, error);
}

kw_status kw_surface_clamp(kw_surface *surface, kw_direction direction, kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_surface_to_spline(surface, direction, &spline, error));
    return kwi_surface_take_spline(kwi_spline_clamp(&spline, error), &spline, surface, direction,
                                   error);
}

kw_status kw_surface_to_bezier(kw_surface *surface, kw_direction direction, kw_error *error) {
    kwi_spline spline;
    KWI_TRY(kwi_surface_to_spline(surface, direction, &spline, error));
    return kwi_surface_take_spline(kwi_spline_to_bezier(&spline, error), &spline, surface,
                                   direction, error);
}
