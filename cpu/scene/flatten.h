/* Flattening: a scene with no parts that draws the same, for what works on plain lists of splines.
 */
#ifndef KNOTWORK_SCENE_FLATTEN_H
#define KNOTWORK_SCENE_FLATTEN_H

#include "cpu/scene/scene.h"

/* Asked in drawing order about each spline that is not hidden, by its index in the placement's
 * part. Leaving out a curve can join the strokes on both sides of it. */
typedef bool kwi_flatten_filter_fn(void *user, const kw_placement *placement, kw_spline_kind kind,
                                   size_t index);

typedef struct kwi_flattening {
    bool highlights;               /* they become colours; otherwise they are ignored */
    kwi_flatten_filter_fn *filter; /* or NULL for all */
    void *user;
    /* Out, by kind, and to be released even after a failure: the placed number of each flat spline.
     */
    KWI_ARRAY(uint32_t) numbers[KWI_KINDS];
} kwi_flattening;

static inline void kwi_flattening_release(kwi_flattening *flattening) {
    for (int kind = 0; kind < KWI_KINDS; kind++) {
        KWI_RELEASE(flattening->numbers[kind]);
    }
}

kw_status kwi_scene_flatten(const kw_scene *scene, kwi_flattening *flattening, kw_scene **flat,
                            kw_error *error);

#endif
