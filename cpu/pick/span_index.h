/* A span index: a bounding volume hierarchy over the knot spans of one part's curves, or over the
 * patches of its surfaces. It follows the part's journal, so an edit costs as much as the spans
 * that it changes. */
#ifndef KNOTWORK_PICK_SPAN_INDEX_H
#define KNOTWORK_PICK_SPAN_INDEX_H

#include "cpu/base/box_index.h"
#include "cpu/scene/scene.h"

/* What one box is around. A surface's pair of spans (i, j) is numbered as its control point is. */
typedef struct kwi_indexed_span {
    uint32_t spline; /* among the index's `splines` */
    uint32_t span;
} kwi_indexed_span;

/* A spline, under a number that inserting or removing others does not change. */
typedef struct kwi_indexed_spline {
    uint32_t index;        /* in the part, or KWI_SPLINE_REMOVED */
    uint32_t first, count; /* its spans, in rising order */
    bool stale;            /* its spans are yet to be indexed anew */
} kwi_indexed_spline;

#define KWI_SPLINE_REMOVED UINT32_MAX

/* Starts zeroed but for the kind. */
typedef struct kwi_span_index {
    kw_spline_kind kind;
    kwi_box_index boxes;
    KWI_ARRAY(kwi_indexed_span) spans; /* one for each box */
    KWI_ARRAY(kwi_indexed_spline) splines;
    kwi_indexes order; /* the numbers of the part's splines, by their index there */
    size_t unused;     /* spans and splines that edits have left behind */
    uint64_t revision; /* of the journal */
} kwi_span_index;

/* False if memory runs out, and then the index is empty. */
bool kwi_span_index_follow(kwi_span_index *index, const kw_scene *part);

/* The index in the part of the spline that an item of `boxes` belongs to. */
static inline size_t kwi_span_index_spline(const kwi_span_index *index, size_t item) {
    return index->splines.items[index->spans.items[item].spline].index;
}

/* The pair of spans that has this number, and its part of the surface's range. */
kwi_region kwi_indexed_patch(const kwi_surface_item *item, size_t span, size_t spans[2]);

void kwi_span_index_free(kwi_span_index *index);

#endif
