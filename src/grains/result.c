#include "grains/result.h"

#include <string.h>

#include "core/memory.h"

const char *const gf_verdict_names[GF_VERDICT_COUNT] = {"untested", "single", "split", "gradient",
                                                        "outliers"};
const char *const gf_boundary_kind_names[GF_BOUNDARY_KIND_COUNT] = {"none", "subgrain", "region",
                                                                    "phase"};

gf_status gf_result_set_orientations(gf_result *result, const gf_kernels *kernels, gf_error *error)
{
    enum { BLOCK = 1 << 14 };
    gf_status status = GF_OK;
    int64_t size = gf_grid_size(&result->scan.grid);
    gf_float_quats *quats = &result->orientations;
    GF_TRY(GF_NEW(quats->w, size, error));
    GF_TRY(GF_NEW(quats->x, size, error));
    GF_TRY(GF_NEW(quats->y, size, error));
    GF_TRY(GF_NEW(quats->z, size, error));
#pragma omp parallel for schedule(static) if (size > BLOCK)
    for (int64_t first = 0; first < size; first += BLOCK) {
        kernels->quats_from_euler(result->scan.euler + 3 * first,
                                  size - first < BLOCK ? size - first : BLOCK,
                                  gf_float_quats_from(*quats, first));
    }
done:
    return status;
}

void gf_result_clear(gf_result *result)
{
    gf_scan_clear(&result->scan);
    free(result->orientations.w);
    free(result->orientations.x);
    free(result->orientations.y);
    free(result->orientations.z);
    free(result->region_id);
    free(result->grain_id);
    free(result->boundary);
    free(result->outlier);
    free(result->kam_deg);
    free(result->grod_deg);
    free(result->regions);
    free(result->grains);
    free(result->boundaries);
    memset(result, 0, sizeof *result);
}
