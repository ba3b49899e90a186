/* The readers of entities. Each adds items to the drawing's current block. */
#ifndef KNOTWORK_IO_DXF_ENTITIES_H
#define KNOTWORK_IO_DXF_ENTITIES_H

#include "io/dxf/drawing.h"

/* A POLYLINE's groups go on with those of its vertices. A broken entity is tolerated. */
kw_status kwi_dxf_read_entity(dxf_drawing *drawing, dxf_record entity);

typedef kw_status dxf_entity_fn(dxf_drawing *drawing, dxf_fields entity);

dxf_entity_fn kwi_dxf_read_line, kwi_dxf_read_lwpolyline, kwi_dxf_read_polyline, kwi_dxf_read_solid,
    kwi_dxf_read_face;                                                         /* polylines.c */
dxf_entity_fn kwi_dxf_read_circle, kwi_dxf_read_arc, kwi_dxf_read_ellipse;     /* arcs.c */
dxf_entity_fn kwi_dxf_read_spline, kwi_dxf_read_helix, kwi_dxf_read_leader;    /* splines.c */
dxf_entity_fn kwi_dxf_read_grid, kwi_dxf_read_polyface, kwi_dxf_read_mesh;     /* meshes.c */
dxf_entity_fn kwi_dxf_read_hatch;                                              /* hatch.c */
dxf_entity_fn kwi_dxf_read_insert, kwi_dxf_read_dimension, kwi_dxf_read_table; /* inserts.c */

/* Adds a curve after the transform, which may be NULL, and takes it over. */
kw_status kwi_dxf_add_curve(dxf_drawing *drawing, kw_curve *curve, const dxf_transform *transform);

kw_status kwi_dxf_add_line(dxf_drawing *drawing, const double start[3], const double end[3],
                           const dxf_transform *transform);

/* Straight sides through the drawing's list of points. */
kw_status kwi_dxf_add_path(dxf_drawing *drawing, bool closed, const dxf_transform *transform);

/* A flat polyline, of the groups 10, 20 and 42. */
kw_status kwi_dxf_add_outline(dxf_drawing *drawing, dxf_fields vertices, bool closed,
                              const dxf_transform *transform);

/* Places a block whose curves a plain reading lacks. */
kw_status kwi_dxf_add_symbol(dxf_drawing *drawing, size_t block, const dxf_transform *transform);

/* The corners of a SOLID in its OCS, in order around it: three or four. */
size_t kwi_dxf_solid_corners(dxf_fields entity, double corners[4][3]);

/* A hatch's plane, its groups from the first boundary to the last, and the curves of one. */
dxf_transform kwi_dxf_hatch_plane(dxf_fields entity);
dxf_fields kwi_dxf_hatch_boundaries(dxf_fields entity);
kw_status kwi_dxf_add_boundary(dxf_drawing *drawing, dxf_fields boundary,
                               const dxf_transform *transform);

/* The anticlockwise turn, in degrees, from one angle to another. Equal angles are a whole turn. */
double kwi_dxf_sweep(double start, double end);

/* A SPLINE and a hatch's spline edge hold the same things under different codes. */
typedef struct dxf_spline_form {
    int degree;      /* 0 if it is not given */
    int weight_code; /* the group that holds a weight */
    unsigned flags;  /* as a SPLINE's group 70 */
} dxf_spline_form;
kw_status kwi_dxf_add_spline(dxf_drawing *drawing, dxf_fields fields, dxf_spline_form form,
                             const dxf_transform *transform);

/* Group 70 of a polyline. */
enum {
    DXF_SPATIAL_POLYLINE = 8,
    DXF_POLYGON_MESH = 16,
    DXF_POLYFACE_MESH = 64,
    DXF_CONTINUOUS_DASHES = 128,
};

/* Group 70 of a VERTEX. */
enum {
    DXF_CONTROL_VERTEX = 16, /* a control point, which the curve or mesh does not pass */
};

/* A POLYLINE's own groups, and those of its vertices. */
void kwi_dxf_split_polyline(dxf_fields entity, dxf_fields *head, dxf_fields *vertices);

/* Fills the drawing's points and bulges from the vertices whose flags under `mask` are `wanted`. */
kw_status kwi_dxf_gather_vertices(dxf_drawing *drawing, dxf_fields vertices, unsigned mask,
                                  unsigned wanted);

#endif
