/* The specification of every kernel: one point at a time, in double precision. */
#include "orientation/euler.h"
#include "stats/kernels/tables.h"

static void quats_from_euler(const float *euler, int64_t count, gf_float_quats quats)
{
    for (int64_t i = 0; i < count; i++) {
        const float *angles = euler + 3 * i;
        gf_quat q = gf_quat_from_euler((gf_euler){angles[0], angles[1], angles[2]});
        quats.w[i] = (float)q.w;
        quats.x[i] = (float)q.x;
        quats.y[i] = (float)q.y;
        quats.z[i] = (float)q.z;
    }
}

static void misorientation_angles(const gf_symmetry *symmetry, gf_float_quats a, gf_float_quats b,
                                  int64_t count, float *angles)
{
    for (int64_t i = 0; i < count; i++) {
        angles[i] = (float)gf_misorientation_angle(symmetry, gf_float_quats_at(a, i),
                                                   gf_float_quats_at(b, i));
    }
}

const gf_kernels gf_scalar_kernels = {
    .isa = GF_ISA_SCALAR,
    .quats_from_euler = quats_from_euler,
    .misorientation_angles = misorientation_angles,
};
