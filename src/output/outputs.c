#include "output/outputs.h"

#include <omp.h>
#include <pthread.h>

#include "core/jobs.h"
#include "core/memory.h"
#include "draw/figures/selection.h"
#include "draw/palette.h"
#include "draw/texture/textures.h"
#include "export/cautions.h"
#include "grains/frames/list_outputs.h"
#include "grains/lines/profile.h"
#include "result/writers.h"

#define WRITER(constant, word, type)                                                               \
    {GF_OUTPUT_##constant, "write." #word, .type = gf_write_##word},

static const struct {
    enum gf_output output;
    const char *timing;
    gf_writer *writer; /* or else */
    gf_texture_writer *texture_writer;
} writers[] = {GF_OUTPUT_LIST(WRITER)};

unsigned gf_complete_outputs(unsigned outputs)
{
    return outputs & GF_OUTPUT_XDMF ? outputs | GF_OUTPUT_H5 : outputs;
}

/* The writers run side by side, so that what one does alone leaves no thread idle. Those that share
 * the textures take turns, as job 0, which is the longest. The figures go last, since threads
 * can share them to the end. */
typedef struct writing {
    const gf_result *result;
    unsigned outputs;
    const char *folder;
    const gf_progress *progress;
    int started;
    pthread_mutex_t progress_lock;
    gf_textures textures;
    double seconds[GF_COUNT_OF(writers)];
} writing;

static gf_status run_writer(writing *job, size_t i, gf_error *error)
{
    gf_status status = GF_OK;
    pthread_mutex_lock(&job->progress_lock);
    status = gf_progress_report(job->progress, GF_STAGE_WRITE,
                                (double)job->started++ / __builtin_popcount(job->outputs), error);
    pthread_mutex_unlock(&job->progress_lock);
    double start = omp_get_wtime();
    if (status == GF_OK) {
        status = writers[i].writer
                     ? writers[i].writer(job->result, job->folder, error)
                     : writers[i].texture_writer(job->result, &job->textures, job->folder, error);
    }
    job->seconds[i] = omp_get_wtime() - start;
    return status;
}

static gf_status run_writers_of_job(void *context, int64_t index, gf_error *error)
{
    writing *job = context;
    gf_status status = GF_OK;
    for (size_t i = GF_COUNT_OF(writers); i-- > 0 && status == GF_OK;) {
        if ((job->outputs & writers[i].output) &&
            index == (writers[i].writer ? (int64_t)i + 1 : 0)) {
            status = run_writer(job, i, error);
        }
    }
    return status;
}

static gf_status write_outputs(const gf_result *result, unsigned outputs, gf_folder *folder,
                               const gf_progress *progress, gf_text *timings, gf_error *error)
{
    gf_status status = GF_OK;
    writing job = {result, outputs, folder->staging.text, progress};
    gf_append_export_cautions(result, outputs, &folder->warnings);
    if (outputs & GF_OUTPUT_FIGURES) {
        gf_append_figure_cautions(result, &folder->warnings);
    }
    if (outputs & (GF_OUTPUT_MAPS | GF_OUTPUT_FIGURES | GF_OUTPUT_REPORT)) {
        bool is_drawn[GF_MAX_PHASES + 1];
        gf_choose_phases(result, is_drawn, &folder->warnings);
    }
    GF_TRY(gf_text_status(&folder->warnings, error));
    job.progress_lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    status = gf_run_jobs(run_writers_of_job, &job, GF_COUNT_OF(writers) + 1, error);
    pthread_mutex_destroy(&job.progress_lock);
    if (status != GF_OK && status != GF_ERROR_CANCELLED) {
        gf_error_prefix(error, "%s", folder->path.text);
    }
    for (size_t i = 0; i < GF_COUNT_OF(writers) && timings; i++) {
        if (outputs & writers[i].output) {
            gf_fields_add_number(timings, writers[i].timing, job.seconds[i], 6);
        }
    }
done:
    gf_textures_free(&job.textures);
    return status;
}

gf_status gf_stage_outputs(const gf_result *result, unsigned outputs, gf_folder *folder,
                           const gf_progress *progress, gf_text *timings, gf_error *error)
{
    gf_status status = GF_OK;
    /* The profile follows a setting of writing, which may have changed since the analysis. */
    gf_result *shown = NULL; /* shares all other arrays */
    GF_TRY(GF_NEW(shown, 1, error));
    *shown = *result;
    GF_TRY(gf_measure_profile(shown, error));
    outputs &= result->scan.is_list ? (unsigned)GF_LIST_OUTPUTS : ~0U;
    GF_TRY(write_outputs(shown, outputs, folder, progress, timings, error));
done:
    free(shown ? shown->profile.points : NULL);
    free(shown);
    return status;
}
