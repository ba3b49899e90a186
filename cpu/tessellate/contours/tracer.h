/* Follows the zero set of a polynomial on a patch with cubics, where the trim loops keep it. */
#ifndef KNOTWORK_TESSELLATE_CONTOURS_TRACER_H
#define KNOTWORK_TESSELLATE_CONTOURS_TRACER_H

#include "cpu/scene/sections.h"
#include "cpu/tessellate/contours/zero_set.h"
#include "cpu/tessellate/instance.h"
#include "cpu/tessellate/surfaces/patch_grid.h"

/* How large a length of an instance's record space is in the image, and what is out of view. */
typedef struct kwi_pixel_gauge {
    const kwi_projection *stored;
    kwi_frustum frustum;  /* in record space; all zeros if the whole instance is in view */
    double magnification; /* inside the image a unit step moves by at most this, over W */
} kwi_pixel_gauge;

/* `margin` is in pixels around the image. */
kwi_pixel_gauge kwi_pixel_gauge_of(const kwi_instance *instance, double margin);

/* Whether all within `reach` of a cubic is out of view. */
bool kwi_gauge_rejects(const kwi_pixel_gauge *gauge, const double points[12], double reach);

/* The length near a cubic that is at most so many pixels, across the image or in depth. */
double kwi_gauge_length(const kwi_pixel_gauge *gauge, const double points[12], double pixels);

/* Starts zeroed. Each thread has one. */
typedef struct kwi_tracer {
    kwi_contour_cubics cubics; /* that it has found */
    const kwi_pixel_gauge *gauge;
    double tolerance; /* in pixels */
    int section;      /* a cut is followed out of view too, roughly, so that it closes */
    bool out_of_memory;
    /* The patch in hand. */
    const kwi_patch_grid *grid;
    size_t patch;
    KWI_ARRAY(double) values; /* the polynomial's Bernstein coefficients on it */
    int fits_left;
    /* Working memory. */
    kwi_zero_set_memory cells;
    KWI_ARRAY(double) breaks;
    char padding[128]; /* keeps two threads' counts out of one cache line */
} kwi_tracer;

/* `degrees` are those of the tracer's values. */
void kwi_trace_patch(kwi_tracer *tracer, const kwi_patch_grid *grid, size_t patch,
                     const int degrees[2]);

void kwi_tracer_free(kwi_tracer *tracer);

#endif
