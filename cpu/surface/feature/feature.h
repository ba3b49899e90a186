/* kw_feature: a point, an edge or a face in world coordinates, with the shape that it was found to
 * have. */
#ifndef KNOTWORK_SURFACE_FEATURE_FEATURE_H
#define KNOTWORK_SURFACE_FEATURE_FEATURE_H

#include "cpu/base/affine.h"
#include "cpu/surface/solid/topology.h"

#include <knotwork/features.h>

struct kw_feature {
    kw_curve *curve;     /* of an edge, or NULL */
    kw_surface *surface; /* of a face, or NULL */
    kw_feature_desc desc;
};

/* The shape of a part of a curve, under a map. `curve` and `surface` are left NULL in the result.
 */
kw_feature_desc kwi_recognize_curve(const kw_curve *curve, const double range[2],
                                    const kwi_affine *map);
kw_feature_desc kwi_recognize_surface(const kw_surface *surface);

/* Whether a part of a curve lies on a line or a circle that another part was found to be. */
bool kwi_curve_follows(const kw_curve *curve, const double range[2], const kwi_affine *map,
                       const kw_feature_desc *shape);

/* The edge around the parameter u: the part of `range` from one corner, gap or change of shape to
 * the next. */
void kwi_edge_around(const kw_curve *curve, const double range[2], const kwi_affine *map, double u,
                     double edge[2]);

/* A topology of the one face, with its boundary. Free it even after a failure. */
kw_status kwi_feature_boundary(const kw_feature *face, kwi_topology *topology, kw_error *error);

/* Sets the comparison's `distance` and `points`. */
kw_status kwi_least_distance(const kw_feature *first, const kw_feature *second,
                             kw_comparison *comparison, kw_error *error);

#endif
