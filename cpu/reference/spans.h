/* Evaluates one pair of a surface's spans, on the original knots. */
#ifndef KNOTWORK_REFERENCE_SPANS_H
#define KNOTWORK_REFERENCE_SPANS_H

#include "cpu/scene/frame.h"
#include "cpu/surface/surface.h"

static inline size_t kwi_order_of(const kw_surface *surface, int direction) {
    return (size_t)surface->bases[direction].degree + 1;
}

/* One pair of knot spans, with its control points in homogeneous pixels. */
typedef struct kwi_projected_spans {
    const kw_surface *surface;
    size_t spans[2];
    double net[4 * KWI_MOST_PATCH_POINTS];
} kwi_projected_spans;

/* Does nothing if `projected`, which starts as zeros, holds those spans already. */
void kwi_project_spans(const kwi_projection *projection, const kw_surface *surface,
                       const size_t spans[2], kwi_projected_spans *projected);

void kwi_spans_sample(const kwi_projected_spans *projected, const double at[2], double point[4]);

/* The cosine between the normal and the line of sight. It is positive where u turns to v as x does
 * to y in the image. */
double kwi_spans_facing(const kwi_projected_spans *projected, const kwi_frame *frame,
                        const double at[2]);

/* The basis functions of one direction, or their derivatives of one order. */
void kwi_spans_basis(const kwi_projected_spans *projected, int direction, double parameter,
                     int derivative, double *basis_values);

/* The control points of the curve along v at this u, or of a derivative across it. */
void kwi_spans_row(const kwi_projected_spans *projected, double u, int derivative, double *row);

/* Sums `count` rows of `width` values, a multiple of 4, each times its basis value. */
void kwi_weighted_sum(const double *basis_values, size_t count, const double *values, size_t width,
                      double *sum);

#endif
