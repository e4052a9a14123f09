/* The border across which the orientation turns most about a given axis, found exactly.
 *
 * The gain of a set of points is the sum, over the edges that lead into it, of the turn about the
 * axis less a toll. Without the toll that sum is one over the set's points, of what turns into each
 * less what turns out of it. So the best set is a minimum cut, with those balances as sources and
 * sinks and the toll as each edge's capacity (Picard and Ratliff, Networks 5, 1975). */
#ifndef GF_GRAINS_VERIFY_MIN_CUT_H
#define GF_GRAINS_VERIFY_MIN_CUT_H

#include "grains/verify/mesh.h"

typedef struct gf_flow_node {
    float excess;     /* degrees that have yet to flow out; negative if they may flow in */
    int32_t search;   /* the last one that reached it */
    int32_t previous; /* the point from which that came, and in which direction */
    int direction;
} gf_flow_node;

/* Start from {0}; reusable. */
typedef struct gf_flow {
    float *along; /* by edge, in its forward direction */
    gf_flow_node *nodes;
    int32_t *queue;
    int64_t edge_capacity, node_capacity, queue_capacity;
} gf_flow;

gf_status gf_flow_reserve(gf_flow *flow, const gf_mesh *mesh, gf_error *error) GF_CHECKED;
void gf_flow_free(gf_flow *flow);

/* Sets `side` to 1 in the set of greatest gain and 0 elsewhere, and returns the size of the set.
 * `turns` are by edge, and 0 where there is none; `axis` is a unit vector. Returns 0 also if the
 * search would take more than linear time. */
int32_t gf_min_cut(gf_flow *flow, const gf_mesh *mesh, const gf_turn *turns, gf_turn axis,
                   float toll_deg, int32_t *side);

#endif
