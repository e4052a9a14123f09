#include "cli/threads.h"

#include <math.h>
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_THREADS = 1024 };

/* A container may be given a share of CPU time, "QUOTA PERIOD", instead of certain CPUs. */
static double cpu_quota(void)
{
    char line[64] = "";
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "re");
    if (!file) {
        return INFINITY;
    }
    char *rest = fgets(line, sizeof line, file);
    (void)fclose(file);
    double quota = rest ? strtod(rest, &rest) : 0;
    double period = rest ? strtod(rest, NULL) : 0;
    return quota > 0 && period > 0 ? ceil(quota / period) : INFINITY;
}

gf_status cli_thread_count(const cli_arguments *arguments, int *threads, gf_error *error)
{
    int64_t given = 0;
    gf_status status = cli_integer(arguments, "threads", 0, MOST_THREADS, &given, error);
    *threads = given ? (int)given : (int)fmin(omp_get_max_threads(), cpu_quota());
    return status;
}

gf_status cli_use_threads(const cli_arguments *arguments, gf_error *error)
{
    int threads = 0;
    gf_status status = cli_thread_count(arguments, &threads, error);
    if (status == GF_OK) {
        omp_set_num_threads(threads);
    }
    return status;
}

void cli_unbind_process(void)
{
    cpu_set_t granted;
    CPU_ZERO(&granted);
    for (int place = 0; place < omp_get_num_places(); place++) {
        int cpus[CPU_SETSIZE];
        int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE) {
            return;
        }
        omp_get_place_proc_ids(place, cpus);
        for (int i = 0; i < count; i++) {
            CPU_SET(cpus[i], &granted);
        }
    }
    if (CPU_COUNT(&granted) > 0) {
        (void)sched_setaffinity(0, sizeof granted, &granted); /* failing only costs speed */
    }
}
