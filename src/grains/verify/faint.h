/* The search for a boundary that is too faint to survive merging: where single steps are as large
 * as its jump, small patches grow across it, and only its whole length tells it from the noise. */
#ifndef GF_GRAINS_VERIFY_FAINT_H
#define GF_GRAINS_VERIFY_FAINT_H

#include "grains/verify/clumps.h"
#include "grains/verify/min_cut.h"

/* Start from {0}; reusable. */
typedef struct gf_faint_search {
    int32_t *best_side; /* the result: 0 or 1 for each point */
    int32_t *side;
    gf_turn *turns; /* by edge */
    gf_flow flow;
    int64_t best_capacity, side_capacity, turn_capacity;
} gf_faint_search;

void gf_faint_search_free(gf_faint_search *search);

/* Looks for the borders whose turn about one axis most exceeds `least_jump_deg` and the noise, all
 * along. They have yet to be judged. Uses `clumps` as scratch. */
gf_status gf_find_faint_border(gf_faint_search *search, const gf_mesh *mesh, gf_clumps *clumps,
                               float least_jump_deg, bool *found, gf_error *error) GF_CHECKED;

#endif
