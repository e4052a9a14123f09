/* The inner loops, one table per instruction set. The scalar table is the specification. */
#ifndef GF_STATS_KERNELS_KERNELS_H
#define GF_STATS_KERNELS_KERNELS_H

#include <stdint.h>

#include "core/settings.h"
#include "orientation/symmetry.h"

/* Orientations of a whole map, in single precision, one array per component. */
typedef struct gf_float_quats {
    float *w, *x, *y, *z;
} gf_float_quats;

/* No kernel needs aligned or padded arrays from its caller, and none starts threads. */
typedef struct gf_kernels {
    gf_isa isa;

    /* Unit quaternions from [count][3] Bunge angles in radians; NaN angles give NaN. */
    void (*quats_from_euler)(const float *euler, int64_t count, gf_float_quats quats);

    /* The misorientation angle in radians of each a[i] and b[i], within 1e-6 also for tiny angles;
     * NaN where either is NaN. */
    void (*misorientation_angles)(const gf_symmetry *symmetry, gf_float_quats a, gf_float_quats b,
                                  int64_t count, float *angles);
} gf_kernels;

/* Fails if the processor lacks the instruction set. The table is static. */
gf_status gf_kernels_select(gf_isa isa, const gf_kernels **kernels, gf_error *error) GF_CHECKED;

static inline gf_float_quats gf_float_quats_from(gf_float_quats quats, int64_t first)
{
    return (gf_float_quats){quats.w + first, quats.x + first, quats.y + first, quats.z + first};
}

/* Unit only to single precision. */
static inline gf_quat gf_float_quats_at(gf_float_quats quats, int64_t index)
{
    return (gf_quat){quats.w[index], quats.x[index], quats.y[index], quats.z[index]};
}

#endif
