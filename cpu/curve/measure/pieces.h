/* A curve as Bezier pieces, halved for as long as a visitor asks. */
#ifndef KNOTWORK_CURVE_MEASURE_PIECES_H
#define KNOTWORK_CURVE_MEASURE_PIECES_H

#include "cpu/curve/curve.h"

/* Coordinates are local, world = origin + scale * local, with a scale that brings them near 1. So
 * no digit is lost far from (0,0,0), and no square overflows or vanishes. */
typedef struct kwi_piece {
    int degree;
    size_t span; /* that it is a part of */
    double origin[3], scale;
    double part[2];   /* its parameters on the curve */
    bool first, last; /* it has the start, or the end, of what is walked of its span */
    double homogeneous[KWI_MAX_ORDER][4]; /* its Bezier points, as (wx, wy, wz, w) */
    /* For visitors. The weights are positive, so the piece is in the hull of these points. */
    double points[KWI_MAX_ORDER][3];
    double noise; /* what rounding may have added to a local distance */
    bool final;   /* it cannot be halved */
} kwi_piece;

typedef enum kwi_walk_action {
    KWI_NEXT,
    KWI_HALVE,
    KWI_STOP
} kwi_walk_action;

typedef kwi_walk_action kwi_piece_fn(void *user, const kwi_piece *piece);

/* Sets all but the fields for visitors. False if the span has nothing in the range. */
bool kwi_piece_of_span(const kw_curve *curve, size_t span, const double range[2], kwi_piece *piece);

/* Visits from the range's start to its end. False if the visitor stopped it. */
bool kwi_walk_pieces(const kw_curve *curve, const double range[2], kwi_piece_fn *visit, void *user);

/* The world position of a visited piece's start (0) or end (1). */
void kwi_piece_end(const kw_curve *curve, const kwi_piece *piece, int end, double point[3]);

/* From the nearest point of a visited piece's chord to a local point. */
void kwi_piece_chord_offset(const kwi_piece *piece, const double point[3], double offset[3]);

/* A length whose square need not fit in a double. */
double kwi_safe_length3(const double a[3]);
double kwi_safe_distance3(const double a[3], const double b[3]);

#endif
