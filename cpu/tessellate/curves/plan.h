/* A curve plan: what one frame draws of the curves, and in which order, for any renderer.
 *
 * It is a list of runs. A run is segments in a row of one instance's table, or pieces that were cut
 * for this view, all of one stroke. A renderer blends each pixel of a stroke once, at the greatest
 * coverage that any of its chords gives, and later strokes over earlier ones. What is surely out of
 * view is left out. Each segment is within its share of rounding, and needs no more steps than the
 * limit; the renderer picks the steps from the bound of segment.h. Dashes and hatch lines are
 * pieces. A run of fills has shapes (fills/shapes.h), and is a stroke by itself. */
#ifndef KNOTWORK_TESSELLATE_CURVES_PLAN_H
#define KNOTWORK_TESSELLATE_CURVES_PLAN_H

#include "cpu/scene/facing/facing.h"
#include "cpu/tessellate/curves/arc_lengths.h"
#include "cpu/tessellate/curves/marks.h"
#include "cpu/tessellate/curves/sequence.h"
#include "cpu/tessellate/fills/shapes.h"
#include "cpu/tessellate/fills/view_outline.h"

typedef struct kwi_curve_run {
    uint32_t instance;     /* among the tessellation's */
    uint32_t first, count; /* among its table's segments, which have one label; or the pieces */
    /* Never falls along the list. Curves of one stroke have one colour, unless it is a single curve
     * whose points have colours. Their widths may differ. */
    uint32_t stroke;
    uint32_t vertices;   /* at most; within the limit for a draw, unless it is a single segment */
    uint8_t most_degree; /* as stored */
    bool colored;        /* the colours of control points may be needed */
    bool recolored;      /* the instance's colour replaces that of the slots and of the points */
    bool of_pieces;
    bool
        has_own_style; /* its pieces are of no curve, and their slots are among the plan's styles */
    bool of_fills;     /* it counts shapes. Its vertices are then only a measure of the work */
} kwi_curve_run;

/* Starts zeroed. */
typedef struct kwi_curve_plan {
    KWI_ARRAY(kwi_curve_run) runs;
    /* A piece has the slot and the span of its segment. Its record is in homogeneous pixels, and is
     * numbered as if `piece_texels` followed the store of the curves. */
    kwi_segments pieces;
    kwi_texels piece_texels;
    kwi_curve_slots styles;
    kwi_fill_shapes shapes;
    size_t segments_drawn, segments_split;

    /* Kept from frame to frame. */
    kwi_facing facing;
    kwi_stretches stretches;
    kwi_cull_marks marks;
    kwi_sequence sequence;
    kwi_arc_lengths arc_lengths;
    kwi_view_outline view_outline;
    kwi_indexes instances; /* of each placement, plus one; 0 if it is out of view */
} kwi_curve_plan;

/* A curve that is further outside the image covers none of it. The half pixel is to spare. */
static inline double kwi_curve_margin(double widest, const kwi_frame *frame) {
    return kwi_stroke_radius(widest * frame->pixel_ratio) + 0.5;
}

/* What a segment's sag in depth counts for, beside its sag in the image. */
static inline double kwi_depth_sag_share(const kwi_tessellation *tessellation,
                                         const kwi_frame *frame) {
    return tessellation->patch_count
               ? kwi_chord_budget(frame->curve_tolerance) / kwi_curve_depth_tolerance(frame)
               : 0;
}

/* The tessellation has the frame's instances, and the zero of depth is settled. */
kw_status kwi_curve_plan_make(kwi_curve_plan *plan, const kwi_tessellation *tessellation,
                              const kwi_frame *frame, kwi_plan_limits limits, kw_error *error);

void kwi_curve_plan_free(kwi_curve_plan *plan);

static inline const kwi_curve_table *kwi_run_table(const kwi_tessellation *tessellation,
                                                   const kwi_curve_run *run) {
    return &tessellation->instances.items[run->instance].tables->curves;
}

/* What the slots of the run's segments count in. */
static inline const kwi_curve_slot *kwi_run_slots(const kwi_curve_plan *plan,
                                                  const kwi_tessellation *tessellation,
                                                  const kwi_curve_run *run) {
    return (run->has_own_style ? &plan->styles : &kwi_run_table(tessellation, run)->slots)->items;
}

/* The run's segments or pieces. */
static inline const kwi_segment *kwi_run_segments(const kwi_curve_plan *plan,
                                                  const kwi_tessellation *tessellation,
                                                  const kwi_curve_run *run) {
    return (run->of_pieces ? &plan->pieces : &kwi_run_table(tessellation, run)->segments)->items +
           run->first;
}

/* The colour of the run's stroke. False if it comes from the control points instead. */
bool kwi_run_color(const kwi_curve_plan *plan, const kwi_tessellation *tessellation,
                   const kwi_frame *frame, const kwi_curve_run *run, kw_color *color);

#endif
