/* The verdict on a region that the GLRT found not to be one population: where its points lie tells
 * boundaries from bending and from mis-indexing. docs/subgrains.md describes the stages. */
#ifndef GF_GRAINS_VERIFY_VERIFY_H
#define GF_GRAINS_VERIFY_VERIFY_H

#include "grains/verify/clumps.h"
#include "grains/verify/faint.h"
#include "grains/verify/merge.h"

/* Scratch memory, one per thread. Start from {0}. */
typedef struct gf_verifier {
    gf_mesh mesh;
    gf_clumps clumps;
    gf_merger merger;
    gf_faint_search faint;
    gf_partition proposal; /* the parts that the faint border alone makes */
} gf_verifier;

void gf_verifier_free(gf_verifier *verifier);

/* Finds the outliers, parts and cuts of a region, in a partition that has just been reset. */
gf_status gf_verify_region(gf_verifier *verifier, const gf_region_view *region,
                           gf_partition *partition, gf_error *error) GF_CHECKED;

/* Names what is amiss in the region just verified, if it stayed one grain. The spreads are in
 * radians, of all its points and of the `inlier_count` that are not outliers. */
gf_verdict gf_verdict_of_one_grain(const gf_verifier *verifier, double spread, double inlier_spread,
                                   int32_t inlier_count);

#endif
