#include "grains/verify/verify.h"

#include "grains/verify/bands.h"
#include "grains/verify/pieces.h"
#include "grains/verify/refine.h"
#include "grains/verify/screen.h"
#include "grains/verify/set_aside.h"

/* A border that is a point out of place shows only part of its jump, so the search is lenient until
 * the borders have been refined. */
static const float first_strictness = 0.85F;
/* The search for a faint border takes one thread and follows one axis. In a region that is large or
 * already much divided it costs most and seldom adds anything. */
enum { MOST_POINTS_FOR_FAINT_SEARCH = 1 << 15, MOST_CUTS_FOR_FAINT_SEARCH = 2 };

void gf_verifier_free(gf_verifier *verifier)
{
    gf_mesh_free(&verifier->mesh);
    gf_clumps_free(&verifier->clumps);
    gf_merger_free(&verifier->merger);
    gf_faint_search_free(&verifier->faint);
    gf_partition_free(&verifier->proposal);
}

/* Makes a part of each connected set of equal labels, and merges those. */
static gf_status merge_labelled(gf_verifier *verifier, const int32_t *labels, float strictness,
                                gf_partition *partition, gf_error *error)
{
    partition->part_count = gf_mesh_components(&verifier->mesh, labels, INFINITY, partition->part);
    return gf_merge_parts(&verifier->merger, &verifier->mesh, strictness, partition, error);
}

/* Divides the parts further along a faint border, if one stands. */
static gf_status add_faint_border(gf_verifier *verifier, gf_partition *partition, gf_error *error)
{
    gf_status status = GF_OK;
    const gf_mesh *mesh = &verifier->mesh;
    gf_partition *proposal = &verifier->proposal;
    float least_jump = first_strictness * (float)mesh->region.result->settings.min_jump_deg;
    bool found = false;
    GF_TRY(
        gf_find_faint_border(&verifier->faint, mesh, &verifier->clumps, least_jump, &found, error));
    if (!found) {
        goto done;
    }
    GF_TRY(gf_partition_reset(proposal, mesh->count, error));
    GF_TRY(merge_labelled(verifier, verifier->faint.best_side, first_strictness, proposal, error));
    if (proposal->cut_count) {
        int32_t *both = verifier->clumps.labels; /* below the square of the most points */
        for (int32_t i = 0; i < mesh->count; i++) {
            both[i] = proposal->part[i] * partition->part_count + partition->part[i];
        }
        GF_TRY(merge_labelled(verifier, both, first_strictness, partition, error));
    }
done:
    return status;
}

static gf_status find_boundaries(gf_verifier *verifier, gf_partition *partition, gf_error *error)
{
    gf_status status = GF_OK;
    const gf_mesh *mesh = &verifier->mesh;
    GF_TRY(gf_start_parts(mesh, first_strictness, partition, error));
    GF_TRY(gf_merge_parts(&verifier->merger, mesh, first_strictness, partition, error));
    if (mesh->count <= MOST_POINTS_FOR_FAINT_SEARCH &&
        partition->cut_count <= MOST_CUTS_FOR_FAINT_SEARCH) {
        GF_TRY(add_faint_border(verifier, partition, error));
    }
    if (partition->cut_count) {
        gf_refine_borders(mesh, partition->part, verifier->clumps.labels);
        GF_TRY(merge_labelled(verifier, verifier->clumps.labels, 1, partition, error));
    }
    bool has_rims = false;
    if (partition->cut_count) {
        GF_TRY(gf_set_aside_rims(&verifier->mesh, &verifier->clumps, partition, &has_rims, error));
    }
    if (has_rims) {
        GF_TRY(merge_labelled(verifier, verifier->clumps.labels, 1, partition, error));
    }
done:
    return status;
}

gf_status gf_verify_region(gf_verifier *verifier, const gf_region_view *region,
                           gf_partition *partition, gf_error *error)
{
    gf_status status = GF_OK;
    gf_mesh *mesh = &verifier->mesh;
    GF_TRY(gf_mesh_build(mesh, region, error));
    GF_TRY(gf_clumps_reserve(&verifier->clumps, mesh->count, error));
    int32_t clump_count = 0;
    GF_TRY(gf_set_aside_speckle(mesh, &verifier->clumps, partition->outlier, &clump_count, error));
    if (gf_may_hold_boundary(mesh)) {
        GF_TRY(find_boundaries(verifier, partition, error));
    } else if (clump_count > 1) {
        partition->part_count = gf_mesh_components(mesh, NULL, INFINITY, partition->part);
    }
    if (partition->part_count > 1) {
        GF_TRY(gf_settle_pieces(mesh, &verifier->clumps, partition, error));
    }
done:
    return status;
}

gf_verdict gf_verdict_of_one_grain(const gf_verifier *verifier, double spread, double inlier_spread,
                                   int32_t inlier_count)
{
    const gf_mesh *mesh = &verifier->mesh;
    /* Without bending, neighbours differ by twice the variance about the mean. The shortfall is
     * Geary's statistic, with a standard error of 1 / sqrt(edges) in each of three axes. */
    double variance = pow(inlier_spread / GF_DEGREE, 2);
    double bending = variance - (double)mesh->noise_deg * mesh->noise_deg / 2;
    double standard_error = variance / sqrt(3.0 * inlier_count * mesh->forward_count);
    /* An even bend with this variance turns the lattice by the least jump from end to end. */
    double least_bending = pow(mesh->region.result->settings.min_jump_deg, 2) / 12;
    /* Steps so large that symmetry folds them fall short without any bending. */
    bool measurable =
        2 * mesh->noise_deg * GF_DEGREE < fmin(mesh->region.symmetry->separation, M_PI / 4);
    bool bent = measurable && bending >= least_bending && bending > 3 * standard_error;

    double outlier_scatter = pow(spread / GF_DEGREE, 2) * mesh->count - variance * inlier_count;
    if (inlier_count < mesh->count && !(bent && bending * inlier_count > outlier_scatter)) {
        return GF_VERDICT_OUTLIERS;
    }
    return bent ? GF_VERDICT_GRADIENT : GF_VERDICT_SINGLE;
}
