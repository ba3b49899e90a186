/* A validation's result, for people and for programs. */
#ifndef KNOTWORK_CLI_REPORTS_VALIDATION_H
#define KNOTWORK_CLI_REPORTS_VALIDATION_H

#include "cli/drawing/flags.h"
#include "cli/reports/json.h"

#include <knotwork/validate.h>

typedef struct validation {
    const char *name; /* of the file, or of the trial */
    const kw_scene *scene;
    const kw_camera *camera;
    kw_driver driver; /* the rasteriser has only a name */
    kw_report report;
} validation;

/* "curve" or "surface". */
const char *kind_name(kw_spline_kind kind);

void print_report(const validation *result);

/* The name goes under `name_key`. */
json_t *report_json(const validation *result, const char *name_key);

#endif
