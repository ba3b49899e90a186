/* One curve may hold many edges, as a polyline with arcs does. Its shape can change only at a knot
 * that stands p times or more, so it is taken in the pieces between those. */
#include "cpu/surface/feature/feature.h"

#define SMOOTH 1e-6 /* radians between the tangents at a joint that is no corner */

/* The far end of the piece that starts at u and runs forward, or back. */
static double piece_end(kwi_basis basis, const double range[2], double u, bool forward) {
    const size_t p = (size_t)basis.degree;
    const double *t = basis.knots;
    if (forward) {
        size_t i = kwi_find_span(basis, u) + 1;
        while (t[i] < range[1] && t[i] < t[i + p - 1]) {
            i++;
        }
        return kwi_min(t[i], range[1]);
    }
    size_t i = kwi_find_span_left(basis, u);
    while (t[i] > range[0] && t[i] > t[i + 1 - p]) {
        i--;
    }
    return kwi_max(t[i], range[0]);
}

static bool continues(const kw_curve *curve, const kwi_affine *map, const kw_feature_desc *shape,
                      double joint, const double piece[2]) {
    kw_frenet sides[2];
    kw_curve_frenet(curve, joint, KW_FROM_LEFT, &sides[0], NULL);
    kw_curve_frenet(curve, joint, KW_FROM_RIGHT, &sides[1], NULL);
    const double gap = kwi_distance3(sides[0].point, sides[1].point);
    if (kwi_distance3(sides[0].tangent, sides[1].tangent) > SMOOTH ||
        gap > SMOOTH * sides[0].speed * (piece[1] - piece[0])) {
        return false;
    }
    return shape->shape == KW_SHAPE_FREE_FORM
               ? kwi_recognize_curve(curve, piece, map).shape == KW_SHAPE_FREE_FORM
               : kwi_curve_follows(curve, piece, map, shape);
}

void kwi_edge_around(const kw_curve *curve, const double range[2], const kwi_affine *map, double u,
                     double edge[2]) {
    const kwi_basis basis = kwi_curve_basis(curve);
    edge[1] = u < range[1] ? piece_end(basis, range, u, true) : range[1];
    edge[0] = piece_end(basis, range, edge[1], false);
    const kw_feature_desc shape = kwi_recognize_curve(curve, edge, map);
    for (int side = 0; side < 2; side++) {
        while (edge[side] != range[side]) {
            double piece[2] = {edge[side], edge[side]};
            piece[side] = piece_end(basis, range, edge[side], side == 1);
            if (!continues(curve, map, &shape, edge[side], piece)) {
                break;
            }
            edge[side] = piece[side];
        }
    }
}
