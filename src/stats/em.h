/* Expectation-maximisation for one to GF_MAX_COMPONENTS clusters, on a loaded fitter. Means are
 * turns from the fitter's origin. A cluster keeps the sign of kappa that it starts with. */
#ifndef GF_STATS_EM_H
#define GF_STATS_EM_H

#include "stats/fitter.h"

/* A term this far below another, in logarithms, is lost in double precision. */
#define GF_VANISHING 40

typedef struct gf_mixture {
    int count;
    gf_component components[GF_MAX_COMPONENTS];
} gf_mixture;

typedef struct gf_em {
    gf_mixture mixture;
    gf_expectation expectation; /* of `mixture` */
    gf_mixture next;            /* after the M-step */
} gf_em;

/* How far, in logarithms, a cluster's density falls from its mean to the nearest equivalent. */
double gf_isolation(gf_model model, const gf_symmetry *symmetry, double kappa);

/* Whether a cluster overlaps its own equivalents even at its mean. */
static inline bool gf_is_diffuse(gf_model model, const gf_symmetry *symmetry, double kappa)
{
    return gf_isolation(model, symmetry, kappa) < GF_VANISHING;
}

gf_density gf_density_of(gf_model model, const gf_symmetry *symmetry, gf_component component);

/* The M-step of one cluster, but for its weight. */
gf_component gf_maximise(gf_model model, gf_component component, const gf_cluster_sums *sums);

int gf_mixture_heaviest(const gf_mixture *mixture);

/* Takes one E-step and one M-step from `mixture`, which may be &em->next. */
void gf_em_step(const gf_fitter *fitter, const gf_mixture *mixture, gf_em *em);

/* Takes `step_count` steps from `start`, and keeps the result if it is likelier than `best`. */
void gf_em_try(const gf_fitter *fitter, const gf_mixture *start, int step_count, gf_em *best);

/* Goes on until a step would gain less log-likelihood than `tolerance`, or for `max_rounds` rounds
 * of up to three steps. */
void gf_em_converge(const gf_fitter *fitter, double tolerance, int max_rounds, gf_em *em);

#endif
