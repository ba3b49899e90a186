/* What `knotwork info` reports of solids. */
#ifndef KNOTWORK_CLI_REPORTS_SOLID_SUMMARY_H
#define KNOTWORK_CLI_REPORTS_SOLID_SUMMARY_H

#include "cli/reports/json.h"
#include "cli/tree/usage.h"

/* Starts zeroed. The totals are over every visible placement. */
typedef struct solid_summary {
    size_t count, loose_surfaces;
    double volume, area;
    /* Each solid once, in its part's own units: [{"part", "name", "first_surface", "faces",
     * "edges", "cavities", "placements", "volume", "area", "gap"}]. To be released. */
    json_t *details;
} solid_summary;

outcome summarize_solids(const kw_scene *scene, const usage_table *usage, solid_summary *found);

/* Prints nothing if there are none. */
void print_solid_summary(const solid_summary *found);

#endif
