/* A tree of boxes over any numbered items, to find those in a frustum. */
#ifndef KNOTWORK_BASE_BOX_TREE_H
#define KNOTWORK_BASE_BOX_TREE_H

#include "cpu/base/array.h"
#include "cpu/base/frustum.h"

#include <stdint.h>

/* Starts zeroed. Node i has the children 2i and 2i+1, which halve its part of `order`. */
typedef struct kwi_box_tree {
    size_t count;
    uint32_t *order;
    kwi_box *nodes;
} kwi_box_tree;

/* False if memory runs out, and then the tree is empty. */
bool kwi_box_tree_build(kwi_box_tree *tree, const kwi_box *boxes, size_t count);

/* Fits the nodes above one place of `order` to the boxes as they are now. */
void kwi_box_tree_refit(kwi_box_tree *tree, const kwi_box *boxes, size_t place);

/* Visits every item whose box may be in the frustum, and a few of their neighbours. */
void kwi_box_tree_search(const kwi_box_tree *tree, const kwi_frustum *frustum,
                         void (*visit)(void *user, size_t item), void *user);

void kwi_box_tree_free(kwi_box_tree *tree);

#endif
