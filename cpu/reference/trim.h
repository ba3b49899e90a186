/* Point classification against trim loops, by the even-odd rule, for a stream of facets.
 * Neighbouring facets are gathered, and the loops are followed by de Boor's algorithm as finely as
 * those facets need. */
#ifndef KNOTWORK_REFERENCE_TRIM_H
#define KNOTWORK_REFERENCE_TRIM_H

#include "cpu/reference/facet.h"
#include "cpu/scene/scene.h"

typedef enum kwi_trim_class {
    KWI_TRIMMED,
    KWI_NEAR_LOOP, /* a correct drawing may keep it or not */
    KWI_KEPT
} kwi_trim_class;

/* A straight piece of a loop, in the window's units. */
typedef struct kwi_trim_chord {
    double ends[2][2];
} kwi_trim_chord;

/* Set the first four fields, and leave the rest zero. */
typedef struct kwi_trim_classifier {
    const kw_scene *scene;
    double tolerance; /* a point within so many pixels of a loop is KWI_NEAR_LOOP */
    void (*on_facet)(void *user, const kwi_facet_setup *setup);
    void *user;

    kwi_facets queue; /* of one surface, not yet handed on */
    /* A window on the parameters, in which a unit is at most a pixel. */
    kwi_region window;
    double scales[2]; /* the window's units in a unit of u, and of v */
    KWI_ARRAY(kwi_trim_chord) chords;
    KWI_ARRAY(size_t) row_ends, listed; /* the chords that meet each row of the window */
    double rows_a_unit;
    bool out_of_memory;
} kwi_trim_classifier;

/* Hands the facet to `on_facet`, now or later, in the order given. It fits a sampler's
 * callback. */
void kwi_trim_classifier_add(void *given, const kwi_facet *facet);
void kwi_trim_classifier_flush(kwi_trim_classifier *classifier);

/* Flushes and frees. False if memory ran out. */
bool kwi_trim_classifier_finish(kwi_trim_classifier *classifier);

/* These are for `on_facet` to call. */
static inline bool kwi_trim_classifier_keeps_all(const kwi_trim_classifier *classifier) {
    return classifier->queue.count == 0;
}
kwi_trim_class kwi_trim_classify(const kwi_trim_classifier *classifier,
                                 const kwi_facet_setup *setup, const kwi_facet_point *point);

#endif
