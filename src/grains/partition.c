#include "grains/partition.h"

#include <string.h>

#include "core/memory.h"

gf_status gf_partition_reset(gf_partition *partition, int64_t count, gf_error *error)
{
    gf_status status = GF_OK;
    GF_TRY(GF_RESERVE(partition->part, partition->part_capacity, count, error));
    GF_TRY(GF_RESERVE(partition->outlier, partition->outlier_capacity, count, error));
    memset(partition->part, 0, (size_t)count * sizeof *partition->part);
    memset(partition->outlier, 0, (size_t)count);
    partition->part_count = 1;
    partition->cut_count = 0;
done:
    return status;
}

gf_status gf_partition_group(gf_partition *partition, int64_t count, gf_error *error)
{
    return gf_groups_sort(&partition->groups, partition->part, count, partition->part_count, error);
}

void gf_partition_free(gf_partition *partition)
{
    gf_groups_free(&partition->groups);
    free(partition->part);
    free(partition->outlier);
    free(partition->cuts);
    *partition = (gf_partition){0};
}
