/* Between a surface and its spline in one direction, in which a whole row of points is one value. A
 * point is (wx, wy, wz, w), then (w rgba) if there are colours, then (w s, w t) if there is `uv`.
 */
#ifndef KNOTWORK_SURFACE_SPLINE_FORM_H
#define KNOTWORK_SURFACE_SPLINE_FORM_H

#include "cpu/spline/spline.h"
#include "cpu/surface/surface.h"

kw_status kwi_surface_to_spline(const kw_surface *surface, kw_direction direction,
                                kwi_spline *spline, kw_error *error);

/* Makes a bare surface of a spline that came from `source`, if `status` is KW_OK. It frees the
 * spline either way. */
kw_status kwi_surface_from_spline(kw_status status, kwi_spline *spline, const kw_surface *source,
                                  kw_direction direction, kw_surface **surface, kw_error *error);

/* The same, in place of `surface`, which keeps its loops and edges. */
kw_status kwi_surface_take_spline(kw_status status, kwi_spline *spline, kw_surface *surface,
                                  kw_direction direction, kw_error *error);

/* Gives `surface` the knots and points of `made`, whose handle is then gone. */
void kwi_surface_take_shape(kw_surface *surface, kw_surface *made);

/* The spline, as in cpu/curve/spline_form.h, of the curve on which `fixed` equals `at`, in the
 * given span. */
kw_status kwi_surface_iso_spline(const kw_surface *surface, int fixed, size_t span, double at,
                                 bool colored, kwi_spline *spline, kw_error *error);

/* The number of the point that is `along` in `direction`, and `across` in the other. */
static inline size_t kwi_grid_index(const size_t counts[2], int direction, size_t along,
                                    size_t across) {
    return direction == KW_U ? along * counts[1] + across : across * counts[1] + along;
}

#endif
