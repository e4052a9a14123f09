/* Sets of a region's points, counted, and absorbed by their neighbours if they are not worth
 * keeping. */
#ifndef GF_GRAINS_VERIFY_CLUMPS_H
#define GF_GRAINS_VERIFY_CLUMPS_H

#include "grains/verify/mesh.h"

typedef struct gf_clump {
    int32_t size;
    int32_t first;   /* point */
    int64_t contact; /* edges to other clumps */
    bool kept;
} gf_clump;

/* Start from {0}; reusable. */
typedef struct gf_clumps {
    int32_t *labels; /* each point's clump, from 0 */
    gf_clump *list;
    int32_t count, largest;
    int32_t *queue;
    int64_t label_capacity, list_capacity, queue_capacity;
} gf_clumps;

gf_status gf_clumps_reserve(gf_clumps *clumps, int32_t point_count, gf_error *error) GF_CHECKED;
void gf_clumps_free(gf_clumps *clumps);

/* Lists the `count` clumps of clumps->labels, all kept. */
gf_status gf_clumps_count(gf_clumps *clumps, const gf_mesh *mesh, int32_t count,
                          gf_error *error) GF_CHECKED;

/* Gives each point of a clump that is not kept to the nearest kept one. Unless it is within
 * `tolerance_deg` of the good point that it was reached from, it becomes an outlier, and that point
 * stands in for it in the mesh. A point that none reaches is an outlier of the largest clump. */
void gf_clumps_absorb(gf_clumps *clumps, gf_mesh *mesh, float tolerance_deg, uint8_t *outlier);

#endif
