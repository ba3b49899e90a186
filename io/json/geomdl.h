/* What the readers of geomdl's curves and surfaces share. */
#ifndef KNOTWORK_IO_JSON_GEOMDL_H
#define KNOTWORK_IO_JSON_GEOMDL_H

#include "io/json/foreign.h"

bool kwi_geomdl_has_type(const kwi_node *node, const char *type);

/* The points and weights of "control_points". */
kw_status kwi_geomdl_read_control_points(const kwi_node *node, kwi_spline_arrays *arrays);

kw_status kwi_geomdl_fill_curve(const kwi_node *node, kwi_spline_arrays *arrays);
kw_status kwi_geomdl_add_surface(const kwi_node *node);

#endif
