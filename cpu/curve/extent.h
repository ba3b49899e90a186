/* Tight bounding boxes of splines along any three axes, by halving each Bezier piece until its
 * control points lie in the box of the points found so far. */
#ifndef KNOTWORK_CURVE_EXTENT_H
#define KNOTWORK_CURVE_EXTENT_H

#include <knotwork/curve.h>

/* The least and greatest of axis . (point - origin), for each axis. The axes need not be unit
 * vectors, nor at right angles. */
typedef struct kwi_extent {
    double origin[3], axes[3][3];
    double precision; /* as a part of the longest side */
    double low[3], high[3];
} kwi_extent;

/* An empty extent along x, y and z. */
kwi_extent kwi_extent_start(double precision);

/* Homogeneous points that are measured from `shift`, along the extent's axes. */
typedef struct kwi_extent_frame {
    kwi_extent *extent;
    double shift[3];
} kwi_extent_frame;

/* Rewrites homogeneous points that are measured from `origin` along the extent's axes. */
kwi_extent_frame kwi_extent_to_frame(kwi_extent *extent, const double origin[3], double *points,
                                     size_t count);

void kwi_extent_add_point(const kwi_extent_frame *frame, const double point[4]);

/* An axis along which the points' hull passes the extent: 3 if they have no hull, and -1 if there
 * is no such axis. */
int kwi_extent_passed_axis(const kwi_extent_frame *frame, const double *points, size_t count);

void kwi_extent_add_span(kwi_extent *extent, const kw_curve *curve, size_t span,
                         const double part[2]);
void kwi_extent_add_curve(kwi_extent *extent, const kw_curve *curve, const double range[2]);

#endif
