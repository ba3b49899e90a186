/* A bounding volume hierarchy whose boxes can change, each at a logarithmic cost. A change refits
 * the boxes above it. The tree is built anew once there have been enough changes to pay for that,
 * and with spare places, which new items take. */
#ifndef KNOTWORK_BASE_BOX_INDEX_H
#define KNOTWORK_BASE_BOX_INDEX_H

#include "cpu/base/box_tree.h"

typedef KWI_ARRAY(uint32_t) kwi_indexes;

/* Starts zeroed. Items are numbered from 0, and an empty box stands for one that is absent. */
typedef struct kwi_box_index {
    KWI_ARRAY(kwi_box) boxes;
    kwi_indexes places; /* of each item in the tree's order */
    kwi_box_tree tree;
    size_t changes; /* since the tree was built */
    bool stale;     /* the tree is due to be built, and no longer kept up */
} kwi_box_index;

/* These are false if memory runs out. Settle after a batch of changes, before any search. */
bool kwi_box_index_set(kwi_box_index *index, size_t item, const kwi_box *box);
bool kwi_box_index_settle(kwi_box_index *index);

/* The box around all the items. */
kwi_box kwi_box_index_bounds(const kwi_box_index *index);

/* Replaces `found` with the items whose boxes may meet the frustum, in rising order. */
bool kwi_box_index_search(const kwi_box_index *index, const kwi_frustum *frustum,
                          kwi_indexes *found);

/* The first of those items, or SIZE_MAX if there is none. It needs no memory. */
size_t kwi_box_index_first(const kwi_box_index *index, const kwi_frustum *frustum);

void kwi_box_index_free(kwi_box_index *index);

#endif
