/* The outward normals of a solid's two faces, along a curve that lies on one of its edges. The
 * curve is matched to the edge by place alone, so any copy of an edge will do. */
#ifndef KNOTWORK_SCENE_FACING_EDGE_NORMALS_H
#define KNOTWORK_SCENE_FACING_EDGE_NORMALS_H

#include "cpu/base/box_tree.h"
#include "cpu/scene/solids.h"

/* Between two samples everything is interpolated linearly. */
typedef struct kwi_edge_sample {
    double u, point[3];
    float normals[2][3]; /* unit vectors; zeros where the curve is on no edge */
    /* How far that interpolation may be off on either side: a normal, and its tangent plane. */
    float normal_error, plane_error;
} kwi_edge_sample;

typedef KWI_ARRAY(kwi_edge_sample) kwi_edge_samples;

/* The edges of a part's closed shells. Starts zeroed, and holds while the surfaces do not change.
 */
typedef struct kwi_solid_edges {
    kwi_topology topology;
    kwi_box_tree tree; /* over the coedges */
} kwi_solid_edges;

/* These are false if memory runs out. Free the edges even then. */
bool kwi_solid_edges_find(kwi_solid_edges *edges, const kw_scene *part);
bool kwi_edge_sample_curve(const kwi_solid_edges *edges, const kwi_curve_item *item,
                           kwi_edge_samples *samples);

void kwi_solid_edges_free(kwi_solid_edges *edges);

#endif
