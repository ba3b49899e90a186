/* The steps that add fills to a curve plan. shapes.c adds areas and tints, and hatch_lines.c lines.
 */
#ifndef KNOTWORK_TESSELLATE_FILLS_PLANNER_H
#define KNOTWORK_TESSELLATE_FILLS_PLANNER_H

#include "cpu/tessellate/curves/planner.h"

/* Adds a fill of the instance in hand as the stroke in hand, and its hatch lines as the next. */
void kwi_planner_add_fill(kwi_curve_planner *planner, size_t fill);

/* `view` reaches as deep as lines are drawn. */
void kwi_planner_add_hatch_lines(kwi_curve_planner *planner, const kwi_fill_item *item,
                                 const kwi_outline *outline, const kwi_outline_view *view);

#endif
