/* Jobs side by side, and jobs within jobs. */
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>

#include "core/jobs.h"
#include "support/support.h"

enum { OUTER_JOBS = 3, INNER_JOBS = 40, FIRST_FAILURE = 30 };

static gf_status inner_job(void *runs, int64_t index, gf_error *error)
{
    ((_Atomic int *)runs)[index]++;
    return index < FIRST_FAILURE ? GF_OK : GF_FAIL(error, GF_ERROR_OUTPUT, "job %d", (int)index);
}

static gf_status outer_job(void *runs, int64_t index, gf_error *error)
{
    return gf_run_jobs(inner_job, runs, index < OUTER_JOBS - 1 ? FIRST_FAILURE : INNER_JOBS, error);
}

static void nested_jobs_run_once_each_up_to_the_earliest_failure(void **state)
{
    (void)state;
    _Atomic int runs[INNER_JOBS] = {0};
    gf_error error;
    assert_int_equal(gf_run_jobs(outer_job, runs, OUTER_JOBS, &error), GF_ERROR_OUTPUT);
    assert_string_equal(error.message, "job 30");
    for (int i = 0; i < FIRST_FAILURE; i++) {
        assert_int_equal(runs[i], OUTER_JOBS);
    }
}

/* Two of these can both succeed only if they run at the same time. */
static gf_status meet(void *arrivals, int64_t index, gf_error *error)
{
    const double patience = 30; /* seconds */
    _Atomic int *count = arrivals;
    ++*count;
    for (double began = omp_get_wtime(); *count < 2;) {
        if (omp_get_wtime() - began > patience) {
            return GF_FAIL(error, GF_ERROR_OUTPUT, "job %d was left alone", (int)index);
        }
    }
    return GF_OK;
}

static gf_status hold_meeting(void *arrivals, int64_t index, gf_error *error)
{
    return index ? gf_run_jobs(meet, arrivals, 2, error) : GF_OK;
}

static gf_status hold_meeting_within(void *arrivals, int64_t index, gf_error *error)
{
    return index ? gf_run_jobs(hold_meeting, arrivals, 2, error) : GF_OK;
}

static void a_thread_without_a_job_helps_at_any_depth(void **state)
{
    (void)state;
    gf_error error;
    omp_set_num_threads(2);
    for (int round = 0; round < 20; round++) {
        _Atomic int arrivals = 0;
        assert_ok(gf_run_jobs(hold_meeting_within, &arrivals, 2, &error));
    }
}

static void *run_and_end(void *runs)
{
    omp_set_num_threads(2);
    return gf_run_jobs(outer_job, runs, OUTER_JOBS - 1, NULL) == GF_OK ? runs : NULL;
}

/* As Python calls the library. */
static void threads_may_end_between_jobs(void **state)
{
    (void)state;
    enum { THREADS = 200 };
    _Atomic int runs[INNER_JOBS] = {0};
    for (int i = 0; i < THREADS; i++) {
        pthread_t thread;
        void *outcome = NULL;
        assert_int_equal(pthread_create(&thread, NULL, run_and_end, runs), 0);
        assert_int_equal(pthread_join(thread, &outcome), 0);
        assert_non_null(outcome);
    }
    assert_int_equal(runs[FIRST_FAILURE - 1], THREADS * (OUTER_JOBS - 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nested_jobs_run_once_each_up_to_the_earliest_failure),
        cmocka_unit_test(a_thread_without_a_job_helps_at_any_depth),
        cmocka_unit_test(threads_may_end_between_jobs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
