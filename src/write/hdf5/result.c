/* Writing result.h5, which docs/output.md describes. */
#include <math.h>
#include <string.h>

#include "scan/frames.h"
#include "scan/stored.h"
#include "write/hdf5/maps.h"
#include "write/hdf5/tables.h"
#include "write/writers.h"

static void put_settings(gf_h5_output *output, const gf_settings *settings)
{
    const gf_setting *setting = NULL;
    for (int i = 0; (setting = gf_setting_at(i)); i++) {
        gf_text value = {0};
        gf_settings_format(settings, setting, &value);
        if (value.failed) {
            gf_h5_out_of_memory(output);
        }
        gf_h5_set_text(output, "/", setting->name, gf_text_string(&value));
        gf_text_free(&value);
    }
}

static void put_description(gf_h5_output *output, const gf_scan *scan)
{
    const char *const texts[][2] = {
        {"program", GF_STORED_PROGRAM},
        {"program_version", gf_version()},
        {"input_name", scan->input_name},
        {"input_checksum", scan->checksum.hex},
        {"input_format", scan->format},
        {"scan_name", scan->scan_name},
        {"label_source", scan->label_source},
        {"warnings", gf_text_string(&scan->warnings)},
        {"grid_type", gf_grid_type_name(scan->grid.type)},
        {"recorded_sample_frame", gf_sample_frame_name(scan->sample_frame)},
        {"conventions", "Bunge ZXZ Euler angles. Quaternions are (w, x, y, z) and turn crystal "
                        "into sample coordinates. Both are in the input's own sample frame, and "
                        "in the crystal frame of /phases/crystal_frame."},
    };
    gf_h5_set_numbers(output, "/", "format_version", GF_H5_INT32, 0,
                      &(int32_t){GF_STORED_FORMAT_VERSION});
    for (size_t i = 0; i < GF_COUNT_OF(texts); i++) {
        gf_h5_set_text(output, "/", texts[i][0], texts[i][1]);
    }
    const gf_grid *grid = &scan->grid;
    gf_h5_set_numbers(output, "/", "grid_step", GF_H5_DOUBLE, 3, grid->step);
    gf_h5_set_numbers(output, "/", "grid_origin", GF_H5_DOUBLE, 3, grid->origin);
    if (grid->type == GF_GRID_HEXAGONAL) {
        gf_h5_set_numbers(output, "/", "grid_shifted_parity", GF_H5_INT32, 0,
                          &(int32_t){grid->shifted_parity});
        gf_h5_set_numbers(output, "/", "grid_short_rows", GF_H5_INT32, 2,
                          (int32_t[]){grid->short_rows[0], grid->short_rows[1]});
    }
}

enum { CLASS_NAME_SIZE = 16 };

/* The columns of /phases. */
typedef struct phase_columns {
    int32_t id[GF_MAX_PHASES], input_id[GF_MAX_PHASES], space_group[GF_MAX_PHASES];
    char name[GF_MAX_PHASES][GF_NAME_SIZE];
    char laue_class[GF_MAX_PHASES][CLASS_NAME_SIZE], setting[GF_MAX_PHASES][CLASS_NAME_SIZE];
    char frame[GF_MAX_PHASES][CLASS_NAME_SIZE];
    double lengths[GF_MAX_PHASES][3], angles_deg[GF_MAX_PHASES][3];
} phase_columns;

static void put_phases(gf_h5_output *output, const gf_scan *scan)
{
    phase_columns all = {0};
    for (int i = 0; i < scan->phase_count; i++) {
        const gf_phase *phase = &scan->phases[i];
        const gf_crystal *crystal = &phase->crystal;
        all.id[i] = i + 1;
        all.input_id[i] = phase->input_id;
        all.space_group[i] = phase->space_group;
        gf_copy_name(all.name[i], GF_NAME_SIZE, phase->name);
        gf_copy_name(all.laue_class[i], CLASS_NAME_SIZE, gf_laue_name(crystal->laue));
        gf_copy_name(all.setting[i], CLASS_NAME_SIZE, gf_crystal_class_name(crystal));
        gf_copy_name(all.frame[i], CLASS_NAME_SIZE, gf_crystal_frame_name(crystal->frame));
        memcpy(all.lengths[i], crystal->lengths, sizeof crystal->lengths);
        memcpy(all.angles_deg[i], crystal->angles_deg, sizeof crystal->angles_deg);
    }
    const struct {
        const char *name, *units, *description;
        gf_h5_type type;
        int size; /* of a string, or of the last axis */
        const void *values;
    } columns[] = {
        {"id", "1", "The phase's number in /maps/phase", GF_H5_INT32, 0, all.id},
        {"input_id", "1", "Its number in the input", GF_H5_INT32, 0, all.input_id},
        {"name", "", "Name", GF_H5_CHARS, GF_NAME_SIZE, all.name},
        {"laue_class", "", "Laue class", GF_H5_CHARS, CLASS_NAME_SIZE, all.laue_class},
        {"laue_setting", "", "The class with its monoclinic or trigonal setting", GF_H5_CHARS,
         CLASS_NAME_SIZE, all.setting},
        {"crystal_frame", "", "How the lattice lies in the Cartesian crystal frame", GF_H5_CHARS,
         CLASS_NAME_SIZE, all.frame},
        {"space_group", "1", "Space group number; 0 if unknown", GF_H5_INT32, 0, all.space_group},
        {"lattice_lengths", "angstrom", "a, b, c", GF_H5_DOUBLE, 3, all.lengths},
        {"lattice_angles_deg", "degree", "alpha, beta, gamma", GF_H5_DOUBLE, 3, all.angles_deg},
    };
    gf_h5_put_group(output, "phases");
    for (size_t i = 0; i < GF_COUNT_OF(columns); i++) {
        bool is_text = columns[i].type == GF_H5_CHARS;
        gf_h5_put_array(
            output, "phases", columns[i].name,
            &(gf_h5_array){columns[i].type, is_text ? 0 : columns[i].size, (size_t)columns[i].size,
                           .rank = 1, .dims = {scan->phase_count}, .source = columns[i].values,
                           .units = columns[i].units, .description = columns[i].description});
    }
}

