#include "cli/threads.h"

#include <math.h>
#include <omp.h>

#include "platform/system.h"

enum { MOST_THREADS = 1024 };

gf_status cli_use_threads(const cli_arguments *arguments, gf_error *error)
{
    int64_t given = 0;
    gf_status status = cli_integer(arguments, "threads", 0, MOST_THREADS, &given, error);
    if (status == GF_OK) {
        omp_set_num_threads(given ? (int)given : (int)fmin(omp_get_max_threads(), gf_cpu_quota()));
    }
    return status;
}
