/* The state that the steps of planning a frame's surfaces share. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_PLANNER_H
#define KNOTWORK_TESSELLATE_SURFACES_PLANNER_H

#include "cpu/tessellate/surfaces/plan.h"

typedef struct kwi_surface_planner {
    kwi_surface_plan *plan;
    const kwi_surface_table *table;
    const kw_scene *scene;
    const kwi_relative_projection *relative;
    kwi_plan_limits limits;
    kwi_frustum stored_frustum, pixel_frustum;
    double budget, rounding; /* the triangles' and the floats' shares of the tolerance */
    double corner;           /* of the image, in pixels from its middle */
    double magnification;    /* inside the image a unit step moves by at most this, over W */
    bool out_of_memory;
} kwi_surface_planner;

/* What a patch's bends are multiplied by, if its least W is this. */
static inline double kwi_step_scale(const kwi_surface_planner *planner, double least_w) {
    return least_w > 0 ? sqrt(planner->magnification / (least_w * planner->budget)) : INFINITY;
}

static inline void kwi_plan_include_depths(kwi_surface_plan *plan, double nearest, double farthest) {
    plan->nearest = kwi_min(nearest, plan->nearest);
    plan->farthest = kwi_max(farthest, plan->farthest);
}

/* Tells the part's two strips what it needs. */
void kwi_planner_ask(kwi_surface_planner *planner, const kwi_patch_part *part,
                     const double steps[2]);

/* Fills in the entry's degrees, levels and colour, and queues it. */
void kwi_planner_add(kwi_surface_planner *planner, kwi_planned_patch patch, const double steps[2]);

/* Halves a patch until its visible parts can be drawn, and notes those as leaves. */
void kwi_planner_find_leaves(kwi_surface_planner *planner, kwi_patch_part whole);

/* Cuts a leaf wherever its strips are cut, and queues the visible pieces. */
void kwi_planner_cut_leaf(kwi_surface_planner *planner, const kwi_patch_part *leaf);

/* Orders what is queued into draws. */
void kwi_planner_order(kwi_surface_planner *planner);

#endif
