/* OpenMP provides the threads, but jobs are not OpenMP tasks. LLVM's runtime reads freed memory
 * once a thread that made tasks has ended, as the thread of each call from Python does. */
#include "core/jobs.h"

#include <omp.h>
#include <pthread.h>

#include "core/memory.h"
#include "platform/system.h"

/* Guards every queue that descends from one outermost call. */
typedef struct crew {
    pthread_mutex_t lock;
    pthread_cond_t changed;
} crew;

typedef struct queue {
    gf_job *job;
    void *context;
    int64_t next;
    int64_t end; /* the earliest failure, or else the number of jobs */
    int running;
    gf_status status;
    gf_error *error;
    crew *crew;
    struct queue *child, *sibling; /* the queues that its running jobs have opened */
} queue;

/* That of the job which this thread is running. */
static _Thread_local queue *current_queue;

bool gf_has_room(int64_t bytes)
{
    if (gf_address_space_overhead() == 0) {
        return true;
    }
    void *trial = gf_allocate(bytes, 1);
    bool has_room = trial != NULL;
    free(trial);
    return has_room;
}

static int affordable_threads(void)
{
    const int64_t largest_figure = 160 << 20; /* bytes, as a PDF with every line */
    int threads = omp_get_max_threads();
    while (threads > 1 && !gf_has_room(threads * largest_figure)) {
        threads /= 2;
    }
    return threads;
}

/* The outermost queue with a job to start, or NULL. */
static queue *find_work(queue *jobs)
{
    queue *found = jobs->next < jobs->end ? jobs : NULL;
    for (queue *inner = jobs->child; inner && !found; inner = inner->sibling) {
        found = find_work(inner);
    }
    return found;
}

/* Needs the lock, and gives it up while the job runs. */
static void run_next(queue *jobs)
{
    queue *outer = current_queue;
    int64_t index = jobs->next++;
    gf_error error;
    jobs->running++;
    current_queue = jobs;
    pthread_mutex_unlock(&jobs->crew->lock);
    gf_status status = jobs->job(jobs->context, index, &error);
    pthread_mutex_lock(&jobs->crew->lock);
    current_queue = outer;
    if (status != GF_OK && index < jobs->end) {
        jobs->end = index;
        jobs->status = GF_FAIL(jobs->error, status, "%s", error.message);
    }
    if (--jobs->running == 0) {
        pthread_cond_broadcast(&jobs->crew->changed);
    }
}

/* Needs the lock. A thread that has run out of jobs helps with the inner ones of the others. */
static void see_through(queue *jobs)
{
    while (jobs->running || jobs->next < jobs->end) {
        queue *open = find_work(jobs);
        if (open) {
            run_next(open);
        } else {
            pthread_cond_wait(&jobs->crew->changed, &jobs->crew->lock);
        }
    }
}

static void run_outermost(queue *jobs)
{
    crew all = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
    jobs->crew = &all;
#pragma omp parallel num_threads(affordable_threads())
    {
        pthread_mutex_lock(&all.lock);
        see_through(jobs);
        pthread_mutex_unlock(&all.lock);
    }
    jobs->crew = NULL;
    pthread_cond_destroy(&all.changed);
    pthread_mutex_destroy(&all.lock);
}

static void run_within(queue *outer, queue *jobs)
{
    jobs->crew = outer->crew;
    pthread_mutex_lock(&jobs->crew->lock);
    jobs->sibling = outer->child;
    outer->child = jobs;
    pthread_cond_broadcast(&jobs->crew->changed);
    see_through(jobs);
    queue **link = &outer->child;
    while (*link != jobs) {
        link = &(*link)->sibling;
    }
    *link = jobs->sibling;
    pthread_mutex_unlock(&jobs->crew->lock);
}

gf_status gf_run_jobs(gf_job *job, void *context, int64_t count, gf_error *error)
{
    queue jobs = {job, context, .end = count, .error = error};
    if (current_queue) {
        run_within(current_queue, &jobs);
    } else {
        run_outermost(&jobs);
    }
    return jobs.status;
}
