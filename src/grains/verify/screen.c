/* Along a boundary, at least half of the pairs of parallel edges average its jump or more, whereas
 * a noisy point makes large steps that have no such partner. Only a neck of the region can be
 * crossed without a pair. */
#include "grains/verify/screen.h"

#include "grains/verify/border.h"

/* Looks among the edges that start within two steps of this one. */
static bool has_partner(const gf_mesh *mesh, int32_t point, int direction, float least_jump)
{
    gf_turn step = gf_mesh_step(mesh, point, direction);
    for (int first = 0; first < 2 * mesh->forward_count; first++) {
        int32_t near = gf_mesh_neighbours(mesh, point)[first];
        for (int second = -1; near >= 0 && second < 2 * mesh->forward_count; second++) {
            int32_t other = second < 0 ? near : gf_mesh_neighbours(mesh, near)[second];
            if (other < 0 || other == point) {
                continue;
            }
            gf_turn sum = step + mesh->steps[gf_mesh_forward_edge(mesh, other, direction)];
            if (gf_turn_dot(sum, sum) >= 4 * least_jump * least_jump) {
                return true;
            }
        }
    }
    return false;
}

/* True if at most one parallel edge lies beside it. */
static bool may_cross_neck(const gf_mesh *mesh, int32_t point, int direction)
{
    int beside_count = 0;
    for (int side = 0; side < 2 * mesh->forward_count; side++) {
        int32_t near = gf_mesh_neighbours(mesh, point)[side];
        beside_count += side % mesh->forward_count != direction && near >= 0 &&
                        gf_mesh_neighbours(mesh, near)[direction] >= 0;
    }
    return beside_count <= 1;
}

bool gf_may_hold_boundary(const gf_mesh *mesh)
{
    float least_jump = (float)mesh->region.result->settings.min_jump_deg;
    if (mesh->largest_deg < least_jump) {
        return false;
    }
    float least_lone_step = gf_least_lone_step_deg(mesh);
    for (int64_t edge = 0; edge < (int64_t)mesh->count * mesh->forward_count; edge++) {
        float angle = mesh->angles[edge];
        if (angle < least_jump) {
            continue;
        }
        int32_t point = (int32_t)(edge / mesh->forward_count);
        int direction = (int)(edge % mesh->forward_count);
        if (angle >= mesh->steep_deg || has_partner(mesh, point, direction, least_jump) ||
            (angle >= least_lone_step && may_cross_neck(mesh, point, direction))) {
            return true;
        }
    }
    return false;
}
