/* Points with their first derivatives, for integrating and projecting, which need very many. */
#ifndef KNOTWORK_SURFACE_TANGENTS_H
#define KNOTWORK_SURFACE_TANGENTS_H

#include "cpu/surface/surface.h"

typedef struct kwi_tangents {
    double point[3]; /* from the origin that was given */
    double su[3], sv[3];
} kwi_tangents;

/* `at` is in the domain. An origin near the surface keeps the digits of one far from (0,0,0). */
kwi_tangents kwi_surface_tangents(const kw_surface *surface, const double at[2],
                                  const double origin[3]);

/* The x and y of a trim curve, and their derivatives. */
void kwi_trim_tangent(const kw_curve *curve, double t, double at[2], double velocity[2]);

#endif
