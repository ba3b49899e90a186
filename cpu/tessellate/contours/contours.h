/* Contours: the curves on surfaces that depend on the view. An outline is where a surface turns
 * away from the eye, and a cut is where a section's plane meets it.
 *
 * Each is the zero set of a polynomial on a patch. It is followed in double, by cubics that are
 * close to it wherever it is in view. The curve plan draws those as pieces, and the cuts through a
 * solid bound its cap (caps.h). */
#ifndef KNOTWORK_TESSELLATE_CONTOURS_CONTOURS_H
#define KNOTWORK_TESSELLATE_CONTOURS_CONTOURS_H

#include "cpu/tessellate/contours/tracings.h"

/* Of the curves' tolerance: how far a cubic may be from its contour where that is tested. Between
 * those places it is within half, so a drawn contour is within 1.5 times the tolerance. */
#define KWI_CONTOUR_FIT_SHARE (1.0 / 3)

/* Contours in a row, for one instance. Instances of a part that are seen alike share outlines. */
typedef struct kwi_contour_run {
    uint32_t instance;
    kwi_index_range contours; /* until they are traced, their tracings */
    int section;
    double width; /* of their stroke, before the pixel ratio. 0 if they only bound caps */
} kwi_contour_run;

/* Starts zeroed, and serves for any number of frames. */
typedef struct kwi_contours {
    kwi_contour_cubics list; /* in record space, with each surface's index in its part */
    KWI_ARRAY(kwi_contour_run) runs;
    kwi_tracings tracings;
} kwi_contours;

struct kwi_tessellation;

/* Replaces the tessellation's contours with those of its instances. False if memory runs out. */
bool kwi_contours_find(struct kwi_tessellation *tessellation, const kwi_frame *frame);

/* The stroke's colour. It is clear for a cut through a clear face, which only bounds a cap. */
kw_color kwi_contour_color(const kwi_instance *instance, const kwi_contour_cubic *contour);

void kwi_contours_free(kwi_contours *contours);

#endif
