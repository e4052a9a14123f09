#include "write/pictures/jobs.h"

#include <stdatomic.h>

#include "write/file.h"

gf_status gf_run_jobs(gf_job *job, void *context, int64_t count, gf_error *error)
{
    gf_status status = GF_OK;
    _Atomic int64_t earliest_failure = count;
#pragma omp parallel for schedule(dynamic) if (count > 1)
    for (int64_t index = 0; index < count; index++) {
        gf_error job_error;
        gf_status job_status = index < earliest_failure ? job(context, index, &job_error) : GF_OK;
        if (job_status != GF_OK) {
#pragma omp critical
            if (index < earliest_failure) {
                earliest_failure = index;
                status = GF_FAIL(error, job_status, "%s", job_error.message);
            }
        }
    }
    return status;
}

gf_status gf_save_text(gf_text *text, const char *folder, const char *name, gf_error *error)
{
    gf_file file;
    gf_status status = gf_file_create(&file, folder, name, error);
    if (status == GF_OK) {
        gf_file_write_text(&file, text);
    }
    return gf_file_close(&file, status, error);
}
