/* What `knotwork info` reports of layers: those of the splines that are drawn, in the order in
 * which the scene first names them. */
#ifndef KNOTWORK_CLI_REPORTS_LAYER_SUMMARY_H
#define KNOTWORK_CLI_REPORTS_LAYER_SUMMARY_H

#include "cli/reports/json.h"
#include "cli/tree/usage.h"

/* [{"name", "curves", "surfaces"}] */
json_t *layers_json(const kw_scene *scene, const usage_table *usage);

/* Prints nothing if there are none. */
outcome print_layers(const kw_scene *scene, const usage_table *usage);

#endif
