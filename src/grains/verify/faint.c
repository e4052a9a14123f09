#include "grains/verify/faint.h"

#include <string.h>

#include "core/memory.h"

/* The axes and diagonals of a cube. Every axis is within 37 degrees of one, and so shows at least
 * four fifths of its turn there. */
static const gf_vector trial_axes[] = {{1, 0, 0},  {0, 1, 0},  {0, 0, 1}, {1, 1, 1},
                                       {1, 1, -1}, {1, -1, 1}, {-1, 1, 1}};
static const float spike_in_tolls = 0.7F;

void gf_faint_search_free(gf_faint_search *search)
{
    free(search->best_side);
    free(search->side);
    free(search->turns);
    gf_flow_free(&search->flow);
    *search = (gf_faint_search){0};
}

/* A point that differs from all its neighbours would be a set of its own, and the flow between
 * such points would be most of the work. So each is drawn to within `most_deg` of their average. A
 * point beside a faint border is nearer than that, and stays. */
static void blunt_spikes(const gf_mesh *mesh, float most_deg, gf_turn *turns)
{
    int forward = mesh->forward_count;
    for (int32_t i = 0; i < mesh->count; i++) {
        const int32_t *neighbours = gf_mesh_neighbours(mesh, i);
        gf_turn sum = {0};
        float count = 0;
        for (int direction = 0; direction < 2 * forward; direction++) {
            if (neighbours[direction] >= 0) {
                gf_turn turn = turns[gf_mesh_edge(mesh, i, direction)];
                sum += direction < forward ? turn : -turn;
                count++;
            }
        }
        float size = sqrtf(gf_turn_dot(sum, sum));
        if (size <= most_deg * count) {
            continue;
        }
        gf_turn shift = sum * (1 / count - most_deg / size);
        for (int direction = 0; direction < 2 * forward; direction++) {
            if (neighbours[direction] >= 0) {
                turns[gf_mesh_edge(mesh, i, direction)] += direction < forward ? -shift : shift;
            }
        }
    }
}

/* The direction in which a turn strays farthest from a unit axis, or from no axis if that is 0.
 * The result is 0 if none does. */
static gf_turn farthest_from(const gf_mesh *mesh, const gf_turn *turns, gf_turn axis)
{
    gf_turn farthest = {0};
    float most = GF_LEAST_NOISE_DEG * GF_LEAST_NOISE_DEG;
    for (int64_t edge = 0; edge < (int64_t)mesh->count * mesh->forward_count; edge++) {
        gf_turn across = turns[edge] - axis * gf_turn_dot(turns[edge], axis);
        float square = gf_turn_dot(across, across);
        if (square > most) {
            most = square;
            farthest = across;
        }
    }
    return farthest / sqrtf(most);
}

/* The frame of the trial axes comes from the turns, so that it rotates with the sample. If they all
 * share one axis, the other two are 0 and find nothing more. */
static void set_frame(const gf_mesh *mesh, const gf_turn *turns, gf_turn frame[3])
{
    gf_turn a = frame[0] = farthest_from(mesh, turns, (gf_turn){0});
    gf_turn b = frame[1] = farthest_from(mesh, turns, a);
    frame[2] =
        (gf_turn){a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/* The gain of search->side about the axis that suits it best, leaving out the borders of clumps
 * that are too small for a sub-grain. */
static float gain_deg(const gf_faint_search *search, const gf_mesh *mesh, const gf_clumps *clumps,
                      float toll_deg)
{
    int64_t least = mesh->region.result->settings.min_subgrain;
    gf_turn sum = {0};
    float tolls = 0;
    for (int32_t i = 0; i < mesh->count; i++) {
        for (int direction = 0; direction < mesh->forward_count; direction++) {
            int32_t other = gf_mesh_neighbours(mesh, i)[direction];
            if (other >= 0 && search->side[other] != search->side[i] &&
                clumps->list[clumps->labels[i]].size >= least &&
                clumps->list[clumps->labels[other]].size >= least) {
                gf_turn turn = search->turns[gf_mesh_forward_edge(mesh, i, direction)];
                sum += search->side[other] ? turn : -turn;
                tolls += toll_deg;
            }
        }
    }
    return sqrtf(gf_turn_dot(sum, sum)) - tolls;
}

gf_status gf_find_faint_border(gf_faint_search *search, const gf_mesh *mesh, gf_clumps *clumps,
                               float least_jump_deg, bool *found, gf_error *error)
{
    gf_status status = GF_OK;
    int64_t place_count = (int64_t)mesh->count * mesh->forward_count;
    GF_TRY(GF_RESERVE(search->best_side, search->best_capacity, mesh->count, error));
    GF_TRY(GF_RESERVE(search->side, search->side_capacity, mesh->count, error));
    GF_TRY(GF_RESERVE(search->turns, search->turn_capacity, place_count, error));
    GF_TRY(gf_flow_reserve(&search->flow, mesh, error));
    float toll = fmaxf(least_jump_deg, mesh->noise_deg);
    memcpy(search->turns, mesh->steps, (size_t)place_count * sizeof *search->turns);
    blunt_spikes(mesh, spike_in_tolls * toll, search->turns);
    gf_turn frame[3];
    set_frame(mesh, search->turns, frame);

    int64_t least = mesh->region.result->settings.min_subgrain;
    float best_gain = 0;
    for (size_t k = 0; k < GF_COUNT_OF(trial_axes); k++) {
        gf_vector trial = trial_axes[k];
        gf_turn axis =
            (frame[0] * (float)trial.x + frame[1] * (float)trial.y + frame[2] * (float)trial.z) /
            (float)sqrt(gf_vector_dot(trial, trial));
        int32_t size = gf_min_cut(&search->flow, mesh, search->turns, axis, toll, search->side);
        if (size < least || mesh->count - size < least) {
            continue;
        }
        int32_t clump_count = gf_mesh_components(mesh, search->side, INFINITY, clumps->labels);
        GF_TRY(gf_clumps_count(clumps, mesh, clump_count, error));
        float gain = gain_deg(search, mesh, clumps, toll);
        if (gain > best_gain) {
            best_gain = gain;
            memcpy(search->best_side, search->side, (size_t)mesh->count * sizeof *search->side);
        }
    }
    *found = best_gain > 0;
done:
    return status;
}
