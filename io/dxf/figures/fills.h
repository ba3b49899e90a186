/* Making the flat lines and the fills of a figure. Points are x and y in a plane. */
#ifndef KNOTWORK_IO_DXF_FIGURES_FILLS_H
#define KNOTWORK_IO_DXF_FIGURES_FILLS_H

#include "io/dxf/entities.h"

kw_status kwi_dxf_add_flat_line(dxf_drawing *drawing, const double from[2], const double to[2],
                                const dxf_transform *plane);

/* `bulges` may be NULL, and so may `plane` in all of these. */
kw_status kwi_dxf_add_flat_path(dxf_drawing *drawing, const double *points, const double *bulges,
                                size_t count, bool closed, const dxf_transform *plane);
kw_status kwi_dxf_add_circle(dxf_drawing *drawing, double radius, const dxf_transform *plane);

/* Adds a fill with no loops. The curves that are added after it become its next loop when that is
 * closed, and any that a plain reading has are then counted as the fill's. */
kw_status kwi_dxf_start_fill(dxf_drawing *drawing, dxf_fill_kind kind, dxf_fill **fill);
kw_status kwi_dxf_close_loop(dxf_drawing *drawing);

/* Drops those curves instead, with the same count. */
void kwi_dxf_drop_loop(dxf_drawing *drawing);

kw_status kwi_dxf_add_polygon(dxf_drawing *drawing, dxf_fill_kind kind, const double *points,
                              size_t count, const dxf_transform *plane);

#endif
