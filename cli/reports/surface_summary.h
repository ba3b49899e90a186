/* What `knotwork info` reports of surfaces. */
#ifndef KNOTWORK_CLI_REPORTS_SURFACE_SUMMARY_H
#define KNOTWORK_CLI_REPORTS_SURFACE_SUMMARY_H

#include "cli/reports/json.h"
#include "cli/tree/spline_list.h"
#include "cli/tree/usage.h"

/* Counts over every visible placement of a scene's surfaces. Starts zeroed. */
typedef struct surface_summary {
    size_t count, rational, points, patches, trimmed, loops, trim_curves, edges;
    size_t of_degree[KW_MAX_DEGREE + 1][KW_MAX_DEGREE + 1]; /* by the degrees in u and in v */
} surface_summary;

void summarize_surfaces(const usage_table *usage, surface_summary *found);

/* Prints nothing if there are none. */
void print_surface_summary(const surface_summary *found);
json_t *surface_degrees_json(const surface_summary *found);

void print_surface_details(const spline_list *list);
json_t *surface_details_json(const spline_list *list);

#endif
