/* What a renderer keeps of a scene: the Bezier tables of each part that is placed, their records in
 * one store for curves and one for surfaces, and the instances of the frame in hand.
 *
 * A frame is: follow, find the instances, plan the surfaces (which settles the zero of depth), plan
 * the curves, and write the instances' records. */
#ifndef KNOTWORK_TESSELLATE_TESSELLATION_H
#define KNOTWORK_TESSELLATE_TESSELLATION_H

#include "cpu/tessellate/contours/contours.h"
#include "cpu/tessellate/part_tables.h"

/* Starts zeroed but for the scene and the pool. */
typedef struct kwi_tessellation {
    const kw_scene *scene;
    kwi_pool *pool; /* the renderer's, or NULL */
    kwi_placements placements;
    KWI_ARRAY(kwi_part_tables *) parts; /* by serial; NULL for one that is not placed */
    kwi_record_store stores[2];         /* by kw_spline_kind */
    size_t live_texels;                 /* of those; the rest are of splines that have gone */
    size_t segment_count, patch_count;  /* each part's, once */
    double widest_curve;

    /* Of the frame in hand. */
    double widest;                     /* no stroke is wider */
    kwi_sections sections;             /* in the scene's coordinates */
    kwi_contours contours;             /* once the surfaces are planned */
    kwi_projection projection;         /* with the W and the depth that all instances share */
    KWI_ARRAY(kwi_instance) instances; /* in drawing order */
    kwi_texels instance_records;
    kwi_indexes in_view; /* working memory */
} kwi_tessellation;

/* Catches up with the scene's edits. After a failure it is empty. */
kw_status kwi_tessellation_follow(kwi_tessellation *tessellation, kw_error *error);

kw_status kwi_tessellation_find_instances(kwi_tessellation *tessellation, const kwi_frame *frame,
                                          kw_error *error);

/* In an instance's record space. There are none unless it is cut. */
kwi_sections kwi_instance_sections(const kwi_tessellation *tessellation,
                                   const kwi_instance *instance);

/* For the homogeneous pixels of its projection, once the surfaces have been planned. */
kwi_sections kwi_image_sections(const kwi_tessellation *tessellation);

/* The width of outlines and cut edges, or 0 if the frame has neither. */
static inline double kwi_contour_width(const kwi_tessellation *tessellation,
                                       const kwi_frame *frame) {
    return kwi_frame_outlines(frame, tessellation->scene) ||
                   (frame->cut_edges && tessellation->scene->section_count)
               ? frame->edge_width
               : 0;
}

/* Measures every instance's depth from `origin`. Not for perspective. */
void kwi_tessellation_move_depth(kwi_tessellation *tessellation, double origin);

kw_status kwi_tessellation_write_instances(kwi_tessellation *tessellation, const kwi_frame *frame,
                                           kw_error *error);

/* Leaves it as it started. */
void kwi_tessellation_free(kwi_tessellation *tessellation);

#endif
