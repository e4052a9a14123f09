/* Weak stand-ins that let the program link until the real functions exist. */
#include "grains/analyse.h"
#include "write/pictures/index.h"
#include "write/writers.h"

__attribute__((weak)) gf_status gf_analyse_scan(gf_result *result, const gf_progress *progress,
                                                gf_error *error)
{
    (void)result, (void)progress;
    return GF_FAIL(error, GF_ERROR_INPUT, "the analysis is not implemented");
}

__attribute__((weak)) gf_status gf_write_figures(const gf_result *result, const char *folder,
                                                 gf_error *error)
{
    (void)result, (void)folder, (void)error;
    return GF_OK;
}

__attribute__((weak)) gf_status gf_write_report(const gf_result *result, const char *folder,
                                                gf_error *error)
{
    (void)result, (void)folder, (void)error;
    return GF_OK;
}

__attribute__((weak)) void gf_format_index(const gf_index_row *rows, int64_t count, gf_text *page)
{
    (void)rows, (void)count, (void)page;
}
