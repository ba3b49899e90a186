/* Figures: the entities that are more than their bare curves when a file is read as drawn. See
 * dxf_figure. */
#ifndef KNOTWORK_IO_DXF_FIGURES_FIGURES_H
#define KNOTWORK_IO_DXF_FIGURES_FIGURES_H

#include "io/dxf/entities.h"

/* Adds the entity that is being read as a figure or a point, if it is one. Some that never show add
 * nothing. */
kw_status kwi_dxf_take_figure(dxf_drawing *drawing, dxf_record entity, bool *is_taken);

/* Builds those that show in a space, or in any block under it. A broken one is tolerated. */
kw_status kwi_dxf_build_figures(dxf_drawing *drawing, size_t space);

/* Each of these adds the items of one figure. What a plain reading has too comes from the readers
 * of entities.h, while the drawing's entity has `plain_curves` 1. */
dxf_figure_fn kwi_dxf_build_text, kwi_dxf_build_mtext, kwi_dxf_build_attribute,
    kwi_dxf_build_attribute_tag;                               /* text/entities.c */
dxf_figure_fn kwi_dxf_build_hatch;                             /* hatches.c */
dxf_figure_fn kwi_dxf_build_solid, kwi_dxf_build_wipeout;      /* fills.c */
dxf_figure_fn kwi_dxf_build_wide_polyline;                     /* bands.c */
dxf_figure_fn kwi_dxf_build_ray;                               /* marks.c */
dxf_figure_fn kwi_dxf_build_mline;                             /* mlines.c */
dxf_figure_fn kwi_dxf_build_leader, kwi_dxf_build_multileader; /* leaders.c, multileaders.c */
dxf_figure_fn kwi_dxf_build_dimension;                         /* dimensions.c */
dxf_figure_fn kwi_dxf_build_tolerance;                         /* tolerances.c */

/* Runs a plain reader, so that its curves count among the plain ones. */
kw_status kwi_dxf_read_plainly(dxf_drawing *drawing, dxf_entity_fn *read, dxf_fields entity);

/* marks.c */
kw_status kwi_dxf_read_point(dxf_drawing *drawing, dxf_fields entity);
kw_status kwi_dxf_build_point_marker(dxf_drawing *drawing);

#endif
