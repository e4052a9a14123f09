#include "grains/verify/clumps.h"

#include <string.h>

#include "core/memory.h"

gf_status gf_clumps_reserve(gf_clumps *clumps, int32_t point_count, gf_error *error)
{
    gf_status status = GF_OK;
    GF_TRY(GF_RESERVE(clumps->labels, clumps->label_capacity, point_count, error));
    GF_TRY(GF_RESERVE(clumps->queue, clumps->queue_capacity, point_count, error));
done:
    return status;
}

void gf_clumps_free(gf_clumps *clumps)
{
    free(clumps->labels);
    free(clumps->list);
    free(clumps->queue);
    *clumps = (gf_clumps){0};
}

gf_status gf_clumps_count(gf_clumps *clumps, const gf_mesh *mesh, int32_t count, gf_error *error)
{
    gf_status status = GF_OK;
    GF_TRY(GF_RESERVE(clumps->list, clumps->list_capacity, count, error));
    memset(clumps->list, 0, (size_t)count * sizeof *clumps->list);
    clumps->count = count;
    clumps->largest = 0;
    for (int32_t i = 0; i < mesh->count; i++) {
        gf_clump *clump = &clumps->list[clumps->labels[i]];
        if (!clump->size++) {
            clump->first = i;
            clump->kept = true;
        }
        for (int direction = 0; direction < 2 * mesh->forward_count; direction++) {
            int32_t other = gf_mesh_neighbours(mesh, i)[direction];
            clump->contact += other >= 0 && clumps->labels[other] != clumps->labels[i];
        }
    }
    for (int32_t k = 1; k < count; k++) {
        if (clumps->list[k].size > clumps->list[clumps->largest].size) {
            clumps->largest = k;
        }
    }
done:
    return status;
}

void gf_clumps_absorb(gf_clumps *clumps, gf_mesh *mesh, float tolerance_deg, uint8_t *outlier)
{
    int32_t *labels = clumps->labels;
    int32_t queued = 0;
    for (int32_t i = 0; i < mesh->count; i++) {
        if (clumps->list[labels[i]].kept) {
            clumps->queue[queued++] = i;
        }
    }
    for (int32_t next = 0; next < queued && queued < mesh->count; next++) {
        int32_t point = clumps->queue[next];
        for (int direction = 0; direction < 2 * mesh->forward_count; direction++) {
            int32_t other = gf_mesh_neighbours(mesh, point)[direction];
            if (other < 0 || clumps->list[labels[other]].kept) {
                continue;
            }
            labels[other] = labels[point];
            outlier[other] =
                gf_mesh_angle_between(mesh, mesh->source[point], other) > tolerance_deg;
            mesh->source[other] = outlier[other] ? mesh->source[point] : other;
            clumps->queue[queued++] = other;
        }
    }
    for (int32_t i = 0; i < mesh->count && queued < mesh->count; i++) {
        if (!clumps->list[labels[i]].kept) {
            labels[i] = clumps->largest;
            outlier[i] = true;
            mesh->source[i] = mesh->source[clumps->list[clumps->largest].first];
        }
    }
    gf_mesh_replace_outliers(mesh);
}
