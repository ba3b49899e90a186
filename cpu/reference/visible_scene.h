/* A visible scene: the splines that one view may show, as plain lists in the scene's coordinates.
 * Objects are applied to copies of the control points, so the reference shares nothing with the
 * renderers' instancing, and the copies cost only as much as is in view. */
#ifndef KNOTWORK_REFERENCE_VISIBLE_SCENE_H
#define KNOTWORK_REFERENCE_VISIBLE_SCENE_H

#include "cpu/scene/flatten.h"
#include "cpu/scene/frame.h"

typedef struct kwi_visible_scene {
    const kw_scene *source;
    const kw_scene *flat; /* `source` itself if that has no objects, and otherwise `copy` */
    kw_scene *copy;
    kwi_flattening flattening; /* has the placed numbers of the copy's splines */
    /* By kind: each of those numbers above its index, sorted. The copy is in drawing order. */
    uint64_t *by_number[KWI_KINDS];
} kwi_visible_scene;

/* It is to be freed even after a failure. */
kw_status kwi_visible_scene_make(const kw_scene *scene, const kwi_frame *frame,
                                 kwi_visible_scene *visible, kw_error *error);
void kwi_visible_scene_free(kwi_visible_scene *visible);

/* From an index in the flat scene to the spline's placed number in the source. */
size_t kwi_visible_number(const kwi_visible_scene *visible, kw_spline_kind kind, size_t index);

/* The reverse. False if the spline is hidden or out of view, or if there is none. */
bool kwi_visible_index(const kwi_visible_scene *visible, kw_spline_kind kind, size_t number,
                       size_t *index);

#endif
