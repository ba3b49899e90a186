/* What `knotwork info` reports of curves: counts, lengths and continuity. */
#ifndef KNOTWORK_CLI_REPORTS_CURVE_SUMMARY_H
#define KNOTWORK_CLI_REPORTS_CURVE_SUMMARY_H

#include "cli/reports/json.h"
#include "cli/tree/spline_list.h"
#include "cli/tree/usage.h"

#include <knotwork/measure.h>

enum {
    JOINT_CLASSES = 5 /* gap, C0, G1, C1, C2 */
};

/* Totals over every visible placement of a scene's curves. Starts zeroed. */
typedef struct curve_summary {
    size_t count, rational, points, segments;
    size_t of_degree[KW_MAX_DEGREE + 1];
    double length; /* of all the curves' drawn ranges */
    size_t closed; /* the number of closed curves */
    /* The joints of each class: as the control points make them, and by the knots alone. */
    size_t measured[JOINT_CLASSES], guaranteed[JOINT_CLASSES];
} curve_summary;

/* Options for the range of a curve that the scene draws. */
kw_measure_options drawn_range(const kw_scene *scene, size_t index, double tolerance);

/* `tolerance` is the point tolerance for joints, or 0. */
outcome summarize_curves(const kw_scene *scene, const usage_table *usage, double tolerance,
                         curve_summary *total);

void print_curve_counts(const curve_summary *found);
json_t *curve_degrees_json(const curve_summary *found);
void print_curve_measures(const curve_summary *found);
json_t *continuity_json(const curve_summary *found);

/* Each curve, and each of its joints. */
outcome print_curve_details(const spline_list *list, double tolerance);
json_t *curve_details_json(const spline_list *list, double tolerance);

#endif
