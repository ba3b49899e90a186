/* Series of validations: the zoom sweep and the driver's self-test. */
#ifndef KNOTWORK_CLI_REPORTS_TRIALS_H
#define KNOTWORK_CLI_REPORTS_TRIALS_H

#include "cli/reports/validation.h"

/* Starts zeroed but for `name`, `as_json` and `driver`. */
typedef struct trial_series {
    const char *name;
    bool as_json;
    kw_driver driver;
    size_t trials, failures;
    kw_report worst; /* totals and largest errors, without their places */
    json_t *listed;  /* each trial's report, if `as_json` */
    bool out_of_memory;
} trial_series;

void trials_begin(trial_series *run);

/* `user` is the series. */
kw_trial_fn trials_add;

/* Prints the verdict, and releases the series. `status` is that of the call that ran the trials. */
outcome trials_end(trial_series *run, kw_status status, const kw_error *error);

#endif
