/* The border between two sets of points, and whether it stands as a boundary. */
#ifndef GF_GRAINS_VERIFY_BORDER_H
#define GF_GRAINS_VERIFY_BORDER_H

#include "grains/verify/mesh.h"

/* The turns lead from a to b, and are sums over the edges, so borders add. */
typedef struct gf_border {
    gf_turn step;
    gf_turn flank; /* the steps just before and after each edge, averaged */
    gf_turn gap;   /* from the mean of a to the mean of b */
    int32_t a, b;
    float length;       /* in edges */
    float steep_deg;    /* the sum of the steep steps, which `step` leaves out */
    float flank_square; /* of the flanking steps: the noise where the border lies */
} gf_border;

/* The border of one edge, from a point to its neighbour in a forward direction. */
gf_border gf_border_of_edge(const gf_mesh *mesh, int32_t point, int direction);

/* Its jump and the evidence for it. */
gf_cut gf_border_measure(const gf_mesh *mesh, const gf_border *border);

/* True if both are at least `strictness` times what a boundary needs. */
bool gf_cut_stands(const gf_mesh *mesh, gf_cut cut, float strictness);

/* The step that gives a border of one edge enough evidence. */
float gf_least_lone_step_deg(const gf_mesh *mesh);

static inline void gf_border_add(gf_border *sum, const gf_border *border)
{
    sum->step += border->step;
    sum->flank += border->flank;
    sum->gap += border->gap;
    sum->flank_square += border->flank_square;
    sum->length += border->length;
    sum->steep_deg += border->steep_deg;
}

static inline gf_border gf_border_reversed(gf_border border)
{
    return (gf_border){-border.step, -border.flank, -border.gap,      border.b,
                       border.a,     border.length, border.steep_deg, border.flank_square};
}

#endif
