/* An index of a table's segments by place. The cull tree is in the file's order, and neighbours in
 * a file may lie anywhere, so its boxes alone would send a close view through most of a drawing.
 *
 * A cluster is segments in a row of one leaf that lie together. Clusters are sorted along a Z-order
 * curve and packed into an R-tree (Kamel and Faloutsos, "On packing R-trees", 1993). The index does
 * not follow edits: the cull tree knows which leaves are newer, and has it built again in time. */
#ifndef KNOTWORK_TESSELLATE_CURVES_CLUSTERS_H
#define KNOTWORK_TESSELLATE_CURVES_CLUSTERS_H

#include "cpu/base/frustum.h"
#include "cpu/tessellate/record_store.h"

/* Rounded outward. */
typedef struct kwi_float_box {
    float low[3], high[3];
} kwi_float_box;

typedef struct kwi_cluster {
    kwi_float_box box;
    uint32_t first, end; /* segments */
} kwi_cluster;

enum {
    KWI_CLUSTER_FAN_OUT_BITS = 3,
    KWI_CLUSTER_LEVELS = 11 /* enough for 2^32 clusters */
};

/* Starts zeroed. */
typedef struct kwi_cluster_index {
    KWI_ARRAY(kwi_cluster) clusters;
    KWI_ARRAY(kwi_float_box) levels[KWI_CLUSTER_LEVELS]; /* from the lowest to the root's */
    int level_count;
} kwi_cluster_index;

/* Add segments in rising order to an empty index, and then build it. A segment with `starts_row`
 * joins no earlier one. These are false if memory runs out. */
bool kwi_clusters_add(kwi_cluster_index *index, uint32_t segment, const kwi_texel *ball,
                      bool starts_row);
bool kwi_clusters_build(kwi_cluster_index *index);

/* Returns false to end the search. */
typedef bool kwi_cluster_fn(void *user, kwi_index_range segments, bool inside);

/* Visits each cluster that may meet the frustum, in no order. False if a visit ended it. */
bool kwi_clusters_search(const kwi_cluster_index *index, const kwi_frustum *frustum,
                         kwi_cluster_fn *visit, void *user);

void kwi_clusters_free(kwi_cluster_index *index);

#endif
