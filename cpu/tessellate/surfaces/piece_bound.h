/* The error bound of a piece that is cut for one view. A piece is interpolated with its weights in
 * the clip-space w, for which the bound needs only differences of its control points. That is quick
 * enough to take at every halving, and looser than a stored patch's. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_PIECE_BOUND_H
#define KNOTWORK_TESSELLATE_SURFACES_PIECE_BOUND_H

#include "cpu/tessellate/surfaces/patch_bound.h"

/* sqrt(magnification / tolerance) times this many steps suffice, each way. False if the weights are
 * not even. */
bool kwi_piece_unit_steps(const int degrees[2], const double *net, double unit_steps[2]);

#endif
