/* The proper rotations of a Laue class in a given crystal frame, and what follows from them. */
#ifndef GF_ORIENTATION_SYMMETRY_H
#define GF_ORIENTATION_SYMMETRY_H

#include "orientation/crystal.h"
#include "orientation/quaternion.h"

enum { GF_MAX_OPERATORS = 24 };

typedef struct gf_symmetry {
    gf_laue laue;
    int count;
    gf_quat operators[GF_MAX_OPERATORS]; /* the identity first; one of each pair q, -q */
    /* The least angle on the 3-sphere between two equivalents, -q included: half the smallest
     * rotation, or pi for class -1. */
    double separation;
    /* cos(separation / 2): a q with q . target above it is the equivalent nearest to target. */
    double nearest_cosine;
    gf_quat to_standard; /* see gf_crystal_to_standard */
    /* Each operator's inverse image of the direction that gf_misorientation_axis prefers. */
    gf_vector preferred_axes[GF_MAX_OPERATORS];
} gf_symmetry;

/* An unknown class gives the identity alone. */
gf_symmetry gf_symmetry_of(const gf_crystal *crystal);

/* The equivalent of q, sign included, that lies nearest to `target`. */
gf_quat gf_symmetry_nearest(const gf_symmetry *symmetry, gf_quat q, gf_quat target);

/* The equivalent in the fundamental zone: the smallest rotation, with w >= 0. */
gf_quat gf_symmetry_reduce(const gf_symmetry *symmetry, gf_quat q);

/* The smallest turn from a to an equivalent of b, in the crystal frame of a, with w >= 0. */
gf_quat gf_misorientation(const gf_symmetry *symmetry, gf_quat a, gf_quat b);

/* Its angle in radians. */
double gf_misorientation_angle(const gf_symmetry *symmetry, gf_quat a, gf_quat b);

/* The equivalent of a misorientation, under the symmetry of both crystals, nearest to `target`. */
gf_quat gf_misorientation_nearest(const gf_symmetry *symmetry, gf_quat rotation, gf_quat target);

/* The unit axis of a misorientation, as the one of its equivalents (either sense) that lies nearest
 * to Z, then X, then Y: z >= x >= y >= 0 in class m-3m. NaN if there is no turn. */
gf_vector gf_misorientation_axis(const gf_symmetry *symmetry, gf_quat misorientation);

static inline float gf_larger(float a, float b)
{
    return a > b ? a : b;
}

/* The cosine of half the smallest angle of a rotation in m-3m, whose operators have one, two or
 * four equal parts. */
static inline float gf_cubic_cosine(float w, float x, float y, float z)
{
    w = fabsf(w), x = fabsf(x), y = fabsf(y), z = fabsf(z);
    float one = gf_larger(gf_larger(w, x), gf_larger(y, z));
    float two = gf_larger(gf_larger(w, x) + gf_larger(y, z), gf_larger(w + x, y + z));
    return gf_larger(one, gf_larger((float)M_SQRT1_2 * two, (w + x + y + z) / 2));
}

#endif
