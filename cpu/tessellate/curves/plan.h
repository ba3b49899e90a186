/* What one frame draws of a curve table: ranges of entries, and the pieces cut for this view. */
#ifndef KNOTWORK_TESSELLATE_CURVES_PLAN_H
#define KNOTWORK_TESSELLATE_CURVES_PLAN_H

#include "cpu/scene/frame.h"
#include "cpu/tessellate/curves/entries.h"
#include "cpu/tessellate/relative_projection.h"

/* What the program for a draw must be able to do. */
enum {
    KWI_CURVE_ANY_DEGREE = 1,
    KWI_CURVE_COLORS = 2,
    KWI_CURVE_OCCLUSION = 4,
    /* One pass keeps the stroke's greatest coverage, and then the whole image is coloured from
     * that.
     */
    KWI_CURVE_COVERAGE = 8
};

typedef struct kwi_curve_draw {
    uint32_t first, count;
    size_t vertices; /* at most */
    uint32_t
        epoch; /* what the passes keep is cleared when this changes; for coverage, the stroke */
    uint8_t features;
    bool of_pieces;
    bool listed; /* `first` and `count` are among the plan's indexes, which name the entries */
} kwi_curve_draw;

/* The pieces' records and entries go after the table's, and are numbered so. */
typedef struct kwi_curve_plan {
    KWI_ARRAY(kwi_curve_draw) draws;
    KWI_ARRAY(uint32_t) indexes;
    kwi_segments pieces;
    kwi_texels piece_texels;
    KWI_ARRAY(kwi_curve_entry) piece_entries;
    KWI_ARRAY(uint32_t) entry_pieces;  /* the piece of each of those entries */
    KWI_ARRAY(kwi_curve_draw) waiting; /* segments or pieces of the stroke being planned */
    size_t segments_drawn, segments_split;
} kwi_curve_plan;

/* Finds the anchor of a segment that is in view, to centre the projection on. False if there is
 * none. */
bool kwi_curve_focus(const kwi_curve_table *table, const kwi_frame *frame,
                     const kwi_relative_projection *relative, double focus[3]);

kw_status kwi_curve_plan_make(kwi_curve_plan *plan, const kwi_curve_table *table,
                              const kw_scene *scene, const kwi_frame *frame,
                              const kwi_relative_projection *relative, kwi_plan_limits limits,
                              kw_error *error);

void kwi_curve_plan_free(kwi_curve_plan *plan);

/* The segment or piece that an entry of the plan's draws stands for. */
const kwi_segment *kwi_plan_entry_segment(const kwi_curve_plan *plan, const kwi_curve_table *table,
                                          size_t entry);

#endif
