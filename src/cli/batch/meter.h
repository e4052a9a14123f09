/* The progress bar on a terminal. Work is counted in any unit that goes with time. */
#ifndef CLI_BATCH_METER_H
#define CLI_BATCH_METER_H

#include "cli/workers.h"

typedef struct cli_meter {
    double began, drawn; /* by omp_get_wtime */
    double work, work_done;
    int64_t scans, scans_done;
} cli_meter;

/* The share of a scan's work that is done at this point of its progress. */
double cli_activity_share(const cli_activity *activity);

/* Draws the bar, unless that was just done or stderr is no terminal. `work_begun` is what the
 * running scans have done, and `name` and `stage` are those of one of them. */
void cli_draw_meter(cli_meter *meter, double work_begun, const char *name, gf_stage stage);

#endif
