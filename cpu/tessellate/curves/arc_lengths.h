/* Arc lengths of dashed curves, as placed: from a parameter to the distance along the curve and
 * back, to the rounding of doubles, and at a few terms' cost where a pixel needs less.
 *
 * A curve is cut into arcs on which its speed is a short Chebyshev series, and each series is
 * integrated term by term (Clenshaw and Curtis, 1960). An object may stretch a curve unevenly, so
 * the arcs are kept for each curve and linear map that a frame has asked about. */
#ifndef KNOTWORK_TESSELLATE_CURVES_ARC_LENGTHS_H
#define KNOTWORK_TESSELLATE_CURVES_ARC_LENGTHS_H

#include "cpu/scene/placements.h"

typedef struct kwi_arc {
    double part[2];
    double distances[2];   /* at its ends */
    double stretch[2];     /* those of the corners before and after it, for a fitted pattern */
    uint32_t first, count; /* its terms: the distance is their sum with T[0], T[1] and so on */
} kwi_arc;

typedef struct kwi_measured_key {
    uint64_t serial, stamp, fitted;
    double linear[3][3];
} kwi_measured_key;

typedef struct kwi_measured_curve {
    kwi_measured_key key;
    size_t first, count; /* its arcs; 0 of them in a free place */
} kwi_measured_curve;

/* Starts zeroed. */
typedef struct kwi_arc_lengths {
    KWI_ARRAY(kwi_measured_curve) places; /* a hash table, open to the next place */
    KWI_ARRAY(kwi_arc) arcs;
    KWI_ARRAY(double) terms;
    size_t curve_count;
    size_t arcs_used; /* in the frame in hand */
} kwi_arc_lengths;

/* One curve's. It lasts until another is asked for. */
typedef struct kwi_arc_ruler {
    const kwi_arc *arcs;
    size_t count;
    const double *terms;
    double precision; /* the error in a distance that does not matter; the caller's to set */
} kwi_arc_ruler;

/* Forgets all curves if most were not in the last frame. */
void kwi_arc_lengths_start_frame(kwi_arc_lengths *lengths);

/* False if memory runs out. */
bool kwi_arc_lengths_find(kwi_arc_lengths *lengths, const kwi_placement *placement, size_t curve,
                          kwi_arc_ruler *ruler);

void kwi_arc_lengths_free(kwi_arc_lengths *lengths);

/* The last arc that starts at u or before it. */
const kwi_arc *kwi_arc_at(const kwi_arc_ruler *ruler, double u);

double kwi_distance_at(const kwi_arc_ruler *ruler, double u);
double kwi_parameter_at(const kwi_arc_ruler *ruler, double distance);

#endif
