/* A region's points, and how they divide into grains. */
#ifndef GF_GRAINS_PARTITION_H
#define GF_GRAINS_PARTITION_H

#include <stdint.h>

#include "grains/result.h"
#include "stats/fit.h"

/* A verified boundary between two parts, a < b. */
typedef struct gf_cut {
    int32_t a, b;
    double jump_deg, evidence;
} gf_cut;

/* Start from {0}; reusable. The arrays follow the order of the region's points. */
typedef struct gf_partition {
    int32_t *part; /* from 0 */
    uint8_t *outlier;
    int32_t part_count;
    gf_cut *cuts;
    int64_t cut_count;
    int64_t part_capacity, outlier_capacity, cut_capacity;
} gf_partition;

/* One part of `count` points, without outliers. */
gf_status gf_partition_reset(gf_partition *partition, int64_t count, gf_error *error) GF_CHECKED;
void gf_partition_free(gf_partition *partition);

#endif
