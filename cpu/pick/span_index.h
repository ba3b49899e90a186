/* A scene's curve spans, or its surfaces' patches, in a tree of boxes. Splines that have changed
 * since the tree was built have a second tree, until there are enough of them to pay for a new
 * first one. */
#ifndef KNOTWORK_PICK_SPAN_INDEX_H
#define KNOTWORK_PICK_SPAN_INDEX_H

#include "cpu/base/box_tree.h"
#include "cpu/scene/projection.h"
#include "cpu/scene/scene.h"

typedef struct kwi_indexed_span {
    uint32_t owner, span;
} kwi_indexed_span;

/* A spline as the tree knows it. */
typedef struct kwi_span_owner {
    uint64_t stamp;
    size_t spline; /* its place in the scene now, or SIZE_MAX if it has changed or gone */
} kwi_span_owner;

typedef struct kwi_span_tree {
    kwi_box_tree boxes;
    KWI_ARRAY(kwi_indexed_span) spans;
    KWI_ARRAY(kwi_span_owner) owners;
} kwi_span_tree;

/* Starts zeroed but for the kind. */
typedef struct kwi_span_index {
    kw_spline_kind kind;
    kwi_span_tree settled, changed;
    uint64_t built, followed; /* the scene's revisions */
} kwi_span_index;

kw_status kwi_span_index_follow(kwi_span_index *index, const kw_scene *scene, kw_error *error);

/* A surface's pair of spans (i, j) is numbered as its control point (i, j) is. */
typedef void kwi_span_fn(void *user, size_t spline, size_t span);

/* Visits at least the spans that reach into the frustum, which is in world coordinates. */
void kwi_span_index_search(const kwi_span_index *index, const kwi_frustum *frustum,
                           kwi_span_fn *visit, void *user);

void kwi_span_index_free(kwi_span_index *index);

#endif
