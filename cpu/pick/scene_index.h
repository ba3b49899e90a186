/* A scene index: a hierarchy of boxes in two levels, as ray tracers use. The top one is over the
 * placements. Under it each part has its span indexes, once, in its own coordinates. */
#ifndef KNOTWORK_PICK_SCENE_INDEX_H
#define KNOTWORK_PICK_SCENE_INDEX_H

#include "cpu/pick/span_index.h"
#include "cpu/scene/placements.h"
#include "cpu/scene/projection.h"

typedef struct kwi_part_index {
    kwi_span_index kinds[2]; /* by kw_spline_kind */
} kwi_part_index;

/* A span of a curve, or a patch of a surface, at one placement. */
typedef struct kwi_placed_span {
    const kwi_placement *placement;
    size_t spline, span; /* in its part; the span as in kwi_indexed_span */
} kwi_placed_span;

/* Starts zeroed. */
typedef struct kwi_scene_index {
    /* If not NULL, searches pass over the splines that this refuses. */
    bool (*admits)(void *user, kw_spline_kind kind, const kwi_placed_span *span);
    void *user;
    kwi_placements placements;
    KWI_ARRAY(kwi_part_index) parts; /* by serial */
    /* Room for searches, by kind: one for surfaces may run inside one for curves. */
    kwi_indexes found_placements[2], found_spans[2];
    bool out_of_memory; /* a search was cut short since the scene was last followed */
} kwi_scene_index;

kw_status kwi_scene_index_follow(kwi_scene_index *index, const kw_scene *scene, kw_error *error);

/* Visits at least the spans that are not hidden and come within `margin` pixels of the projection's
 * image. Each comes with the projection for its part's coordinates. */
typedef void kwi_placed_span_fn(void *user, const kwi_placed_span *span,
                                const kwi_projection *projection);
void kwi_scene_index_search(kwi_scene_index *index, kw_spline_kind kind,
                            const kwi_projection *projection, double margin,
                            kwi_placed_span_fn *visit, void *user);

void kwi_scene_index_free(kwi_scene_index *index);

#endif
