/* A scene's curves as Bezier segments in drawing order, with their records for the GPU. */
#ifndef KNOTWORK_TESSELLATE_CURVES_TABLE_H
#define KNOTWORK_TESSELLATE_CURVES_TABLE_H

#include "cpu/tessellate/curves/segment.h"

/* What the table remembers of a curve. */
typedef struct kwi_curve_slot {
    uint64_t stamp;
    uint32_t first; /* segment */
    uint32_t stroke;
    float width;
    kw_color color;
    uint8_t degree, record_size;
    bool has_color, colored;
} kwi_curve_slot;

/* KWI_CULL_FAN_OUT segments in a row make a leaf, and as many leaves a branch. */
enum {
    KWI_CULL_FAN_OUT = 32
};
typedef struct kwi_cull_node {
    double low[3], high[3];
    float most_unit_steps, total_unit_steps, most_radius;
    uint8_t most_degree;
    bool colored;
} kwi_cull_node;

typedef KWI_ARRAY(kwi_segment) kwi_segments;
typedef KWI_ARRAY(kwi_curve_slot) kwi_curve_slots;

typedef struct kwi_curve_table {
    kwi_record_store store;
    kwi_segments segments;
    kwi_curve_slots slots;       /* one more than there are curves, to end the last */
    KWI_ARRAY(uint32_t) strokes; /* the first segment of each, and the end of the last */
    KWI_ARRAY(kwi_cull_node) leaves, branches;
    double widest;
    uint64_t revision;  /* of the scene, or 0 if the table is empty */
    bool entries_stale; /* order, style or place of the records changed; the uploader resets it */
} kwi_curve_table;

/* Brings the table up to date, and rewrites only the records that differ. `space` must stay the
 * same until the table is cleared. After a failure the table is empty. */
kw_status kwi_curve_table_update(kwi_curve_table *table, const kw_scene *scene,
                                 const kwi_record_space *space, kw_error *error);

void kwi_curve_table_free(kwi_curve_table *table);

/* Sizes and fits every node. False if memory runs out. */
bool kwi_cull_tree_build(kwi_curve_table *table);

/* Fits the nodes of the segments in the interval. */
void kwi_cull_tree_refit(kwi_curve_table *table, kwi_index_range segments);

#endif
