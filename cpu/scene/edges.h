/* How the edges of surfaces look: those that guides add, outlines, and the edges of cuts. */
#ifndef KNOTWORK_SCENE_EDGES_H
#define KNOTWORK_SCENE_EDGES_H

#include "cpu/base/affine.h"
#include "cpu/base/array.h"
#include "cpu/scene/frame.h"

#define KWI_DARK_EDGE ((kw_color){44, 50, 62, 255})
#define KWI_LIGHT_EDGE ((kw_color){168, 174, 184, 255})

/* Light only on a dark face. The luminance is that of Rec. 709. */
static inline kw_color kwi_edge_color(kw_color face) {
    return 0.2126 * face.r + 0.7152 * face.g + 0.0722 * face.b < 56 &&
                   kwi_max(face.r, kwi_max(face.g, face.b)) < 128
               ? KWI_LIGHT_EDGE
               : KWI_DARK_EDGE;
}

/* How far apart a part's edges typically are: the side that each face would have, were they squares
 * that tile one as large as the part. The distance is 0 if it is not known. */
typedef struct kwi_edge_spacing {
    double distance, center[3];
} kwi_edge_spacing;

kwi_edge_spacing kwi_edge_spacing_of(const kw_scene *part);

/* From 0 to 1: what the width of a placed part's edges is multiplied by. They thin out where they
 * are so close in the image that they would cover the faces, and under a ghosted object. */
double kwi_edge_scale(const kwi_edge_spacing *spacing, const kwi_affine *map, uint8_t transparency,
                      const kwi_frame *frame);

/* Whether they are far enough apart for outlines by default. */
bool kwi_edges_are_sparse(const kwi_edge_spacing *spacing, const kwi_affine *map,
                          const kwi_frame *frame);

/* It goes by the whole scene, because a ball or a ring has no edges of its own. */
bool kwi_frame_outlines(const kwi_frame *frame, const kw_scene *scene);
bool kwi_part_is_outlined(const kw_scene *part, const kwi_edge_spacing *spacing,
                          const kwi_affine *map, const kwi_frame *frame);

/* A contour is an outline, or the cut of a surface by the section of some number. */
#define KWI_OUTLINE (-1)

/* A stretch of a contour. */
typedef struct kwi_contour_cubic {
    double points[4][3]; /* its Bezier points */
    double at[3][2];     /* u and v at its start, near its middle, and at its end */
    uint32_t surface;
    int section; /* or KWI_OUTLINE */
} kwi_contour_cubic;
typedef KWI_ARRAY(kwi_contour_cubic) kwi_contour_cubics;

#endif
