/* The state that the steps of planning a frame's curves share. plan.c numbers the strokes, cull.c
 * finds what is in view, step_bound.c says whether it can be drawn as stored, and split.c cuts what
 * cannot. back_edges.c cuts a solid's edges, dashes.c cuts dashes, and cpu/tessellate/fills/ adds
 * the fills. */
#ifndef KNOTWORK_TESSELLATE_CURVES_PLANNER_H
#define KNOTWORK_TESSELLATE_CURVES_PLANNER_H

#include "cpu/tessellate/curves/plan.h"

#include <assert.h>

typedef struct kwi_curve_planner {
    kwi_curve_plan *plan;
    const kwi_tessellation *tessellation;
    const kwi_texels *texels; /* the store's */
    const kwi_frame *frame;
    kwi_plan_limits limits;
    kwi_sections sections;      /* for homogeneous pixels */
    double scene_magnification; /* over W, at least the pixels for a unit of the scene in view */
    kwi_frustum pixel_frustum;  /* the image and the curves' margin, for homogeneous pixels */
    double budget, rounding;    /* the chords' and the floats' shares of the tolerance */
    double depth_share;         /* kwi_depth_sag_share */
    bool knows_solids;          /* the plan's facing has been told of the instances */
    bool out_of_memory;

    /* The instance in hand. */
    const kwi_instance *instance;
    const kwi_curve_table *table;
    kwi_frustum frustum;          /* in its record space; not set if it is wholly in view */
    kwi_sections record_sections; /* likewise */
    kwi_edge_view edges;
    uint32_t label;             /* the last that was looked up */
    const kwi_instance *marked; /* the one that the plan's marks are for, or NULL */

    /* The curves in hand. */
    kwi_index_range segments;
    uint32_t stroke; /* their stroke, or with `by_label` what is added to a slot's label */
    bool by_label, recolored;
    uint32_t own_slot; /* for pieces in the latest style of the plan's own */
} kwi_curve_planner;

#define KWI_OWN_STYLE 0x80000000U /* added to a slot that is among the plan's styles */

typedef enum kwi_coloring {
    KWI_OWN_COLORS,    /* the table's strokes hold */
    KWI_ONE_STROKE,    /* the instance's colour is opaque, and every curve takes it */
    KWI_CURVE_BY_CURVE /* it is translucent, or guides keep theirs */
} kwi_coloring;

kwi_coloring kwi_coloring_of(const kwi_placement *placement, const kwi_curve_table *table);
kwi_curve_item kwi_item_as_drawn(const kwi_placement *placement, size_t curve);

static inline const kwi_texel *kwi_planner_record(const kwi_curve_planner *planner,
                                                  size_t segment) {
    return &planner->texels->items[planner->table->segments.items[segment].record];
}

/* The most vertices of segments whose steps add up to this before rounding up. Each has one more
 * than its steps, one for rounding them up, and one to spare for floats; and a sixteenth more is
 * for the vertex that starts each isoline of 64, and for floats again. */
static inline double kwi_vertex_bound(double steps, size_t segments) {
    return steps * (1 + 1.0 / 16) + 3.0 * (double)segments;
}

/* Appends segments or a piece to the plan. The run has its range and what it needs of a program.
 * They all have `label`, and `steps` bounds the sum of their steps before rounding up. */
static inline void kwi_planner_add_run(kwi_curve_planner *planner, uint32_t label,
                                       kwi_curve_run run, double steps) {
    kwi_curve_plan *plan = planner->plan;
    run.instance = (uint32_t)(planner->instance - planner->tessellation->instances.items);
    run.stroke = planner->stroke + (planner->by_label && !run.has_own_style ? label : 0);
    run.vertices = (uint32_t)kwi_vertex_bound(steps, run.count);
    run.recolored = planner->recolored && !run.has_own_style;
    run.colored &= !run.recolored;
    if (plan->runs.count) {
        kwi_curve_run *last = &plan->runs.items[plan->runs.count - 1];
        assert(last->stroke <= run.stroke);
        if (last->stroke == run.stroke && last->instance == run.instance &&
            last->first + last->count == run.first && last->of_pieces == run.of_pieces &&
            last->has_own_style == run.has_own_style && last->recolored == run.recolored &&
            last->colored == run.colored && last->most_degree == run.most_degree &&
            last->vertices + run.vertices <= planner->limits.vertices &&
            (run.of_pieces ? planner->plan->pieces.items[last->first].slot ==
                                 planner->plan->pieces.items[run.first].slot
                           : planner->table->labels.items[label] <= last->first)) {
            last->count += run.count;
            last->vertices += run.vertices;
            return;
        }
    }
    planner->out_of_memory |= !KWI_PUSH(plan->runs, run);
}

/* Widens a bound on a segment's steps that took no account of depth. */
static inline double kwi_planner_with_depth_steps(const kwi_curve_planner *planner, double steps) {
    return planner->depth_share > 0 && steps < KWI_MOST_DEPTH_STEPS ? KWI_MOST_DEPTH_STEPS : steps;
}

/* Sets `edges`, for the instance in hand. */
void kwi_planner_find_edges(kwi_curve_planner *planner);

/* Adds what may show of some curves in a row, the first of which has this index and this slot. */
void kwi_planner_add_curves(kwi_curve_planner *planner, size_t curve, size_t slot, size_t count);

/* Adds what may be in view of the segments in hand. */
void kwi_planner_cull(kwi_curve_planner *planner);

/* What the unit steps of a node's segments are multiplied by, to bound their steps. Infinite if the
 * segments must be bounded in smaller sets. */
double kwi_planner_step_scale(const kwi_curve_planner *planner, const kwi_cull_node *node);

/* The steps of a stored segment: infinite if floats cannot place it. */
double kwi_planner_steps(const kwi_curve_planner *planner, size_t segment);

/* Cuts a segment in double, and adds the visible pieces in pixels. */
void kwi_planner_split(kwi_curve_planner *planner, size_t segment);

/* Its two steps: the net in homogeneous pixels, and the cutting, which uses the net up. */
void kwi_planner_project(const kwi_curve_planner *planner, const kw_curve *curve,
                         const kwi_segment *segment, kwi_segment_net *net);
void kwi_planner_add_net(kwi_curve_planner *planner, kwi_segment piece, kwi_segment_net *net);

/* As kwi_planner_add_net, for what the sections keep. `ignored` has a bit for each section that is
 * not to cut it. */
void kwi_planner_add_kept(kwi_curve_planner *planner, kwi_segment piece, kwi_segment_net *net,
                          unsigned ignored);

/* Sets `own_slot`, for cubic pieces that belong to no curve. They join the stroke in hand. */
void kwi_planner_start_style(kwi_curve_planner *planner, double width, kw_color color);

/* Adds the dashes of the one curve in hand, which has this index in its part. */
void kwi_planner_dash(kwi_curve_planner *planner, size_t curve);

/* Adds the tessellation's contours that have this colour, to the stroke in hand. */
void kwi_planner_add_contours(kwi_curve_planner *planner, kw_color color);

#endif
