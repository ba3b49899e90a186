/* A frame's tracings: the patches on which a contour may lie. They are listed first, so that
 * threads can share them, and their cubics are then put in the list's order. */
#ifndef KNOTWORK_TESSELLATE_CONTOURS_TRACINGS_H
#define KNOTWORK_TESSELLATE_CONTOURS_TRACINGS_H

#include "cpu/base/parallel.h"
#include "cpu/tessellate/contours/tracer.h"

/* The outline of one instance, or its cut by one section. */
typedef struct kwi_contour_source {
    kwi_pixel_gauge gauge;
    int section;
    double eye_or_plane[4]; /* homogeneous, in record space */
} kwi_contour_source;

typedef struct kwi_tracing {
    const kwi_patch_grid *grid; /* for an outline, the patch has its tangent planes */
    uint32_t patch, source;
    /* Once it is traced: its cubics, among a worker's and then among all. */
    int worker;
    kwi_index_range cubics;
} kwi_tracing;

/* Starts zeroed. */
typedef struct kwi_tracings {
    KWI_ARRAY(kwi_contour_source) sources;
    KWI_ARRAY(kwi_tracing) list;
    KWI_ARRAY(kwi_tracer) tracers; /* by worker */
} kwi_tracings;

/* Appends the cubics of all. `pool` may be NULL, for this thread alone. `tolerance` is in pixels.
 * False if memory runs out. */
bool kwi_tracings_run(kwi_tracings *tracings, double tolerance, kwi_pool *pool, int threads,
                      kwi_contour_cubics *cubics);

void kwi_tracings_free(kwi_tracings *tracings);

#endif
