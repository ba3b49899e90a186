/* What `knotwork info` reports of a drawing's sheets. */
#ifndef KNOTWORK_CLI_REPORTS_SHEET_SUMMARY_H
#define KNOTWORK_CLI_REPORTS_SHEET_SUMMARY_H

#include "cli/reports/json.h"

#include <knotwork/io.h>

/* {"name", "paper", "entities", "viewports", "read"}. The paper is in millimetres, or null. */
json_t *sheet_json(const kw_sheet *sheet);

/* Prints a list of those, and nothing if it is empty. */
void print_sheets(const json_t *sheets);

#endif
