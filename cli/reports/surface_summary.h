/* What `knotwork info` reports of surfaces. */
#ifndef KNOTWORK_CLI_REPORTS_SURFACE_SUMMARY_H
#define KNOTWORK_CLI_REPORTS_SURFACE_SUMMARY_H

#include "cli/reports/json.h"

#include <knotwork/scene.h>

/* Counts over all of a scene's surfaces. Starts zeroed. */
typedef struct surface_summary {
    size_t count, rational, points, patches, trimmed, loops, trim_curves, edges;
    size_t of_degree[KW_MAX_DEGREE + 1][KW_MAX_DEGREE + 1]; /* by the degrees in u and in v */
} surface_summary;

void summarize_surfaces(const kw_scene *scene, surface_summary *found);

/* Prints nothing if there are none. */
void print_surface_summary(const surface_summary *found);
json_t *surface_degrees_json(const surface_summary *found);

void print_surface_details(const kw_scene *scene);
json_t *surface_details_json(const kw_scene *scene);

#endif
