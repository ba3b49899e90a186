/* Marks on a cull tree: the segments that the table's index finds near one view. They bring its
 * finds back into drawing order with no sort. */
#ifndef KNOTWORK_TESSELLATE_CURVES_MARKS_H
#define KNOTWORK_TESSELLATE_CURVES_MARKS_H

#include "cpu/tessellate/curves/table.h"

/* A bit for each member of a node. */
typedef struct kwi_node_marks {
    uint32_t nearby; /* it may be in view */
    uint32_t inside; /* of a leaf: it is wholly in view */
} kwi_node_marks;

/* Starts zeroed. A node's marks hold only if it is the root or its parent has it as nearby, so
 * nothing is cleared between views. */
typedef struct kwi_cull_marks {
    KWI_ARRAY(kwi_node_marks) levels[KWI_CULL_LEVELS];
} kwi_cull_marks;

/* The table has segments. `reads_leaves` tells what the walk is likely to need. False if memory
 * runs out. */
bool kwi_cull_marks_find(kwi_cull_marks *marks, const kwi_curve_table *table,
                         const kwi_frustum *frustum, bool reads_leaves);

void kwi_cull_marks_free(kwi_cull_marks *marks);

/* Of `count` members in a row, from 1 to all, among those of their node. */
static inline uint32_t kwi_member_bits(size_t first, size_t count) {
    return UINT32_MAX >> (KWI_CULL_FAN_OUT - count) << first % KWI_CULL_FAN_OUT;
}

#endif
