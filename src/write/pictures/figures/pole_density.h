/* Where a family of crystal directions points in the sample, over the means of a phase's grains. */
#ifndef GF_WRITE_PICTURES_FIGURES_POLE_DENSITY_H
#define GF_WRITE_PICTURES_FIGURES_POLE_DENSITY_H

#include "grains/result.h"

enum { GF_POLE_FAMILIES = 3, GF_POLE_NODES = 65 };

/* Each pole is smoothed by the kernel cos^80, which falls to a half at this angle. */
#define GF_POLE_HALF_WIDTH_DEG 7.5

typedef struct gf_pole_family {
    const char *label;
    gf_vector poles[GF_MAX_OPERATORS]; /* in the phase's crystal frame, one of each opposite pair */
    int count;
} gf_pole_family;

/* The three families that are usual for the crystal's class. */
gf_pole_family gf_pole_family_of(const gf_crystal *crystal, int index);

/* In the equal-area projection of the hemisphere z >= 0 onto the unit disc. */
typedef struct gf_disc_place {
    double x, y;
} gf_disc_place;

/* Of a unit vector or its opposite. */
gf_disc_place gf_project_pole(gf_vector pole);

/* Multiples of a random distribution, with grains weighted by their points. Nodes span the disc's
 * square evenly, [0][0] at (-1, -1), and those beyond the rim repeat it. */
typedef struct gf_pole_density {
    float nodes[GF_POLE_NODES][GF_POLE_NODES]; /* [y][x] */
    double highest;
} gf_pole_density;

/* `turn` takes the sample frame to that of the projection. */
gf_status gf_pole_density_of(const gf_result *result, int phase, const gf_pole_family *family,
                             gf_quat turn, gf_pole_density *density, gf_error *error) GF_CHECKED;

#endif
