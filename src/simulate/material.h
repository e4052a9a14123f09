/* A plausible material for each Laue class. */
#ifndef GF_SIMULATE_MATERIAL_H
#define GF_SIMULATE_MATERIAL_H

#include "scan/scan.h"

/* Everything is in the standard crystal frame. */
typedef struct gf_material {
    gf_phase phase;
    gf_vector twin_normal;   /* of the twin plane; a twin is a half turn about it */
    gf_quat pseudo_symmetry; /* the turn by which points are mis-indexed */
} gf_material;

/* For the class and setting of `crystal`, which must be known. */
gf_material gf_material_of(const gf_crystal *crystal);

#endif
