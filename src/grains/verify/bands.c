#include "grains/verify/bands.h"

#include "core/memory.h"
#include "grains/disjoint_sets.h"
#include "grains/verify/merge.h"

/* A band is several patches deep. Its size does not depend on the number of threads. */
enum { LEAST_BAND_POINTS = 1 << 12, LEAST_BAND_ROWS = 16 };

static gf_status merge_bands(const gf_mesh *mesh, float strictness, gf_partition *partition,
                             gf_error *error)
{
    gf_status status = GF_OK;
    int64_t band_points = LEAST_BAND_ROWS * mesh->region.result->scan.grid.cols;
    band_points = band_points > LEAST_BAND_POINTS ? band_points : LEAST_BAND_POINTS;
    int64_t band_count = (mesh->count + band_points - 1) / band_points;
    int32_t *patch_counts = NULL;
    GF_TRY(GF_NEW_ZEROED(patch_counts, band_count, error));
#pragma omp parallel
    {
        gf_merger merger = {0};
#pragma omp for schedule(dynamic)
        for (int64_t band = 0; band < band_count; band++) {
            int64_t end = band + 1 < band_count ? (band + 1) * band_points : mesh->count;
            if (gf_merge_band(&merger, mesh, strictness, (int32_t)(band * band_points),
                              (int32_t)end, partition->part, NULL) == GF_OK) {
                patch_counts[band] = merger.patch_count;
            }
        }
        gf_merger_free(&merger);
    }
    partition->part_count = 0;
    for (int64_t band = 0, i = 0; band < band_count; band++) {
        GF_TRY(patch_counts[band] ? GF_OK : GF_OUT_OF_MEMORY(error));
        for (; i < mesh->count && i < (band + 1) * band_points; i++) {
            partition->part[i] += partition->part_count;
        }
        partition->part_count += patch_counts[band];
    }
done:
    free(patch_counts);
    return status;
}

gf_status gf_start_parts(const gf_mesh *mesh, float strictness, gf_partition *partition,
                         gf_error *error)
{
    if (mesh->count >= GF_PARALLEL_POINTS) {
        return merge_bands(mesh, strictness, partition, error);
    }
    gf_sets_reset(partition->part, mesh->count);
    partition->part_count = mesh->count;
    return GF_OK;
}
