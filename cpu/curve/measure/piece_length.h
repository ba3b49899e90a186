/* The arc length of one visited piece, in its local units. */
#ifndef KNOTWORK_CURVE_MEASURE_PIECE_LENGTH_H
#define KNOTWORK_CURVE_MEASURE_PIECE_LENGTH_H

#include "cpu/curve/measure/pieces.h"

typedef struct kwi_piece_length {
    double value;
    bool straight; /* its chord is as long as it is, to the precision */
} kwi_piece_length;

/* False if the piece must be halved to reach `precision`, which is a part of its length. */
bool kwi_measure_piece(const kwi_piece *piece, double precision, kwi_piece_length *length);

/* No weight is far from another, so the parameter is not crowded into one end. */
bool kwi_piece_has_even_weights(const kwi_piece *piece);

/* The t from 0 to 1 at which an even, measured piece has the arc length `target`. */
double kwi_piece_parameter_at_length(const kwi_piece *piece, kwi_piece_length length,
                                     double target);

#endif
