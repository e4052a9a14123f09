/* Growing patches of a region into sub-grains: neighbours merge, the most alike first, until every
 * border that is left stands as a boundary. */
#ifndef GF_GRAINS_VERIFY_MERGE_H
#define GF_GRAINS_VERIFY_MERGE_H

#include "grains/verify/border.h"

typedef struct gf_patch {
    gf_turn shift; /* of its mean in this round */
    int32_t size;
    int32_t good;   /* points that are not outliers */
    int32_t part;   /* one of the parts that it was made from */
    int32_t best;   /* its cheapest border that may go, or -1 */
    float cost;     /* of that border */
    int32_t target; /* the patch it is joining, itself if others are joining it, or -1 */
    int32_t number; /* in the next round */
    bool bounded;   /* it has a border that stands */
} gf_patch;

/* Start from {0}; reusable. */
typedef struct gf_merger {
    gf_patch *patches;
    int32_t patch_count;
    gf_border *borders, *spare_borders;
    int64_t border_count;
    int32_t *merged_into; /* disjoint sets of the parts */
    int32_t *places;      /* scratch, by patch */
    int32_t *keys;        /* scratch, by border */
    gf_groups by_patch;
    int64_t patch_capacity, border_capacity, spare_capacity, merged_capacity, place_capacity,
        key_capacity;
} gf_merger;

void gf_merger_free(gf_merger *merger);

/* Merges the partition's parts, which must be connected, and records the cuts that are left. With a
 * `strictness` below 1, cuts with that share of the jump and evidence stand too. */
gf_status gf_merge_parts(gf_merger *merger, const gf_mesh *mesh, float strictness,
                         gf_partition *partition, gf_error *error) GF_CHECKED;

/* Merges the single points from `first` to `end` - 1 among themselves, into patches of a few dozen
 * points, which their entries of `part` then number from 0 to merger->patch_count - 1. */
gf_status gf_merge_band(gf_merger *merger, const gf_mesh *mesh, float strictness, int32_t first,
                        int32_t end, int32_t *part, gf_error *error) GF_CHECKED;

#endif
