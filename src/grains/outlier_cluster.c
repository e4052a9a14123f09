#include "grains/outlier_cluster.h"

/* A cluster holding a third of the voters has none among the candidates once in a thousand. */
enum { MOST_VOTERS = 96, MOST_CANDIDATES = 16, LEAST_CLUSTER = 3 };

typedef struct ballot {
    gf_quat turns[MOST_VOTERS]; /* from the mean, each the smallest */
    double angles[MOST_VOTERS];
    int count;
    double tolerance; /* radians */
} ballot;

/* Takes outliers at even intervals through the region. */
static void draw_voters(const gf_region_view *region, const gf_partition *partition,
                        const gf_fitted_part *parts, int32_t outlier_count, ballot *voters)
{
    int32_t interval = (outlier_count + MOST_VOTERS - 1) / MOST_VOTERS;
    double spread = 0;
    int32_t seen = 0;
    for (int64_t i = 0; i < region->sample->count; i++) {
        if (partition->outlier[i] && seen++ % interval == 0) {
            const gf_single_fit *fit = &parts[partition->part[i]].fit;
            gf_quat turn =
                gf_misorientation(region->symmetry, fit->mean, gf_sample_at(region->sample, i));
            voters->angles[voters->count] = gf_quat_angle(turn);
            voters->turns[voters->count++] = turn;
            spread = fmax(spread, fit->spread);
        }
    }
    /* Wrong solutions scatter at least as the right ones do. */
    voters->tolerance = fmin(fmax(3 * spread, 3 * GF_DEGREE), 8 * GF_DEGREE);
}

/* The equivalent of a misorientation, under the symmetry of both crystals, nearest to `target`. */
static gf_quat nearest_variant(const gf_symmetry *symmetry, gf_quat turn, gf_quat target)
{
    gf_quat best = turn;
    for (int i = 0; i < symmetry->count; i++) {
        gf_quat variant =
            gf_symmetry_nearest(symmetry, gf_quat_multiply(symmetry->operators[i], turn), target);
        best = gf_quat_dot(variant, target) > gf_quat_dot(best, target) ? variant : best;
    }
    return best;
}

/* The number of voters near a candidate, and their sum. */
static int count_votes(const gf_symmetry *symmetry, const ballot *voters, int candidate,
                       gf_quat *sum)
{
    /* A small misorientation is near any other small one, which says nothing about its axis. */
    double tolerance = fmin(voters->tolerance, voters->angles[candidate] / 2);
    int votes = 0;
    *sum = (gf_quat){0};
    for (int i = 0; i < voters->count; i++) {
        if (fabs(voters->angles[i] - voters->angles[candidate]) > tolerance) {
            continue;
        }
        gf_quat q = nearest_variant(symmetry, voters->turns[i], voters->turns[candidate]);
        if (gf_quat_dot(q, voters->turns[candidate]) > cos(tolerance / 2)) {
            *sum = gf_quat_add_scaled(*sum, 1, q);
            votes++;
        }
    }
    return votes;
}

void gf_describe_outliers(const gf_region_view *region, const gf_partition *partition,
                          const gf_fitted_part *parts, int32_t outlier_count, gf_region *row)
{
    if (outlier_count < LEAST_CLUSTER) {
        return;
    }
    ballot voters = {.count = 0};
    draw_voters(region, partition, parts, outlier_count, &voters);
    int candidate_count = voters.count < MOST_CANDIDATES ? voters.count : MOST_CANDIDATES;
    int most_votes = 0;
    gf_quat best_sum = GF_QUAT_IDENTITY;
    for (int k = 0; k < candidate_count && 2 * most_votes <= voters.count; k++) {
        gf_quat sum;
        int votes =
            count_votes(region->symmetry, &voters, k * voters.count / candidate_count, &sum);
        if (votes > most_votes) {
            most_votes = votes;
            best_sum = sum;
        }
    }
    if (most_votes >= LEAST_CLUSTER && 3 * most_votes >= voters.count) {
        gf_quat turn = gf_symmetry_reduce(region->symmetry, gf_quat_unit(best_sum));
        row->outlier_angle_deg = gf_quat_angle(turn) / GF_DEGREE;
        row->outlier_axis = gf_misorientation_axis(region->symmetry, turn);
    }
}
