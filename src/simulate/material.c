#include "simulate/material.h"

/* The two classes that most metals have get a real one; the others a cell of the right shape. */
static const struct {
    double lengths[3];
    const char *name;
    int space_group;
} cells[GF_LAUE_COUNT] = {
    [GF_LAUE_1] = {{5, 6, 7}},
    [GF_LAUE_2M] = {{5, 6, 7}},
    [GF_LAUE_MMM] = {{5, 6, 7}},
    [GF_LAUE_4M] = {{4.6, 4.6, 3}},
    [GF_LAUE_4MMM] = {{4.6, 4.6, 3}},
    [GF_LAUE_3] = {{4.9, 4.9, 5.4}},
    [GF_LAUE_3M] = {{4.9, 4.9, 5.4}},
    [GF_LAUE_6M] = {{4.9, 4.9, 5.4}},
    [GF_LAUE_6MMM] = {{3.209, 3.209, 5.21}, "Magnesium", 194},
    [GF_LAUE_M3] = {{5.4, 5.4, 5.4}},
    [GF_LAUE_M3M] = {{3.524, 3.524, 3.524}, "Nickel", 225},
};

static gf_crystal crystal_with_lattice(const gf_crystal *given)
{
    static const gf_unique_axis axes[] = {GF_UNIQUE_A, GF_UNIQUE_B, GF_UNIQUE_C};
    static const double triclinic_angles_deg[] = {94, 105, 88};
    gf_crystal crystal = *given;
    crystal.frame = GF_X_ALONG_A;
    for (int i = 0; i < 3; i++) {
        crystal.lengths[i] = cells[crystal.laue].lengths[i];
        crystal.angles_deg[i] = crystal.laue == GF_LAUE_1 ? triclinic_angles_deg[i] : 90;
        if (crystal.laue == GF_LAUE_2M && crystal.unique_axis == axes[i]) {
            crystal.angles_deg[i] = 105;
        }
    }
    if (gf_laue_has_hexagonal_axes(crystal.laue)) {
        crystal.angles_deg[2] = 120;
    }
    return crystal;
}

/* The normal of (111) in cubic crystals, of (10-12) on hexagonal axes, of (101) on rectangular
 * ones, and else of a face of the cell that no two-fold axis is normal to. */
static gf_vector twin_normal(const gf_crystal *crystal)
{
    double a = crystal->lengths[0];
    double c = crystal->lengths[2];
    if (gf_laue_is_cubic(crystal->laue)) {
        return gf_vector_unit((gf_vector){1, 1, 1});
    }
    if (gf_laue_has_hexagonal_axes(crystal->laue)) {
        return gf_vector_unit((gf_vector){1 / a, 1 / (sqrt(3) * a), 2 / c});
    }
    if (crystal->laue == GF_LAUE_1 || crystal->laue == GF_LAUE_2M) {
        return crystal->unique_axis == GF_UNIQUE_C ? (gf_vector){0, 1, 0} : (gf_vector){0, 0, 1};
    }
    return gf_vector_unit((gf_vector){1 / a, 0, 1 / c});
}

gf_material gf_material_of(const gf_crystal *crystal)
{
    gf_material material = {.phase = {.input_id = 1,
                                      .space_group = cells[crystal->laue].space_group,
                                      .crystal = crystal_with_lattice(crystal)}};
    const char *name = cells[crystal->laue].name;
    gf_copy_name(material.phase.name, sizeof material.phase.name, name ? name : "Synthetic");
    material.twin_normal = twin_normal(&material.phase.crystal);
    material.pseudo_symmetry = gf_laue_has_hexagonal_axes(crystal->laue)
                                   ? gf_quat_from_axis((gf_vector){0, 0, 1}, 30 * GF_DEGREE)
                                   : gf_quat_from_axis(material.twin_normal, M_PI);
    return material;
}
