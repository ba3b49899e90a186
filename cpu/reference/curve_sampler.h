/* Follows the visible part of a curve with short chords, from de Boor's algorithm alone. */
#ifndef KNOTWORK_REFERENCE_CURVE_SAMPLER_H
#define KNOTWORK_REFERENCE_CURVE_SAMPLER_H

#include "cpu/curve/curve.h"
#include "cpu/scene/frame.h"

/* One knot span of a curve, with its control points in homogeneous pixels. */
typedef struct kwi_projected_span {
    int degree;
    const double *knots; /* the span's 2p knots */
    double net[4 * KWI_MAX_ORDER];
} kwi_projected_span;

/* A parameter, and the curve's point there in homogeneous pixels. */
typedef struct kwi_sample {
    double u, point[4];
} kwi_sample;

void kwi_project_span(const kwi_projection *projection, const kw_curve *curve, size_t span,
                      kwi_projected_span *projected);

kwi_sample kwi_span_sample(const kwi_projected_span *span, double u);

/* On the straight line between two, in homogeneous pixels. */
kwi_sample kwi_sample_between(const kwi_sample *start, const kwi_sample *end, double share);

/* Moves an end that is beyond a plane to where the chord meets it. False if both are beyond. */
bool kwi_clip_samples(const double plane[4], kwi_sample ends[2]);

/* How to flatten a span, and who gets the chords. */
typedef struct kwi_sampler {
    kwi_frustum frustum;  /* for homogeneous pixels */
    double tolerance;     /* between a chord and the curve, in pixels */
    double longest_chord; /* roughly, in pixels */
    void (*on_chord)(void *user, const kwi_sample *start, const kwi_sample *end);
    void *user;
    const kwi_frame *depth_frame; /* if not NULL, the tolerance holds in its depth too */
    /* If not NULL, gets each part that is left out, since it lies beyond one of the planes. */
    void (*on_skipped)(void *user, const kwi_sample *start, const kwi_sample *end);
} kwi_sampler;

/* Reports chords in rising order of u. They cover all of `part` that is in the frustum. */
void kwi_sample_span(const kwi_sampler *sampler, const kwi_projected_span *span,
                     const double part[2]);

#endif
