/* Affine and projective maps of control points, by a column-major matrix. Both commute with de
 * Boor's algorithm on homogeneous points. */
#ifndef KNOTWORK_SPLINE_MAP_H
#define KNOTWORK_SPLINE_MAP_H

#include "cpu/spline/control_points.h"

static inline bool kwi_is_affine(const double matrix[16]) {
    return matrix[3] == 0 && matrix[7] == 0 && matrix[11] == 0 && matrix[15] == 1;
}

/* In place. A failure changes nothing. */
kw_status kwi_control_map_affine(kwi_control_points control, size_t count, const double matrix[16],
                                 kw_error *error);

/* A new block of the homogeneous points and then their weights, or NULL if memory ran out. */
double *kwi_control_map_projective(kwi_control_points control, size_t count,
                                   const double matrix[16]);

#endif
