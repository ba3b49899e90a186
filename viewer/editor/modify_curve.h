/* New versions of a curve. Each keeps its domain, so that the range to draw stays valid, and keeps
 * a closed curve closed. */
#ifndef KNOTWORK_VIEWER_EDITOR_MODIFY_CURVE_H
#define KNOTWORK_VIEWER_EDITOR_MODIFY_CURVE_H

#include <knotwork/curve.h>

kw_status modify_curve_weight(const kw_curve *curve, size_t point, double weight, kw_curve **made,
                              kw_error *error);

/* The new point gets the index `point`, which on a closed curve is from 1 to
 * control_points.distinct. */
kw_status modify_curve_add_point(const kw_curve *curve, size_t point, const double position[3],
                                 kw_curve **made, kw_error *error);

/* Lowers the degree if too few points would be left for it. */
kw_status modify_curve_delete_point(const kw_curve *curve, size_t point, kw_curve **made,
                                    kw_error *error);

/* Moves a knot inside the domain toward u, as far as its neighbours let it without a gap opening.
 * `u` gets where it stops. */
kw_status modify_curve_move_knot(const kw_curve *curve, size_t knot, double *u, kw_curve **made,
                                 kw_error *error);

/* These keep the shape. */
kw_status modify_curve_insert_knot(const kw_curve *curve, double u, kw_curve **made,
                                   kw_error *error);
kw_status modify_curve_elevate(const kw_curve *curve, kw_curve **made, kw_error *error);

#endif
