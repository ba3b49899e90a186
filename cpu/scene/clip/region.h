/* A clip region: the points whose x and y lie inside a polygon, or outside it. Its border belongs
 * to it either way, so that a frame drawn along the polygon is kept. */
#ifndef KNOTWORK_SCENE_CLIP_REGION_H
#define KNOTWORK_SCENE_CLIP_REGION_H

#include "cpu/base/frustum.h"
#include "cpu/scene/scene.h"

typedef struct kwi_clip_region {
    const double (*corners)[2];
    size_t count;
    bool inverted;
    double rounding; /* a point this near the border is on it */
} kwi_clip_region;

/* The part of a curve between two crossings of the border, or gaps. */
typedef struct kwi_clip_stretch {
    double range[2];
    bool kept;
} kwi_clip_stretch;
typedef KWI_ARRAY(kwi_clip_stretch) kwi_clip_stretches;

kw_status kwi_clip_region_read(const kw_clip *clip, kwi_clip_region *region, kw_error *error);

/* The place of the border that is nearest to a point: corner i is at i, and the next at i + 1. */
double kwi_clip_border_place(const kwi_clip_region *region, const double point[2],
                             double *distance);

kwi_visibility kwi_clip_test_box(const kwi_clip_region *region, const kwi_box *box);

/* Replaces `stretches` with those of the range, in order. False if memory runs out. */
bool kwi_clip_curve(const kwi_clip_region *region, const kw_curve *curve, const double range[2],
                    kwi_clip_stretches *stretches);

/* As kw_curve_extract, at a cost that goes by the part and not by the curve. */
kw_status kwi_clip_extract(const kw_curve *curve, const double range[2], kw_curve **part,
                           kw_error *error);

/* Appends what the region keeps of a fill, to be drawn after all that `target` has so far. */
kw_status kwi_clip_fill(const kwi_clip_region *region, const kwi_fill_item *item, kw_scene *target,
                        kw_error *error);

#endif
