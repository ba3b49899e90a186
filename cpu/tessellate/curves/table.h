/* A curve table: the curves of one part as Bezier segments, with their styles and a tree of boxes.
 * It follows the part's edits at a cost that goes with what they change.
 *
 * Each curve has a slot, and a slot's segments lie in a row. Slots do not move when curves are
 * inserted or removed: a new or resized curve takes a new slot at the end, and the list of blocks
 * gives the drawing order. That is a text editor's piece table (Crowley, "Data structures for text
 * sequences", 1998). Slots are put back in order when the blocks or the dead slots grow many. */
#ifndef KNOTWORK_TESSELLATE_CURVES_TABLE_H
#define KNOTWORK_TESSELLATE_CURVES_TABLE_H

#include "cpu/tessellate/curves/clusters.h"
#include "cpu/tessellate/curves/segment.h"

typedef struct kwi_curve_slot {
    uint64_t stamp; /* the curve's, when its records were written */
    uint32_t first; /* segment; the next slot's ends the row */
    /* Slots in a row that were one stroke when they were made have one label. Inside a block, the
     * stroke's number rises exactly as the label does. */
    uint32_t label;
    float width;
    kw_color color;
    uint8_t degree, record_size; /* as stored; the second in texels */
    bool has_color : 1;          /* or else it takes the frame's stroke colour */
    bool colored : 1;            /* its control points have colours */
    bool is_guide : 1, is_dead : 1;
} kwi_curve_slot;

/* Curves that are neighbours both in the part and in the slots. */
typedef struct kwi_curve_block {
    uint32_t slot, count;
    uint32_t curve, stroke; /* the numbers of its first, in the part */
    bool is_stale;          /* only during an update: its curves may have changed, or be new */
} kwi_curve_block;

/* A leaf of the tree has KWI_CULL_FAN_OUT segments in a row, and any other node as many nodes. */
enum {
    KWI_CULL_FAN_OUT_BITS = 5,
    KWI_CULL_FAN_OUT = 1 << KWI_CULL_FAN_OUT_BITS,
    KWI_CULL_LEVELS = 7 /* enough for 2^32 segments */
};

/* Bounds on the live segments under a node, in the records' coordinates. */
typedef struct kwi_cull_node {
    kwi_box box;
    float most_unit_steps, total_unit_steps, most_radius;
    float widest;        /* in pixels, before the pixel ratio */
    uint32_t unindexed;  /* a bit for each member that has segments newer than the table's index */
    uint8_t most_degree; /* as stored */
    bool colored;
} kwi_cull_node;

typedef KWI_ARRAY(kwi_segment) kwi_segments;
typedef KWI_ARRAY(kwi_curve_slot) kwi_curve_slots;
typedef KWI_ARRAY(kwi_curve_block) kwi_curve_blocks;
typedef KWI_ARRAY(kwi_cull_node) kwi_cull_nodes;

/* Starts zeroed. */
typedef struct kwi_curve_table {
    kwi_segments segments;
    kwi_curve_slots slots;                  /* and one more, to end the last */
    KWI_ARRAY(uint32_t) labels;             /* the first segment of each, and the end of the last */
    kwi_curve_blocks blocks;                /* in drawing order */
    kwi_cull_nodes levels[KWI_CULL_LEVELS]; /* leaves first; the last in use has only the root */
    int level_count;
    kwi_cluster_index index; /* a small table has none */
    size_t unindexed_leaves;
    size_t live_segments, live_texels, guide_count, stroke_count;
    uint64_t revision; /* of the part's journal, or 0 if the table is empty */

    /* For a renderer that copies each segment's style and record number: its copy is good for the
     * segments before `copied`, except for `restyled`. It resets both when it catches up. */
    size_t copied;
    KWI_ARRAY(kwi_index_range) restyled;
} kwi_curve_table;

/* Brings the table up to date, and rewrites only the records that differ. `space` and `store` must
 * stay the same until the table is freed. After a failure the table is empty. */
kw_status kwi_curve_table_update(kwi_curve_table *table, const kw_scene *part,
                                 const kwi_record_space *space, kwi_record_store *store,
                                 kw_error *error);

void kwi_curve_table_free(kwi_curve_table *table);

/* The part's number for the curve in a live slot. */
size_t kwi_curve_of_slot(const kwi_curve_table *table, size_t slot);

const kwi_curve_block *kwi_block_of_curve(const kwi_curve_table *table, size_t curve);

/* The node over all the segments. Its box is empty if there are none. */
const kwi_cull_node *kwi_cull_tree_root(const kwi_curve_table *table);

/* Finds the anchor of a segment that may be in the frustum, to centre a projection on. */
bool kwi_curve_table_focus(const kwi_curve_table *table, const kwi_record_store *store,
                           const kwi_frustum *frustum, double focus[3]);

/* The segments under a node, dead ones too. */
static inline kwi_index_range kwi_cull_node_segments(const kwi_curve_table *table, int level,
                                                     size_t index) {
    const int bits = KWI_CULL_FAN_OUT_BITS * (level + 1);
    return (kwi_index_range){index << bits,
                             kwi_min_size((index + 1) << bits, table->segments.count)};
}

static inline const kwi_curve_slot *kwi_slot_of(const kwi_curve_table *table, size_t segment) {
    return &table->slots.items[table->segments.items[segment].slot];
}

static inline kwi_index_range kwi_slot_segments(const kwi_curve_table *table, size_t slot,
                                                size_t count) {
    return (kwi_index_range){table->slots.items[slot].first,
                             table->slots.items[slot + count].first};
}

#endif
