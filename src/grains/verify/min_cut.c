#include "grains/verify/min_cut.h"

#include <string.h>

#include "core/memory.h"

/* Most real grains need fewer than 5. */
enum { MOST_VISITS_PER_POINT = 32 };
/* Rounding leaves this much of a flow or capacity that is used up. */
static const float negligible_deg = 1e-4F;

typedef struct cutting {
    gf_flow *flow;
    const gf_mesh *mesh;
    float toll_deg;
    int32_t *side;
    int32_t search_count;
    int32_t reached_count; /* by the last search, which left them in the queue */
} cutting;

gf_status gf_flow_reserve(gf_flow *flow, const gf_mesh *mesh, gf_error *error)
{
    gf_status status = GF_OK;
    GF_TRY(GF_RESERVE(flow->along, flow->edge_capacity, (int64_t)mesh->count * mesh->forward_count,
                      error));
    GF_TRY(GF_RESERVE(flow->nodes, flow->node_capacity, mesh->count, error));
    GF_TRY(GF_RESERVE(flow->queue, flow->queue_capacity, mesh->count, error));
done:
    return status;
}

void gf_flow_free(gf_flow *flow)
{
    free(flow->along);
    free(flow->nodes);
    free(flow->queue);
    *flow = (gf_flow){0};
}

/* Each edge carries its own turn back as far as the toll allows, which settles nearly all of them.
 * Only a larger turn leaves an excess at its ends. */
static void start_flow(const cutting *cut, const gf_turn *turns, gf_turn axis)
{
    const gf_mesh *mesh = cut->mesh;
    gf_flow_node *nodes = cut->flow->nodes;
    memset(nodes, 0, (size_t)mesh->count * sizeof *nodes);
    for (int32_t i = 0; i < mesh->count; i++) {
        for (int direction = 0; direction < mesh->forward_count; direction++) {
            int64_t edge = gf_mesh_forward_edge(mesh, i, direction);
            float turn = gf_turn_dot(turns[edge], axis);
            if (fabsf(turn) > cut->toll_deg) {
                float excess = turn - copysignf(cut->toll_deg, turn);
                nodes[gf_mesh_neighbours(mesh, i)[direction]].excess += excess;
                nodes[i].excess -= excess;
                turn -= excess;
            }
            cut->flow->along[edge] = -turn;
        }
    }
}

/* How much more can flow from a point to its neighbour. */
static float room_deg(const cutting *cut, int32_t point, int direction)
{
    float along = cut->flow->along[gf_mesh_edge(cut->mesh, point, direction)];
    return cut->toll_deg + (direction < cut->mesh->forward_count ? -along : along);
}

/* Breadth first, along edges with room. Returns -1 if no sink can be reached. */
static int32_t nearest_sink(cutting *cut, int32_t source)
{
    gf_flow_node *nodes = cut->flow->nodes;
    int32_t *queue = cut->flow->queue;
    nodes[source].search = ++cut->search_count;
    queue[0] = source;
    cut->reached_count = 1;
    for (int32_t next = 0; next < cut->reached_count; next++) {
        int32_t point = queue[next];
        for (int direction = 0; direction < 2 * cut->mesh->forward_count; direction++) {
            int32_t other = gf_mesh_neighbours(cut->mesh, point)[direction];
            if (other < 0 || cut->side[other] || nodes[other].search == cut->search_count ||
                room_deg(cut, point, direction) <= negligible_deg) {
                continue;
            }
            nodes[other] = (gf_flow_node){nodes[other].excess, cut->search_count, point, direction};
            queue[cut->reached_count++] = other;
            if (nodes[other].excess < -negligible_deg) {
                return other;
            }
        }
    }
    return -1;
}

/* Sends as much as it can along the path of the last search. */
static void drain(const cutting *cut, int32_t source, int32_t sink)
{
    gf_flow_node *nodes = cut->flow->nodes;
    float amount = fminf(nodes[source].excess, -nodes[sink].excess);
    for (int32_t i = sink; i != source; i = nodes[i].previous) {
        amount = fminf(amount, room_deg(cut, nodes[i].previous, nodes[i].direction));
    }
    for (int32_t i = sink; i != source; i = nodes[i].previous) {
        cut->flow->along[gf_mesh_edge(cut->mesh, nodes[i].previous, nodes[i].direction)] +=
            nodes[i].direction < cut->mesh->forward_count ? amount : -amount;
    }
    nodes[source].excess -= amount;
    nodes[sink].excess += amount;
}

int32_t gf_min_cut(gf_flow *flow, const gf_mesh *mesh, const gf_turn *turns, gf_turn axis,
                   float toll_deg, int32_t *side)
{
    cutting cut = {.flow = flow, .mesh = mesh, .toll_deg = toll_deg, .side = side};
    memset(side, 0, (size_t)mesh->count * sizeof *side);
    start_flow(&cut, turns, axis);
    int64_t visits_left = (int64_t)MOST_VISITS_PER_POINT * mesh->count;
    int32_t size = 0;
    for (int32_t source = 0; source < mesh->count; source++) {
        while (flow->nodes[source].excess > negligible_deg && !side[source]) {
            if (visits_left < 0) {
                return 0;
            }
            int32_t sink = nearest_sink(&cut, source);
            visits_left -= cut.reached_count;
            if (sink >= 0) {
                drain(&cut, source, sink);
                continue;
            }
            /* Every edge out of these points is full, and will stay so. */
            for (int32_t k = 0; k < cut.reached_count; k++) {
                side[flow->queue[k]] = 1;
            }
            size += cut.reached_count;
        }
    }
    return size;
}
