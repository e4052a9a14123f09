#include "grains/verify/refine.h"

#include <string.h>

/* The cost of putting a point in a part: its squared distance from the part's points within two
 * steps, less a reward for each neighbour in the part (a Potts prior) that scales with the noise.
 */
static float membership_cost(const gf_mesh *mesh, const int32_t *part, int32_t point,
                             int32_t candidate)
{
    int direction_count = 2 * mesh->forward_count;
    gf_turn sum = {0};
    float weight = 0;
    float neighbour_count = 0;
    for (int first = 0; first < direction_count; first++) {
        int32_t near = gf_mesh_neighbours(mesh, point)[first];
        if (near < 0 || mesh->angles[gf_mesh_edge(mesh, point, first)] >= mesh->steep_deg) {
            continue;
        }
        gf_turn step = gf_mesh_step(mesh, point, first);
        if (part[near] == candidate) {
            sum += step;
            weight++;
            neighbour_count++;
        }
        for (int second = 0; second < direction_count; second++) {
            int32_t far = gf_mesh_neighbours(mesh, near)[second];
            if (far >= 0 && far != point && part[far] == candidate &&
                mesh->angles[gf_mesh_edge(mesh, near, second)] < mesh->steep_deg) {
                sum += step + gf_mesh_step(mesh, near, second);
                weight++;
            }
        }
    }
    if (neighbour_count == 0) {
        return INFINITY;
    }
    float reward = mesh->noise_deg * mesh->noise_deg * 4 / (float)direction_count;
    return gf_turn_dot(sum, sum) / (weight * weight) - reward * neighbour_count;
}

static int32_t best_part(const gf_mesh *mesh, const int32_t *part, int32_t point)
{
    int32_t best = part[point];
    int32_t last_tried = best;
    float best_cost = NAN;
    for (int direction = 0; direction < 2 * mesh->forward_count; direction++) {
        int32_t near = gf_mesh_neighbours(mesh, point)[direction];
        if (near < 0 || part[near] == part[point] || part[near] == last_tried) {
            continue;
        }
        if (isnan(best_cost)) {
            best_cost = membership_cost(mesh, part, point, best);
        }
        last_tried = part[near];
        float cost = membership_cost(mesh, part, point, last_tried);
        if (cost < best_cost) {
            best_cost = cost;
            best = last_tried;
        }
    }
    return best;
}

void gf_refine_borders(const gf_mesh *mesh, const int32_t *before, int32_t *part)
{
    memcpy(part, before, (size_t)mesh->count * sizeof *part);
    /* One sweep each way, so that a border can travel in either direction. */
    bool moved = true;
    for (int sweep = 0; sweep < 2 && moved; sweep++) {
        moved = false;
        for (int32_t k = 0; k < mesh->count; k++) {
            int32_t point = sweep % 2 ? mesh->count - 1 - k : k;
            int32_t best = best_part(mesh, part, point);
            moved |= best != part[point];
            part[point] = best;
        }
    }
}
