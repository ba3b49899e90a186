/* What `knotwork info` reports of a scene's parts and objects. The objects of one holder that place
 * the same part are summed up as a group. */
#ifndef KNOTWORK_CLI_REPORTS_TREE_SUMMARY_H
#define KNOTWORK_CLI_REPORTS_TREE_SUMMARY_H

#include "cli/reports/json.h"
#include "cli/tree/spline_list.h"
#include "cli/tree/usage.h"

/* The groups of a holder: [{"part", "count", "hidden", "names", "colors"}]. */
json_t *object_groups_json(const kw_scene *holder);

/* [{"name", "curves", "surfaces", "colors", "placements", "objects"}], in the scene's order. */
json_t *parts_json(const kw_scene *scene, const usage_table *usage);

/* Prints the same as an indented tree, or nothing if there are no parts. Long lists of names and
 * colours are cut short, unless `in_full`. */
outcome print_tree(const kw_scene *scene, const usage_table *usage, bool in_full);

/* These tell which object has one spline, and whether it is hidden. The second adds "object" and
 * "visible" to `details`, which it takes over. */
void print_object_row(const spline_list *list, kw_spline_kind kind, size_t number);
json_t *with_object_json(json_t *details, const spline_list *list, kw_spline_kind kind,
                         size_t number);

#endif
