/* The geometry of a coedge (see topology.h): a curve c(t) in (u, v), and its image S(c(t)). */
#ifndef KNOTWORK_SURFACE_SOLID_COEDGE_H
#define KNOTWORK_SURFACE_SOLID_COEDGE_H

#include "cpu/surface/solid/topology.h"

/* A place in an interval that no symmetry or repeated halving singles out: 2 - the golden ratio. */
#define KWI_OFF_CENTRE 0.3819660112501051

typedef KWI_ARRAY(double) kwi_parameters;

static inline double kwi_between(const double range[2], double fraction) {
    return fraction == 1 ? range[1] : range[0] + fraction * (range[1] - range[0]);
}

/* c(t) and c'(t). */
void kwi_coedge_trace(const kwi_coedge *coedge, double t, double at[2], double velocity[2]);

/* The same, pressed into the face's range. */
void kwi_coedge_at(const kwi_face *face, const kwi_coedge *coedge, double t, double at[2],
                   double velocity[2]);

/* S(c(t)) and its derivative. */
void kwi_coedge_point(const kwi_face *face, const kwi_coedge *coedge, double t, double point[3],
                      double tangent[3]);

/* Sets `points`. */
void kwi_coedge_sample(const kwi_face *face, kwi_coedge *coedge);

/* Of the polyline through `points`. */
double kwi_coedge_length(const kwi_coedge *coedge);

/* A t in `range` at which u (direction 0) or v (1) has the value. If the two ends are on one side
 * of it, this is the nearer end. */
double kwi_coedge_crossing(const kwi_coedge *coedge, const double range[2], int direction,
                           double value);

/* Replaces `breaks` with the coedge's ends and, between them, where it passes a knot of its curve
 * or of the surface. False if memory runs out. */
bool kwi_coedge_breaks(const kwi_face *face, const kwi_coedge *coedge, kwi_parameters *breaks);

/* The foot of a point on a coedge. */
typedef struct kwi_foot {
    double t, point[3], tangent[3], distance;
} kwi_foot;

/* The locally nearest point within `range`, from a guess at its t. */
kwi_foot kwi_coedge_project(const kwi_face *face, const kwi_coedge *coedge, const double range[2],
                            double guess, const double target[3]);

/* The nearest point within `range`, searched for between all the coedge's breaks. */
kwi_foot kwi_coedge_search(const kwi_face *face, const kwi_coedge *coedge, const double range[2],
                           const kwi_parameters *breaks, const double target[3]);

#endif
