/* The point of a curve's span that is nearest to a place on the image. */
#ifndef KNOTWORK_PICK_NEAREST_H
#define KNOTWORK_PICK_NEAREST_H

#include "cpu/curve/curve.h"
#include "cpu/scene/projection.h"

/* How far a reported distance may be from the true one, in pixels. */
#define KWI_NEAREST_TOLERANCE 0.0025

typedef struct kwi_nearest_search {
    const kwi_projection *projection; /* the place is the centre of its image, which has no size */
    double radius;                    /* in pixels; a point at just this distance counts */
    double limit; /* a point must be nearer than this, which falls to each accepted distance */
    /* May refuse a point, such as a hidden one. The search then offers others, a pixel or a
     * sixteenth of the radius apart. */
    bool (*accept)(void *user, double u, double distance);
    void *user;
} kwi_nearest_search;

/* Offers ever nearer points of `part` of the span. */
void kwi_find_nearest(kwi_nearest_search *search, const kw_curve *curve, size_t span,
                      const double part[2]);

#endif
