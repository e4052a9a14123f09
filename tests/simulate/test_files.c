#include <string.h>

#include "core/number.h"
#include "orientation/euler.h"
#include "read/read.h"
#include "simulate/simulate.h"
#include "support/support.h"

static const char *const file_names[] = {[GF_SIMULATED_ANG] = "scan.ang",
                                         [GF_SIMULATED_CTF] = "scan.ctf",
                                         [GF_SIMULATED_HDF5] = "scan.h5"};

static gf_simulation_options small_options(gf_simulated_format format)
{
    gf_simulation_options options = gf_simulation_defaults();
    options.format = format;
    options.cols = 30;
    options.rows = 20;
    options.grain_size = 8;
    return options;
}

static void write_and_read(const gf_simulation *simulation, const char *folder,
                           const gf_settings *settings, gf_scan *scan)
{
    gf_error error;
    const char *name = file_names[simulation->options.format];
    memset(scan, 0, sizeof *scan);
    assert_ok(gf_simulation_write_scan(simulation, folder, name, &error));
    assert_ok(gf_read_scan(path_in(folder, name).text, 0, settings, NULL, scan, &error));
    assert_string_equal(gf_text_string(&scan->warnings), "");
    assert_int_equal(gf_grid_size(&scan->grid), gf_grid_size(&simulation->scan.grid));
    assert_memory_equal(scan->phase, simulation->scan.phase, (size_t)gf_grid_size(&scan->grid));
}

static gf_quat in_standard_frame(const gf_scan *scan, int64_t index)
{
    gf_euler euler = {scan->euler[3 * index], scan->euler[3 * index + 1],
                      scan->euler[3 * index + 2]};
    return gf_quat_multiply(gf_quat_from_euler(euler),
                            gf_crystal_to_standard(&scan->phases[0].crystal));
}

static void every_format_holds_the_same_crystals(void **state)
{
    gf_error error;
    gf_settings settings;
    gf_settings_init(&settings);
    gf_scan scans[GF_COUNT_OF(file_names)];
    for (int format = 0; format < (int)GF_COUNT_OF(scans); format++) {
        gf_simulation_options options = small_options((gf_simulated_format)format);
        options.crystal = gf_crystal_of_class(GF_LAUE_3);
        gf_simulation simulation = {0};
        assert_ok(gf_simulate(&options, &simulation, &error));
        gf_scan *scan = &scans[format];
        write_and_read(&simulation, *state, &settings, scan);
        assert_int_equal(scan->labels != NULL, format == GF_SIMULATED_HDF5);
        for (int64_t i = 0; i < gf_grid_size(&scan->grid); i++) {
            gf_quat turn = gf_quat_between(in_standard_frame(scans, i), in_standard_frame(scan, i));
            assert_true(!scan->phase[i] || gf_quat_angle(turn) < 3e-5);
        }
        gf_simulation_clear(&simulation);
    }
    for (size_t i = 0; i < GF_COUNT_OF(scans); i++) {
        gf_scan_clear(&scans[i]);
    }
}

static void the_truth_serves_as_labels_for_a_hexagonal_grid(void **state)
{
    gf_error error;
    gf_simulation_options options = small_options(GF_SIMULATED_ANG);
    options.grid_type = GF_GRID_HEXAGONAL;
    options.unindexed_share = 0;
    gf_simulation simulation = {0};
    assert_ok(gf_simulate(&options, &simulation, &error));
    assert_ok(gf_simulation_write_truth(&simulation, *state, "truth.h5", &error));
    gf_settings settings;
    gf_settings_init(&settings);
    gf_format(settings.labels, sizeof settings.labels, "%s:/GroundTruth/grain_id",
              path_in(*state, "truth.h5").text);
    gf_scan scan;
    write_and_read(&simulation, *state, &settings, &scan);
    assert_int_equal(scan.grid.type, GF_GRID_HEXAGONAL);
    assert_memory_equal(scan.labels, simulation.grain_id, 30 * 20 * sizeof *scan.labels);
    gf_scan_clear(&scan);
    gf_simulation_clear(&simulation);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(every_format_holds_the_same_crystals),
        scratch_test(the_truth_serves_as_labels_for_a_hexagonal_grid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
