#include "fixture.h"

#include "core/memory.h"
#include "grains/analyse.h"

gf_quat base_orientation(void)
{
    return gf_quat_from_euler((gf_euler){0.4, 0.7, 0.3});
}

gf_grid hexagonal_grid(int64_t cols, int64_t rows)
{
    return (gf_grid){.type = GF_GRID_HEXAGONAL,
                     .cols = cols,
                     .rows = rows,
                     .slices = 1,
                     .step = {1, sqrt(3) / 2, 1},
                     .shifted_parity = 1,
                     .short_rows = {false, true}};
}

gf_result *new_result(gf_grid grid)
{
    gf_error error;
    gf_result *result = calloc(1, sizeof *result);
    require(result);
    gf_settings_init(&result->settings);
    gf_scan *scan = &result->scan;
    scan->grid = grid;
    scan->phase_count = 2;
    scan->phases[0].crystal = gf_crystal_of_class(GF_LAUE_M3M);
    scan->phases[1].crystal = gf_crystal_of_class(GF_LAUE_6MMM);
    assert_ok(gf_scan_allocate(scan, &error));
    assert_ok(GF_NEW_ZEROED(scan->labels, site_count(result), &error));
    for (int64_t i = 0; i < site_count(result); i++) {
        if (site_of(result, i).col < gf_grid_row_length(&grid, site_of(result, i).row)) {
            scan->phase[i] = 1;
            scan->labels[i] = 1;
            set_orientation(result, i, base_orientation());
        }
    }
    return result;
}

void free_result(gf_result *result)
{
    gf_result_clear(result);
    free(result);
}

void drop_labels(gf_result *result)
{
    free(result->scan.labels);
    result->scan.labels = NULL;
}

int64_t site_count(const gf_result *result)
{
    return gf_grid_size(&result->scan.grid);
}

gf_site site_of(const gf_result *result, int64_t index)
{
    return gf_grid_site(&result->scan.grid, index);
}

gf_quat orientation_at(const gf_result *result, int64_t index)
{
    const float *angles = result->scan.euler + 3 * index;
    return gf_quat_from_euler((gf_euler){angles[0], angles[1], angles[2]});
}

void set_orientation(gf_result *result, int64_t index, gf_quat orientation)
{
    gf_euler euler = gf_euler_from_quat(orientation);
    float *angles = result->scan.euler + 3 * index;
    angles[0] = (float)euler.phi1;
    angles[1] = (float)euler.Phi;
    angles[2] = (float)euler.phi2;
}

void unindex(gf_result *result, int64_t index)
{
    result->scan.phase[index] = 0;
    set_orientation(result, index, GF_QUAT_NAN);
}

static gf_quat turn_about(gf_vector axis, double angle_deg)
{
    return gf_quat_from_axis(gf_vector_unit(axis), angle_deg * GF_DEGREE);
}

void turn_in_sample(gf_result *result, int64_t index, gf_vector axis, double angle_deg)
{
    set_orientation(result, index,
                    gf_quat_multiply(turn_about(axis, angle_deg), orientation_at(result, index)));
}

void turn_in_crystal(gf_result *result, int64_t index, gf_vector axis, double angle_deg)
{
    set_orientation(result, index,
                    gf_quat_multiply(orientation_at(result, index), turn_about(axis, angle_deg)));
}

void add_noise(gf_result *result, double sigma_deg, uint64_t seed)
{
    const gf_symmetry symmetries[] = {gf_symmetry_of(&result->scan.phases[0].crystal),
                                      gf_symmetry_of(&result->scan.phases[1].crystal)};
    gf_random random = gf_random_of(seed, 0);
    for (int64_t i = 0; i < site_count(result); i++) {
        const gf_symmetry *symmetry = &symmetries[result->scan.phase[i] == 2];
        gf_quat noise = GF_QUAT_IDENTITY;
        noise.x = sigma_deg * GF_DEGREE / 2 * gf_random_normal(&random);
        noise.y = sigma_deg * GF_DEGREE / 2 * gf_random_normal(&random);
        noise.z = sigma_deg * GF_DEGREE / 2 * gf_random_normal(&random);
        gf_quat noisy = gf_quat_multiply(orientation_at(result, i), gf_quat_unit(noise));
        gf_quat equivalence = symmetry->operators[gf_random_below(&random, symmetry->count)];
        set_orientation(result, i, gf_quat_multiply(noisy, equivalence));
    }
}

void analyse(gf_result *result)
{
    gf_error error;
    assert_ok(gf_analyse_scan(result, NULL, &error));
}