static void generate_means(const void *source, int64_t first, int64_t count, void *items)
{
    const gf_result *result = source;
    float(*means)[4] = items;
    for (int64_t i = 0; i < count; i++) {
        int32_t id = result->grain_id[first + i];
        gf_quat mean = id ? result->grains[id - 1].mean_quaternion : GF_QUAT_NAN;
        means[i][0] = (float)mean.w;
        means[i][1] = (float)mean.x;
        means[i][2] = (float)mean.y;
        means[i][3] = (float)mean.z;
    }
}

static void generate_kappas(const void *source, int64_t first, int64_t count, void *items)
{
    const gf_result *result = source;
    float *kappas = items;
    for (int64_t i = 0; i < count; i++) {
        int32_t id = result->grain_id[first + i];
        kappas[i] = id ? (float)result->grains[id - 1].kappa : NAN;
    }
}

static void put_maps(gf_h5_output *output, const gf_result *result)
{
    const gf_scan *scan = &result->scan;
    const struct {
        const char *name, *units, *description;
        gf_h5_array array;
    } maps[] = {
        {"phase",
         "1",
         "Row of /phases, from 1; 0 is unindexed",
         {GF_H5_UINT8, .source = scan->phase, .compress = true}},
        {"euler", "radian", "The measured Bunge angles", {GF_H5_FLOAT, 3, .source = scan->euler}},
        {"region_id",
         "1",
         "Row of /regions, from 1; 0 is none",
         {GF_H5_INT32, .source = result->region_id, .compress = true}},
        {"grain_id",
         "1",
         "Row of /grains, from 1; 0 is none",
         {GF_H5_INT32, .source = result->grain_id, .compress = true}},
        {"mean_quaternion",
         "1",
         "Mean of the point's grain, as w, x, y, z",
         {GF_H5_FLOAT, 4, .source = result, .generate = generate_means, .compress = true}},
        {"kappa",
         "1",
         "Concentration of the point's grain",
         {GF_H5_FLOAT, .source = result, .generate = generate_kappas, .compress = true}},
        {"boundary",
         "1",
         "0 none, 1 sub-grain, 2 region, 3 phase boundary",
         {GF_H5_UINT8, .source = result->boundary, .compress = true}},
        {"outlier",
         "1",
         "1 where the point was set aside from its grain's fit",
         {GF_H5_UINT8, .source = result->outlier, .compress = true}},
        {"kam_deg",
         "degree",
         "Kernel average misorientation",
         {GF_H5_FLOAT, .source = result->kam_deg}},
        {"grod_deg",
         "degree",
         "Misorientation from the mean of the point's grain",
         {GF_H5_FLOAT, .source = result->grod_deg}},
    };
    gf_h5_put_group(output, "maps");
    for (size_t i = 0; i < GF_COUNT_OF(maps); i++) {
        gf_h5_array array = gf_h5_map(&scan->grid, maps[i].array);
        array.units = maps[i].units;
        array.description = maps[i].description;
        gf_h5_put_array(output, "maps", maps[i].name, &array);
    }
}

gf_status gf_write_h5(const gf_result *result, const char *folder, gf_error *error)
{
    gf_h5_output *output = NULL;
    gf_status status = gf_h5_create(folder, "result.h5", &output, error);
    if (status != GF_OK) {
        return status;
    }
    put_description(output, &result->scan);
    put_settings(output, &result->settings);
    put_phases(output, &result->scan);
    for (gf_table_id id = 0; id < GF_TABLE_COUNT; id++) {
        gf_h5_put_table(output, result, id);
    }
    put_maps(output, result);
    return gf_h5_finish(output, error);
}
