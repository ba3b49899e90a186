/* The methods of kw_curve_fit, and what they share. */
#ifndef KNOTWORK_CURVE_MAKE_METHODS_H
#define KNOTWORK_CURVE_MAKE_METHODS_H

#include "cpu/base/error.h"
#include "cpu/curve/make/sites.h"
#include "cpu/spline/spline.h"

/* Each fills a spline of 3 coordinates a point, which the caller frees even after a failure. */
typedef kw_status kwi_fit_fn(const kw_fit_desc *desc, const kwi_sites *sites, kwi_spline *spline,
                             kw_error *error);
kwi_fit_fn kwi_interpolate, kwi_interpolate_greville, kwi_catmull_rom, kwi_least_squares,
    kwi_control_polygon;

/* The degree for an open curve of `count` control points, or a refusal if they are too few. */
kw_status kwi_fit_degree(const kw_fit_desc *desc, size_t count, int *degree, kw_error *error);

/* Sets the knots outside the domain: they repeat its ends or, for a loop, go on with its steps. */
void kwi_fit_outer_knots(kwi_spline *spline, bool closed);

/* The derivative that an end's tangent asks for. False if none was given. */
bool kwi_fit_end_velocity(const kw_fit_desc *desc, const kwi_sites *sites, bool at_start,
                          double velocity[3]);

#endif
