/* Where both faces at an edge of an opaque solid turn away from the eye, the edge is behind the
 * solid's own material, however thin that is. A depth test cannot tell so under about a pixel. So
 * those stretches of the edges that guides add are not drawn at all. */
#ifndef KNOTWORK_SCENE_FACING_FACING_H
#define KNOTWORK_SCENE_FACING_FACING_H

#include "cpu/scene/facing/edge_normals.h"

/* A curve among a part's guides that may be on an edge. */
typedef struct kwi_guide_edge {
    size_t curve;
    uint64_t stamp; /* the curve's */
    kwi_edge_samples samples;
} kwi_guide_edge;

typedef KWI_ARRAY(kwi_guide_edge) kwi_guide_edges;

/* What is kept of one part's guides, and of the part whose surfaces they were made from. */
typedef struct kwi_guide_notes {
    uint64_t curve_revision, surface_revision;
    size_t source, surface_count; /* the first is a serial */
    uint64_t newest_surface;      /* stamp */
    bool is_opaque;
    kwi_box box;           /* around the surfaces' control points */
    kwi_guide_edges edges; /* in the order of the curves */
} kwi_guide_notes;

typedef struct kwi_opaque_placement {
    const kw_scene *part;
    kwi_affine map;
} kwi_opaque_placement;

/* Starts zeroed, and serves one scene for any number of frames. */
typedef struct kwi_facing {
    KWI_ARRAY(kwi_guide_notes) notes;       /* by serial */
    KWI_ARRAY(kwi_opaque_placement) opaque; /* of the frame in hand, which empties it first */
    bool is_sorted, out_of_memory;
} kwi_facing;

/* The edges of one placement of guides, and the homogeneous eye in its part's coordinates. */
typedef struct kwi_edge_view {
    const kw_scene *part;
    const kwi_guide_edge *edges;
    size_t count;
    double eye[4];
    /* Or else only whole knot spans are left out, so that moving an object uploads no control
     * points. A frame with outlines has pieces to upload anyway. */
    bool cuts_spans;
} kwi_edge_view;

/* A quick test. Where edges are too dense for outlines, they are not worth this either. */
bool kwi_facing_applies(const kw_scene *part, const kwi_affine *map, const kwi_frame *frame);

/* Tells it of a placement that is drawn. All come before the frame's first view. */
void kwi_facing_add(kwi_facing *facing, const kw_scene *part, const kwi_affine *map,
                    kwi_appearance appearance);

/* It has no edges unless the guides' surfaces are drawn in the same place, opaque and uncut, and
 * are seen from outside. It lasts until the next call. */
kwi_edge_view kwi_facing_view(kwi_facing *facing, const kw_scene *part, const kwi_affine *map,
                              const kwi_frame *frame);

/* The place of the first edge whose curve is not before this one. */
size_t kwi_edge_view_find(const kwi_edge_view *view, size_t curve);

/* Appends the start and the end of each stretch of u that may show. False if memory runs out. */
typedef KWI_ARRAY(double) kwi_stretches;
bool kwi_edge_shown(const kwi_edge_view *view, const kwi_guide_edge *edge, kwi_stretches *shown);

void kwi_facing_free(kwi_facing *facing);

#endif
