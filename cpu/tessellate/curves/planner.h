/* The state that the steps of planning a frame share. */
#ifndef KNOTWORK_TESSELLATE_CURVES_PLANNER_H
#define KNOTWORK_TESSELLATE_CURVES_PLANNER_H

#include "cpu/tessellate/curves/plan.h"

typedef struct kwi_curve_planner {
    kwi_curve_plan *plan;
    const kwi_curve_table *table;
    const kw_scene *scene;
    const kwi_relative_projection *relative;
    kwi_plan_limits limits;
    kwi_frustum stored_frustum, pixel_frustum;
    double budget, rounding; /* the chords' and the floats' shares of the tolerance */
    double step_scale;
    size_t
        coverage_vertices; /* a stroke with more is cheaper in one pass, and one over the image */
    uint32_t stroke;       /* the one that waits */
    uint8_t features;         /* by leaf, so that both passes of a segment run the very same program */
    bool out_of_memory;
} kwi_curve_planner;

/* The most vertices for `patches` patches whose unrounded steps add up to `steps`. */
static inline size_t kwi_vertex_bound(double steps, size_t patches) {
    return (size_t)(steps * (1 + 1.0 / 16)) + 3 * patches;
}

/* Queues segments, or pieces, of one stroke. Calls come in drawing order. */
void kwi_planner_queue(kwi_curve_planner *planner, uint32_t stroke, kwi_curve_draw run);

/* Turns the stroke that waits into draws. */
void kwi_planner_flush(kwi_curve_planner *planner);

/* Cuts a segment in double, and queues the visible pieces in pixels. */
void kwi_planner_split(kwi_curve_planner *planner, size_t segment);

#endif
