#include "core/progress.h"

const char *gf_stage_name(gf_stage stage)
{
    static const char *const names[GF_STAGE_COUNT] = {"read", "segment", "fit", "measure", "write"};
    return names[stage];
}

gf_status gf_progress_report(const gf_progress *progress, gf_stage stage, double share,
                             gf_error *error)
{
    if (progress && progress->report && !progress->report(progress->context, stage, share)) {
        return GF_FAIL(error, GF_ERROR_CANCELLED, "cancelled");
    }
    return GF_OK;
}
