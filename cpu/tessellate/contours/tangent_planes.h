/* The tangent planes of a Bezier patch, as one polynomial in (u, v) with four components.
 *
 * With H for the homogeneous point, the plane is the exterior product of H, Hu and Hv. Its dot
 * product with the eye is zero on the silhouette. So the planes are worked out once, and a view
 * then costs one dot product for each coefficient (Elber and Cohen, "Hidden curve removal for free
 * form surfaces", 1990). */
#ifndef KNOTWORK_TESSELLATE_CONTOURS_TANGENT_PLANES_H
#define KNOTWORK_TESSELLATE_CONTOURS_TANGENT_PLANES_H

#include "cpu/surface/surface.h"

/* One block, for free(). */
typedef struct kwi_tangent_planes {
    int degrees[2];
    /* The planes are for (point - origin) / size, and their largest coefficient is 1. */
    double origin[3], size;
    double values[][4];
} kwi_tangent_planes;

/* `net` has been raised from `own_degrees` to `degrees`, which are then 3. NULL if memory runs out.
 */
kwi_tangent_planes *kwi_tangent_planes_make(const int degrees[2], const int own_degrees[2],
                                            const double *net);

/* The Bernstein coefficients of the function whose zeros are the silhouette from a homogeneous eye.
 * False if all of the patch is seen edge on, as a cylinder is along its axis. */
bool kwi_silhouette_function(const kwi_tangent_planes *planes, const double eye[4], double *values);

#endif
