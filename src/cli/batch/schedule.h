/* Doing all the jobs of a batch. */
#ifndef CLI_BATCH_SCHEDULE_H
#define CLI_BATCH_SCHEDULE_H

#include "cli/batch/batch.h"

typedef struct cli_tally {
    int64_t done, skipped, failed;
} cli_tally;

/* Reorders the jobs, does them, and tells and notes how each went. A job's failure is only
 * counted; the status is that of the batch as a whole. */
gf_status cli_do_jobs(cli_batch *batch, cli_tally *tally, gf_error *error) GF_CHECKED;

#endif
