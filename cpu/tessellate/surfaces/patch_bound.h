/* What is known of a stored Bezier patch's shape: how finely it must be cut, and which way it
 * faces.
 *
 * The shaders divide a stored patch's vertices by their weights, so a triangle interpolates the
 * surface S itself, and the bound needs S's own second derivatives. A cylinder or a cone then needs
 * one step along its rulings, however long it is. docs/accuracy.md has the proof. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_PATCH_BOUND_H
#define KNOTWORK_TESSELLATE_SURFACES_PATCH_BOUND_H

#include "cpu/base/box.h"
#include "cpu/surface/surface.h"

/* The convex hull property, as a box and as a ball. */
typedef struct kwi_net_hull {
    kwi_box box; /* all of space if a weight is not positive */
    double middle[3], radius;
    double least_weight, most_weight;
    bool even; /* the weights are positive, and not so far apart that halving would save steps */
} kwi_net_hull;

kwi_net_hull kwi_net_hull_of(const int degrees[2], const double *net);

/* Directions within an angle of the unit axis. */
typedef struct kwi_cone {
    float axis[3];
    float sine, cosine; /* of that angle. The cosine is not positive if there is no such cone */
} kwi_cone;

typedef struct kwi_patch_bound {
    kwi_box box;
    /* Two bounds over the unit square, of which either suffices. They are infinite if the weights
     * are not even. The first is at least |Suu|, |Svv| and |Suv|. The second is at least
     * |Suu| + r |Suv| and |Svv| + |Suv| / r for one r, and gains where those peak apart. */
    double second[2], twist;
    double combined[2];
    float lengths[2]; /* of the longest row of the net, each way */
    kwi_cone normals; /* has every Su x Sv */
} kwi_patch_bound;

kwi_patch_bound kwi_patch_bound_of(const int degrees[2], const double *net);

/* `scale` is sqrt(magnification / tolerance). The steps that suffice one way if the other has
 * `others`: infinite if none do. */
double kwi_patch_steps_beside(const kwi_patch_bound *bound, double scale, int direction,
                              double others);

/* Steps each way that suffice together, with about the fewest cells. More of either suffice too.
 * They go with `scale`. */
void kwi_patch_steps(const kwi_patch_bound *bound, double scale, double steps[2]);

#endif
