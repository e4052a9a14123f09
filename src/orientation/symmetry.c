#include "orientation/symmetry.h"

/* Adds the products of the operators so far with the powers of an n-fold turn. Each call below
 * extends a subgroup by coset representatives, so no operator arises twice. */
static void extend(gf_symmetry *symmetry, gf_vector axis, int fold)
{
    int count = symmetry->count;
    for (int power = 1; power < fold; power++) {
        gf_quat turn = gf_quat_from_axis(gf_vector_unit(axis), 2 * M_PI * power / fold);
        for (int i = 0; i < count; i++) {
            symmetry->operators[symmetry->count++] = gf_quat_multiply(turn, symmetry->operators[i]);
        }
    }
}

static void generate_in_standard_frame(const gf_crystal *crystal, gf_symmetry *symmetry)
{
    static const struct {
        int fold_about_z;
        bool dihedral;
    } classes[GF_LAUE_COUNT] = {
        [GF_LAUE_MMM] = {2, true},  [GF_LAUE_4M] = {4, false}, [GF_LAUE_4MMM] = {4, true},
        [GF_LAUE_3] = {3, false},   [GF_LAUE_3M] = {3, true},  [GF_LAUE_6M] = {6, false},
        [GF_LAUE_6MMM] = {6, true}, [GF_LAUE_M3] = {2, true},  [GF_LAUE_M3M] = {4, true},
    };
    static const gf_vector axes[] = {
        [GF_UNIQUE_A] = {1, 0, 0}, [GF_UNIQUE_B] = {0, 1, 0}, [GF_UNIQUE_C] = {0, 0, 1}};
    gf_laue laue = crystal->laue;
    extend(symmetry, axes[GF_UNIQUE_C], classes[laue].fold_about_z);
    if (laue == GF_LAUE_2M) {
        extend(symmetry, axes[crystal->unique_axis], 2);
    }
    if (classes[laue].dihedral) {
        extend(symmetry,
               axes[laue == GF_LAUE_3M && crystal->setting_31m ? GF_UNIQUE_B : GF_UNIQUE_A], 2);
    }
    if (gf_laue_is_cubic(laue)) {
        extend(symmetry, (gf_vector){1, 1, 1}, 3);
    }
}

static double snap_to_zero(double value)
{
    return fabs(value) < 1e-14 ? 0 : value;
}

gf_symmetry gf_symmetry_of(const gf_crystal *crystal)
{
    gf_symmetry symmetry = {.laue = crystal->laue,
                            .count = 1,
                            .operators = {GF_QUAT_IDENTITY},
                            .separation = M_PI,
                            .to_standard = gf_crystal_to_standard(crystal)};
    generate_in_standard_frame(crystal, &symmetry);
    /* With t = to_standard, q t S = (q t S t^-1) t. */
    gf_quat turn = symmetry.to_standard;
    for (int i = 1; i < symmetry.count; i++) {
        gf_quat s = symmetry.operators[i];
        s = gf_quat_multiply(gf_quat_multiply(turn, s), gf_quat_inverse(turn));
        symmetry.operators[i] =
            (gf_quat){snap_to_zero(s.w), snap_to_zero(s.x), snap_to_zero(s.y), snap_to_zero(s.z)};
        symmetry.separation = fmin(symmetry.separation, gf_quat_angle(s) / 2);
    }
    symmetry.nearest_cosine = cos(symmetry.separation / 2);
    for (int i = 0; i < symmetry.count; i++) {
        symmetry.preferred_axes[i] =
            gf_quat_rotate(gf_quat_inverse(symmetry.operators[i]), (gf_vector){1e-3, 1e-6, 1});
    }
    return symmetry;
}

gf_quat gf_symmetry_nearest(const gf_symmetry *symmetry, gf_quat q, gf_quat target)
{
    /* (q S) . target = S . (q^-1 target) */
    gf_quat turn = gf_quat_between(q, target);
    if (fabs(turn.w) > symmetry->nearest_cosine) {
        return gf_quat_scale(q, copysign(1, turn.w));
    }
    int best = 0;
    double best_size = fabs(turn.w);
    for (int i = 1; i < symmetry->count; i++) {
        double size = fabs(gf_quat_dot(symmetry->operators[i], turn));
        best = size > best_size ? i : best;
        best_size = size > best_size ? size : best_size;
    }
    gf_quat nearest = symmetry->operators[best];
    return gf_quat_scale(gf_quat_multiply(q, nearest), copysign(1, gf_quat_dot(nearest, turn)));
}

gf_quat gf_symmetry_reduce(const gf_symmetry *symmetry, gf_quat q)
{
    return gf_symmetry_nearest(symmetry, q, GF_QUAT_IDENTITY);
}

gf_quat gf_misorientation(const gf_symmetry *symmetry, gf_quat a, gf_quat b)
{
    return gf_symmetry_reduce(symmetry, gf_quat_between(a, b));
}

double gf_misorientation_angle(const gf_symmetry *symmetry, gf_quat a, gf_quat b)
{
    return gf_quat_angle(gf_misorientation(symmetry, a, b));
}

gf_vector gf_misorientation_axis(const gf_symmetry *symmetry, gf_quat misorientation)
{
    const double rounding = 1e-12;
    gf_vector axis = gf_quat_vector(misorientation);
    if (!(gf_vector_dot(axis, axis) > rounding * rounding)) {
        return (gf_vector){NAN, NAN, NAN};
    }
    int best = 0;
    double best_size = 0;
    for (int i = 0; i < symmetry->count; i++) {
        double size = fabs(gf_vector_dot(axis, symmetry->preferred_axes[i]));
        best = size > best_size ? i : best;
        best_size = size > best_size ? size : best_size;
    }
    if (gf_vector_dot(axis, symmetry->preferred_axes[best]) < 0) {
        axis = gf_quat_vector(gf_quat_inverse(misorientation));
    }
    return gf_vector_unit(gf_quat_rotate(symmetry->operators[best], axis));
}

gf_quat gf_misorientation_nearest(const gf_symmetry *symmetry, gf_quat rotation, gf_quat target)
{
    gf_quat best = rotation;
    /* In m-3m a closed form tells which of the operators on the left are worth the search on the
     * right. The others fall short of the best by more than its rounding. */
    float cosines[GF_MAX_OPERATORS] = {0}, largest = 0;
    for (int i = 0; symmetry->laue == GF_LAUE_M3M && i < symmetry->count; i++) {
        gf_quat turn = gf_quat_between(gf_quat_multiply(symmetry->operators[i], rotation), target);
        cosines[i] = gf_cubic_cosine((float)turn.w, (float)turn.x, (float)turn.y, (float)turn.z);
        largest = gf_larger(cosines[i], largest);
    }
    for (int i = 0; i < symmetry->count; i++) {
        if (cosines[i] < largest - 1e-5F) {
            continue;
        }
        gf_quat variant = gf_symmetry_nearest(
            symmetry, gf_quat_multiply(symmetry->operators[i], rotation), target);
        best = gf_quat_dot(variant, target) > gf_quat_dot(best, target) ? variant : best;
    }
    return best;
}
