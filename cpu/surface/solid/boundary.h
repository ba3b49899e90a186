/* A face's boundary as coedges. These are false if memory runs out. */
#ifndef KNOTWORK_SURFACE_SOLID_BOUNDARY_H
#define KNOTWORK_SURFACE_SOLID_BOUNDARY_H

#include "cpu/surface/solid/coedge.h"

/* Of a side of the range: places in (u, v) that are this near are the same. It is ten times what
 * the CAD reader fits trim curves to. */
#define KWI_SAME_PLACE 1e-6

/* Appends the face's coedges and corners, and sets its `first_coedge`, `box` and `irregular`. */
bool kwi_trace_boundary(kwi_topology *topology, uint32_t face);

/* For loops that leave the range. Replaces the last coedges, from `first` on, with their parts
 * inside it and with the parts of its border that they keep, and gives those new corners. If these
 * do not close up, the face is irregular. */
bool kwi_clip_boundary(kwi_topology *topology, uint32_t face, size_t first);

/* Side 0 to 3 of the range, anticlockwise from its least corner. */
kwi_coedge kwi_border_coedge(const kwi_face *face, int side);

/* The larger of the differences in u and in v, each as a part of the range's side. */
static inline double kwi_place_distance(const kwi_face *face, const double a[2],
                                        const double b[2]) {
    const double(*sides)[2] = face->range.sides;
    return kwi_max(fabs(a[0] - b[0]) / (sides[0][1] - sides[0][0]),
                   fabs(a[1] - b[1]) / (sides[1][1] - sides[1][0]));
}

#endif
