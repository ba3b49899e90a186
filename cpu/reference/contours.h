/* The reference's own outlines and cuts. A function of the surface is taken at the corners of its
 * facets, and a chord joins its zeros on the two sides where it changes sign. */
#ifndef KNOTWORK_REFERENCE_CONTOURS_H
#define KNOTWORK_REFERENCE_CONTOURS_H

#include "cpu/reference/spans.h"
#include "cpu/reference/visible_scene.h"
#include "cpu/scene/sections.h"

/* One surface's outline, or its cut by one section. */
typedef struct kwi_contour_function {
    const kwi_frame *frame;
    const kwi_sections *sections; /* for the frame's homogeneous pixels */
    const kw_surface *surface;
    int section;               /* or KWI_OUTLINE */
    kwi_projected_spans spans; /* starts zeroed */
} kwi_contour_function;

/* For an outline, the cosine between the normal and the line of sight. For a cut, the distance from
 * the plane in pixels. `point` gets the homogeneous pixels. */
double kwi_contour_value(kwi_contour_function *function, const size_t spans[2], const double at[2],
                         double point[4]);

/* Gets a chord's two ends, in u and v. The trim loops keep all of it. */
typedef void kwi_contour_chord_fn(void *user, const size_t spans[2], const double start[2],
                                  const double end[2]);

/* Covers what is within `margin` pixels of the image. False if memory runs out. */
bool kwi_sample_contour(const kw_scene *flat, size_t surface, kwi_contour_function *function,
                        int margin, kwi_contour_chord_fn *on_chord, void *user);

/* Whether the frame strokes that contour of a surface of the flat scene. */
bool kwi_has_contour(const kwi_visible_scene *visible, const kwi_frame *frame, size_t surface,
                     int section);

/* Gives the visible scene all the frame's contours, as its last curves. */
kw_status kwi_reference_contours(kwi_visible_scene *visible, const kwi_frame *frame,
                                 kw_error *error);

#endif
