/* The state that the steps of planning a frame's surfaces share. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_PLANNER_H
#define KNOTWORK_TESSELLATE_SURFACES_PLANNER_H

#include "cpu/tessellate/surfaces/plan.h"

typedef struct kwi_surface_planner {
    kwi_surface_plan *plan;
    const kwi_tessellation *tessellation;
    const kwi_frame *frame;
    kwi_plan_limits limits;
    kwi_frustum pixel_frustum;
    double budget, rounding;   /* the triangles' and the floats' shares of the tolerance */
    double corner;             /* of the image, in pixels from its middle */
    size_t most_pieces_stored; /* further pieces are only counted */
    bool out_of_memory;
    /* The instance in hand, which is the first of its batch. */
    const kwi_instance *instance;
    const kwi_surface_table *table;
    const kwi_relative_projection *relative;
    double magnification;  /* inside the image a unit step moves by at most this, over W */
    kwi_sections sections; /* in its record space */
    uint32_t batch;
    bool shared; /* the batch has several members */
} kwi_surface_planner;

static inline void kwi_surface_planner_take(kwi_surface_planner *planner, size_t instance) {
    planner->instance = &planner->tessellation->instances.items[instance];
    planner->table = &planner->instance->tables->surfaces;
    planner->relative = &planner->instance->relative;
    planner->sections.count = 0;
    if (planner->instance->cut) {
        planner->sections = kwi_instance_sections(planner->tessellation, planner->instance);
    }
    planner->magnification = planner->relative->spatial_magnification +
                             planner->corner * planner->relative->w_magnification;
}

/* What a patch's unit steps are multiplied by, if its least W is this. */
static inline double kwi_step_scale(const kwi_surface_planner *planner, double least_w) {
    return least_w > 0 ? sqrt(planner->magnification / (least_w * planner->budget)) : INFINITY;
}

static inline void kwi_plan_include_depths(kwi_surface_plan *plan, double nearest,
                                           double farthest) {
    plan->nearest = kwi_min(nearest, plan->nearest);
    plan->farthest = kwi_max(farthest, plan->farthest);
}

/* How far floats can move a vertex of a patch that is measured from an anchor in this box, times W.
 */
double kwi_surface_planner_rounding(const kwi_surface_planner *planner, const kwi_box *box,
                                    int degree_sum);

/* Sorts the instances into batches. */
void kwi_surface_planner_batch(kwi_surface_planner *planner);

/* Tells the piece's two strips what it needs. */
void kwi_surface_planner_ask(kwi_surface_planner *planner, const kwi_patch_piece *piece,
                             const double steps[2]);

/* Turns what the strips of a batch's stored patches were asked for into whole levels. */
void kwi_surface_planner_settle_levels(kwi_surface_planner *planner, kwi_index_range stored);

/* Fills in the entry's degrees, levels, colour and instance, and queues it: whole, or with a map as
 * blocks of cells. */
void kwi_surface_planner_add(kwi_surface_planner *planner, kwi_planned_patch patch,
                             const double steps[2], const kwi_trim_map *map);

/* Halves a patch until its visible pieces can be drawn, and notes those as leaves. */
void kwi_surface_planner_find_leaves(kwi_surface_planner *planner, kwi_patch_piece whole);

/* Cuts a leaf wherever its strips are cut, and queues the visible pieces. */
void kwi_surface_planner_cut_leaf(kwi_surface_planner *planner, const kwi_patch_piece *leaf);

/* Queues a cap, whose depths have changed by `depth_shift` since it was found. */
void kwi_surface_planner_add_cap(kwi_surface_planner *planner, const kwi_cap *cap,
                                 double depth_shift);

/* Orders what is queued into draws. */
void kwi_surface_planner_order(kwi_surface_planner *planner);

#endif
