#include "grains/verify/pieces.h"

#include <string.h>

#include "core/memory.h"
#include "grains/verify/set_aside.h"

/* With no edge between two pieces there is no jump to measure, and their means must differ by this
 * many spreads. The halves of an evenly bent grain differ by sqrt(6) = 2.4. */
static const double apart_in_spreads = 3;

/* Enough of a fit to compare pieces, from at most a few hundred of a part's good points. */
typedef struct rough_fit {
    gf_quat mean;
    double spread_deg;
} rough_fit;

static rough_fit fit_roughly(const gf_mesh *mesh, const gf_partition *partition, int32_t part)
{
    const gf_region_view *region = &mesh->region;
    const int32_t *members = gf_group_members(&partition->groups, part);
    int32_t size = gf_group_size(&partition->groups, part);
    gf_quat reference = gf_sample_at(region->sample, mesh->source[members[size / 2]]);
    gf_quat sum = {0};
    double count = 0;
    for (int64_t k = 0; k < size; k += size / 256 + 1) {
        gf_quat q = gf_sample_at(region->sample, mesh->source[members[k]]);
        q = gf_symmetry_nearest(region->symmetry, q, reference);
        sum = gf_quat_add_scaled(sum, 1, q);
        count++;
    }
    double dispersion = 1 - sqrt(gf_quat_dot(sum, sum)) / count;
    return (rough_fit){gf_quat_unit(sum), sqrt(8 * fmax(dispersion, 0)) / GF_DEGREE};
}

/* The part with the most points that are not outliers. `counts` gets that number for each. */
static int32_t find_host(const gf_mesh *mesh, const gf_partition *partition, int32_t *counts)
{
    memset(counts, 0, (size_t)partition->part_count * sizeof *counts);
    int32_t host = 0;
    for (int32_t i = 0; i < mesh->count; i++) {
        int32_t part = partition->part[i];
        counts[part] += !partition->outlier[i];
        host = counts[part] > counts[host] ? part : host;
    }
    return host;
}

/* Adds a cut between the host and a piece that touches no part, if the two differ. */
static gf_status compare_piece(const gf_mesh *mesh, rough_fit host_fit, int32_t host, int32_t piece,
                               gf_partition *partition, gf_error *error)
{
    gf_status status = GF_OK;
    rough_fit fit = fit_roughly(mesh, partition, piece);
    double angle =
        gf_misorientation_angle(mesh->region.symmetry, host_fit.mean, fit.mean) / GF_DEGREE;
    double spreads = angle / fmax(hypot(host_fit.spread_deg, fit.spread_deg), GF_LEAST_NOISE_DEG);
    if (angle >= mesh->region.result->settings.min_jump_deg && spreads >= apart_in_spreads) {
        GF_TRY(
            GF_RESERVE(partition->cuts, partition->cut_capacity, partition->cut_count + 1, error));
        partition->cuts[partition->cut_count++] =
            (gf_cut){host < piece ? host : piece, host < piece ? piece : host, angle, spreads};
    }
done:
    return status;
}

static void judge_stray(const gf_mesh *mesh, rough_fit host_fit, int32_t stray,
                        gf_partition *partition)
{
    const int32_t *members = gf_group_members(&partition->groups, stray);
    double limit = (mesh->ceiling_deg + apart_in_spreads * host_fit.spread_deg) * GF_DEGREE;
    for (int32_t k = 0; k < gf_group_size(&partition->groups, stray); k++) {
        gf_quat q = gf_sample_at(mesh->region.sample, members[k]);
        partition->outlier[members[k]] =
            gf_misorientation_angle(mesh->region.symmetry, host_fit.mean, q) > limit;
    }
}

/* Numbers the kept parts in their order, and gives the others to the host. */
static void renumber(const gf_mesh *mesh, gf_clumps *clumps, int32_t host, gf_partition *partition)
{
    int32_t *number = clumps->queue;
    partition->part_count = 0;
    for (int32_t k = 0; k < clumps->count; k++) {
        bool kept = k == host || (clumps->list[k].kept && partition->cut_count);
        number[k] = kept ? partition->part_count++ : -1;
    }
    for (int32_t i = 0; i < mesh->count; i++) {
        partition->part[i] = number[number[partition->part[i]] < 0 ? host : partition->part[i]];
    }
    for (int64_t k = 0; k < partition->cut_count; k++) {
        partition->cuts[k].a = number[partition->cuts[k].a];
        partition->cuts[k].b = number[partition->cuts[k].b];
    }
}

gf_status gf_settle_pieces(const gf_mesh *mesh, gf_clumps *clumps, gf_partition *partition,
                           gf_error *error)
{
    gf_status status = GF_OK;
    memcpy(clumps->labels, partition->part, (size_t)mesh->count * sizeof *clumps->labels);
    GF_TRY(gf_clumps_count(clumps, mesh, partition->part_count, error));
    GF_TRY(gf_partition_group(partition, mesh->count, error));
    int32_t *good_counts = clumps->queue;
    int32_t host = find_host(mesh, partition, good_counts);
    rough_fit host_fit = fit_roughly(mesh, partition, host);
    for (int32_t k = 0; k < clumps->count; k++) {
        if (k == host || clumps->list[k].contact) {
            continue;
        }
        if (good_counts[k] < mesh->region.result->settings.min_subgrain ||
            gf_is_rim(mesh, partition, clumps, k)) {
            clumps->list[k].kept = false;
            judge_stray(mesh, host_fit, k, partition);
        } else {
            GF_TRY(compare_piece(mesh, host_fit, host, k, partition, error));
        }
    }
    renumber(mesh, clumps, host, partition);
done:
    return status;
}
