#include "grains/groups.h"

#include <string.h>

#include "core/memory.h"

gf_status gf_groups_sort(gf_groups *groups, const int32_t *group_of, int64_t count,
                         int64_t group_count, gf_error *error)
{
    gf_status status = GF_OK;
    GF_TRY(GF_RESERVE(groups->members, groups->member_capacity, count, error));
    GF_TRY(GF_RESERVE(groups->start, groups->start_capacity, group_count + 2, error));
    /* Counted two places on, and filled one place on, so that each start ends up in its own. */
    int32_t *start = groups->start;
    memset(start, 0, (size_t)(group_count + 2) * sizeof *start);
    for (int64_t i = 0; i < count; i++) {
        start[group_of[i] + 2]++;
    }
    for (int64_t group = 2; group < group_count + 2; group++) {
        start[group] += start[group - 1];
    }
    for (int32_t i = 0; i < count; i++) {
        groups->members[start[group_of[i] + 1]++] = i;
    }
done:
    return status;
}

void gf_groups_free(gf_groups *groups)
{
    free(groups->members);
    free(groups->start);
    *groups = (gf_groups){0};
}
