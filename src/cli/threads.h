/* How many threads to use. */
#ifndef CLI_THREADS_H
#define CLI_THREADS_H

#include "cli/arguments.h"

/* Applies --threads, or by default what OMP_NUM_THREADS, the CPU affinity and the CPU quota grant.
 */
gf_status cli_use_threads(const cli_arguments *arguments, gf_error *error) GF_CHECKED;

#endif
