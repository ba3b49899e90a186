/* A facet: a triangle of a surface, projected onto the image, whose corners keep their parameters.
 * Facets are scan-converted in double, by edge functions (Pineda 1988), at 4 samples a pixel. */
#ifndef KNOTWORK_REFERENCE_FACET_H
#define KNOTWORK_REFERENCE_FACET_H

#include "cpu/base/array.h"
#include "cpu/base/vector.h"

#include <stdint.h>

enum {
    KWI_SAMPLES = 4
}; /* a pixel */

/* The pixels from `low` to before `high`, columns first. */
typedef struct kwi_area {
    int low[2], high[2];
} kwi_area;

typedef struct kwi_facet_corner {
    double at[2];    /* u and v */
    double pixel[2]; /* from the top left corner */
    double depth, w; /* w is positive, and includes the rational weight */
} kwi_facet_corner;

typedef struct kwi_facet {
    uint32_t surface, spans[2]; /* its place in the scene, and the knot spans in u and v */
    kwi_area area;              /* it is drawn only there */
    kwi_facet_corner corners[3];
    bool culled; /* the renderer left it out, as hidden */
} kwi_facet;
typedef KWI_ARRAY(kwi_facet) kwi_facets;

/* Triangle setup: a facet's edge functions. Side i faces corner i. */
typedef struct kwi_facet_setup {
    const kwi_facet *facet;
    const double (*sample_places)[2]; /* the standard ones, until they are replaced */
    double inward[3][2];              /* each side's normal, as long as the side */
    double lengths[3];
    double twice_area; /* never quite zero */
    double thickness;  /* its least height, in pixels */
    bool clockwise;    /* as seen */
} kwi_facet_setup;

/* A point of a facet. */
typedef struct kwi_facet_point {
    double pixel[2], at[2];
    double barycentric[3]; /* perspective-correct, and so linear in the parameters */
    double slopes[2][3];   /* how those grow along a row and down a column */
    double foreshortening; /* the fraction by which 1/w changes over a pixel */
} kwi_facet_point;

/* What a facet covers of one pixel. The masks have a bit for each sample. */
typedef struct kwi_facet_fragment {
    int x, y;
    unsigned near, inside; /* within the margin of the facet; inside it by more than that */
    double depths[KWI_SAMPLES];
} kwi_facet_fragment;

typedef void kwi_facet_fragment_fn(void *user, const kwi_facet_setup *setup,
                                   const kwi_facet_fragment *fragment);

/* Twice the facet's area in the parameters, positive if its corners turn from u toward v. */
static inline double kwi_facet_uv_area(const kwi_facet *facet) {
    const double *a = facet->corners[0].at, *b = facet->corners[1].at, *c = facet->corners[2].at;
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/* The part of its area that is within `margin` of the facet's box. False if there is none. */
bool kwi_facet_reach(const kwi_facet *facet, double margin, kwi_area *reach);

kwi_facet_setup kwi_facet_set_up(const kwi_facet *facet);

/* Visits the pixels that have a sample within `margin` of the facet, in each `stride`th row and
 * column. */
void kwi_facet_scan(const kwi_facet_setup *setup, double margin, int stride,
                    kwi_facet_fragment_fn *visit, void *user);

/* A pixel outside the facet gives a point on its border. */
kwi_facet_point kwi_facet_point_at(const kwi_facet_setup *setup, const double pixel[2]);

/* The centroid of the samples of `mask`, which is not empty. */
kwi_facet_point kwi_facet_fragment_centroid(const kwi_facet_setup *setup,
                                            const kwi_facet_fragment *fragment, unsigned mask);

/* How a value that is given at the corners grows along a row and down a column. */
static inline void kwi_facet_gradient(const kwi_facet_point *point, double a, double b, double c,
                                      double gradient[2]) {
    for (int axis = 0; axis < 2; axis++) {
        gradient[axis] = point->slopes[axis][1] * (b - a) + point->slopes[axis][2] * (c - a);
    }
}

/* How the depth grows along a row and down a column. */
void kwi_facet_depth_gradient(const kwi_facet_setup *setup, double gradient[2]);

/* The most that the depth changes over the length of a pixel. */
double kwi_facet_depth_slope(const kwi_facet_setup *setup);

#endif
