/* The two kinds of outlier: speckle, and thin rims. */
#ifndef GF_GRAINS_VERIFY_SET_ASIDE_H
#define GF_GRAINS_VERIFY_SET_ASIDE_H

#include "grains/partition.h"
#include "grains/verify/clumps.h"

/* Divides the region at every step above the mesh's ceiling, into `clump_count` clumps, and absorbs
 * those that are too small for a sub-grain or no more clustered than chance. */
gf_status gf_set_aside_speckle(gf_mesh *mesh, gf_clumps *clumps, uint8_t *outlier,
                               int32_t *clump_count, gf_error *error) GF_CHECKED;

/* Absorbs the parts that are only a rim along the region's edge. If any is found, clumps->labels
 * holds the parts that are left. */
gf_status gf_set_aside_rims(gf_mesh *mesh, gf_clumps *clumps, gf_partition *partition, bool *found,
                            gf_error *error) GF_CHECKED;

#endif
