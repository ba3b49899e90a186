/* New versions of a surface. Each keeps its domain and its trim loops. Those that change the shape
 * drop the stored edges. */
#ifndef KNOTWORK_VIEWER_EDITOR_MODIFY_SURFACE_H
#define KNOTWORK_VIEWER_EDITOR_MODIFY_SURFACE_H

#include <knotwork/surface.h>

/* The weights of the points that coincide with this one change in proportion. */
kw_status modify_surface_weight(const kw_surface *surface, size_t point, double weight,
                                kw_surface **made, kw_error *error);

/* As modify_curve_move_knot. */
kw_status modify_surface_move_knot(const kw_surface *surface, kw_direction direction, size_t knot,
                                   double *t, kw_surface **made, kw_error *error);

/* These keep the shape. */
kw_status modify_surface_insert_knot(const kw_surface *surface, kw_direction direction, double t,
                                     kw_surface **made, kw_error *error);
kw_status modify_surface_elevate(const kw_surface *surface, kw_direction direction,
                                 kw_surface **made, kw_error *error);

/* Without its points' colours and its edges. */
kw_status modify_surface_drop_colors(const kw_surface *surface, kw_surface **made, kw_error *error);

#endif
