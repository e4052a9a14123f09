/* The members of each group, from the group of each member: a counting sort. */
#ifndef GF_GRAINS_GROUPS_H
#define GF_GRAINS_GROUPS_H

#include <stdint.h>

#include "core/status.h"

/* Start from {0}; reusable. Group g holds members[start[g]] to members[start[g + 1] - 1], in
 * rising order. */
typedef struct gf_groups {
    int32_t *members, *start;
    int64_t member_capacity, start_capacity;
} gf_groups;

/* Every group_of[i] is from 0 to group_count - 1. */
gf_status gf_groups_sort(gf_groups *groups, const int32_t *group_of, int64_t count,
                         int64_t group_count, gf_error *error) GF_CHECKED;
void gf_groups_free(gf_groups *groups);

static inline const int32_t *gf_group_members(const gf_groups *groups, int64_t group)
{
    return groups->members + groups->start[group];
}

static inline int32_t gf_group_size(const gf_groups *groups, int64_t group)
{
    return groups->start[group + 1] - groups->start[group];
}

#endif
