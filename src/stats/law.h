/* The distributions on the 3-sphere, without symmetry, in one form that cannot overflow:
 *
 *     density = peak * exp(-concentration * deviation),    concentration = |kappa|.
 *
 * The deviation of a point is 0 at the mode. Its mean over a population is the dispersion. */
#ifndef GF_STATS_LAW_H
#define GF_STATS_LAW_H

#include <math.h>

#include "core/settings.h"

#define GF_SPHERE_AREA (2 * M_PI * M_PI)

/* Identical orientations have infinite kappa, and get this. */
#define GF_KAPPA_CAP 1e10

/* With t the angle from the mean on the 3-sphere, which is half the misorientation: */
typedef enum gf_law {
    GF_LAW_VMF,    /* deviation 1 - cos t */
    GF_LAW_WATSON, /* sin^2 t: Watson with kappa >= 0 */
    GF_LAW_GIRDLE  /* cos^2 t: Watson with kappa < 0, which peaks at right angles to the mean */
} gf_law;

typedef struct gf_normaliser {
    double peak; /* with respect to area on the 3-sphere */
    double dispersion;
} gf_normaliser;

static inline gf_law gf_law_of(gf_model model, double kappa)
{
    if (model == GF_MODEL_VMF) {
        return GF_LAW_VMF;
    }
    return signbit(kappa) ? GF_LAW_GIRDLE : GF_LAW_WATSON;
}

/* The deviation of a point with versine 1 - cos t. The versine is half the squared distance from
 * the mean, so it keeps its precision where the cosine has lost it. */
static inline double gf_law_deviation(gf_law law, double versine)
{
    if (law == GF_LAW_GIRDLE) {
        return (1 - versine) * (1 - versine);
    }
    return law == GF_LAW_VMF ? versine : versine * (2 - versine);
}

/* (2 t)^2, from the same versine. */
static inline double gf_squared_misorientation(double versine)
{
    double angle = 4 * asin(sqrt(versine / 2));
    return angle * angle;
}

gf_normaliser gf_law_normaliser(gf_law law, double concentration);

/* The maximum-likelihood concentration for a dispersion, from 0 to GF_KAPPA_CAP. */
double gf_law_concentration(gf_law law, double dispersion);

/* The root mean square misorientation from the mean, in radians, of one component without
 * symmetry: sqrt(12 / kappa) for a tight VMF. */
double gf_spread_of_kappa(gf_model model, double kappa);

#endif
