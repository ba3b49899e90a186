/* A scene index: a hierarchy of boxes in two levels, as ray tracers use. The top one is over the
 * placements. Under it each part has its span indexes, once, in its own coordinates. */
#ifndef KNOTWORK_PICK_SCENE_INDEX_H
#define KNOTWORK_PICK_SCENE_INDEX_H

#include "cpu/pick/span_index.h"
#include "cpu/scene/placements.h"
#include "cpu/scene/projection.h"
#include "cpu/scene/solids.h"

typedef struct kwi_part_index {
    kwi_span_index kinds[2];         /* of curves and of surfaces, by kw_spline_kind */
    kwi_box_index fills;             /* a box for each */
    KWI_ARRAY(uint64_t) fill_stamps; /* of the fills that those were made for */
    uint64_t fill_revision;
    kwi_solid_faces solids; /* brought up to date only when a ray looks for caps */
} kwi_part_index;

/* A span of a curve, a patch of a surface or a whole fill, at one placement. */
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
    /* Room for searches, by kind: one may run inside one of another kind. */
    kwi_indexes found_placements[KWI_KINDS], found_spans[KWI_KINDS];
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
