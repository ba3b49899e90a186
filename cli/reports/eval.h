/* The settings of `knotwork eval`, and the rows that it prints. */
#ifndef KNOTWORK_CLI_REPORTS_EVAL_H
#define KNOTWORK_CLI_REPORTS_EVAL_H

#include "cli/arguments/lists.h"
#include "cli/input.h"
#include "cli/tree/spline_list.h"

/* One flag says where, and at most one says what. */
typedef struct eval_settings {
    optional_index curve, surface;
    number_list at, at_length, nearest;
    number_list at_pairs; /* u and v in turn */
    optional_index samples, equal;
    bool polyline;
    optional_index derivative;
    bool mixed; /* the derivative has an order in v too */
    size_t v_order;
    bool frame;
    number_list blossom;
    int side; /* kw_side */
    double tolerance;
    input_settings input;
} eval_settings;

/* A hidden spline gets rows only if its index is given. */
outcome eval_curves(const eval_settings *settings, const spline_list *list);
outcome eval_surfaces(const eval_settings *settings, const spline_list *list);

#endif
