/* The Bezier tables of one part, or of the scene's own splines, in that part's record space. */
#ifndef KNOTWORK_TESSELLATE_PART_TABLES_H
#define KNOTWORK_TESSELLATE_PART_TABLES_H

#include "cpu/tessellate/curves/table.h"
#include "cpu/tessellate/fills/table.h"
#include "cpu/tessellate/part_notes.h"
#include "cpu/tessellate/surfaces/table.h"

/* Starts zeroed but for the part. */
typedef struct kwi_part_tables {
    const kw_scene *part;
    kwi_record_space space;
    kwi_curve_table curves;
    kwi_surface_table surfaces;
    kwi_fill_table fills; /* its records are in the curves' store */
    kwi_box box;          /* around all, in record space */
    bool has_translucent; /* one of its surfaces is */
    kwi_part_notes notes;
} kwi_part_tables;

/* Follows the part's edits. `stores` has one for curves and one for surfaces. */
kw_status kwi_part_tables_update(kwi_part_tables *tables, kwi_record_store stores[2],
                                 kw_error *error);

/* The box in the part's own coordinates. */
kwi_box kwi_part_tables_box(const kwi_part_tables *tables);

/* Leaves the tables empty, and their records dead. */
void kwi_part_tables_clear(kwi_part_tables *tables);

#endif
