/* Bunge (ZXZ) Euler angles, in radians. */
#ifndef GF_ORIENTATION_EULER_H
#define GF_ORIENTATION_EULER_H

#include "orientation/quaternion.h"

typedef struct gf_euler {
    double phi1, Phi, phi2;
} gf_euler;

/* The result has w >= 0. */
gf_quat gf_quat_from_euler(gf_euler euler);

/* phi1 and phi2 in [0, 2 pi), Phi in [0, pi]. Where Phi is 0 or pi, phi2 is 0. */
gf_euler gf_euler_from_quat(gf_quat q);

#endif
