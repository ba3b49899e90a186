/* The caps of sections, sample by sample, with no curve of intersection.
 *
 * The line of sight meets a section's plane inside a solid if the solid's last face before the
 * plane turns toward the eye, and its first face behind the plane turns away. Those are two votes.
 * A line that slips through a crack between facets votes wrongly, so the samples around it have a
 * say. */
#ifndef KNOTWORK_REFERENCE_CAPS_H
#define KNOTWORK_REFERENCE_CAPS_H

#include "cpu/reference/canvas.h"
#include "cpu/reference/shading.h"

typedef struct kwi_cap_sample {
    int x, y, sample;
    double depths[2]; /* the least and the most. In a picture they are equal */
    double slope;     /* how much the depth changes over a pixel */
    kwi_color_range color;
    bool is_sure; /* every correct drawing has it */
} kwi_cap_sample;

typedef void kwi_cap_sample_fn(void *user, const kwi_cap_sample *cap);

/* Visits the samples of some rows that have a cap, or with a tolerance that may have one. False if
 * memory runs out. */
bool kwi_reference_caps(const kwi_canvas *canvas, kwi_area area, kwi_cap_sample_fn *visit,
                        void *user);

#endif
