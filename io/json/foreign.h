/* What the readers of other programs' JSON share. */
#ifndef KNOTWORK_IO_JSON_FOREIGN_H
#define KNOTWORK_IO_JSON_FOREIGN_H

#include "cpu/base/array.h"
#include "io/json/values.h"

typedef KWI_ARRAY(double) kwi_numbers;

/* A curve, or a surface's control points, while it is read. The arrays stand in for those of
 * `desc`. */
typedef struct kwi_spline_arrays {
    kw_curve_desc desc;
    kwi_numbers points, weights, knots;
    const char *name;
} kwi_spline_arrays;

/* Requires a list that is not empty. */
kw_status kwi_expect_items(const kwi_node *node);

/* Appends such a list of numbers. */
kw_status kwi_append_numbers(const kwi_node *node, kwi_numbers *numbers);

/* A whole number from 1 to `most`, which must be there. */
kw_status kwi_require_count(const kwi_node *node, int most, int *count);

void kwi_spline_arrays_free(kwi_spline_arrays *arrays);

/* These make the curve that `fill` reads from the node, or add it to the scene. */
typedef kw_status kwi_curve_filler(const kwi_node *node, kwi_spline_arrays *arrays);
kw_status kwi_make_foreign_curve(const kwi_node *node, kwi_curve_filler *fill, kw_curve **curve,
                                 const char **name);
kw_status kwi_add_foreign_curve(const kwi_node *node, kwi_curve_filler *fill);

#endif
