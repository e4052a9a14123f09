/* The .h5 and .oh5 files of EDAX's OIM, which EMSphInx and PyEBSDIndex write as well. */
#include "read/hdf5/layouts/edax.h"

#include <stdlib.h>

#include "read/hdf5/angles.h"
#include "read/hdf5/arrays.h"
#include "read/hdf5/phases.h"
#include "read/hdf5/positions.h"
#include "read/text/words.h"

static bool holds_scan(gf_h5_node group, const gf_settings *settings)
{
    (void)settings;
    return gf_h5_exists(gf_h5_child(group, "EBSD/Data/Phi1"));
}

/* The values of this entry are not published, and it matters only where a is not along a*. */
static void report_alignment(gf_h5_reading *reading, gf_h5_node header)
{
    gf_h5_node alignment =
        gf_h5_any_child(header, "Cartesian Alignment|Phase/1/Cartesian Alignment");
    if (!gf_h5_exists(alignment) || reading->settings->crystal_frame != GF_FRAME_AUTO) {
        return;
    }
    for (int i = 0; i < reading->scan->phase_count; i++) {
        if (gf_h5_frame_matters(reading->scan->phases[i].crystal.laue)) {
            gf_scan_warn(reading->scan,
                         "the Cartesian Alignment \"%s\" is not interpreted; the crystal's X was "
                         "taken along a (see --crystal-frame)",
                         gf_h5_string(alignment).text);
        }
    }
}

gf_status gf_h5_read_edax_header(gf_h5_reading *reading, gf_error *error)
{
    gf_points *points = reading->points;
    gf_h5_node header = gf_h5_child(reading->group, "EBSD/Header");
    gf_h5_read_claim(header, (gf_h5_grid_names){"nColumns", "nRows", "Step X", "Step Y"},
                     &points->claim);
    gf_h5_text grid_type = gf_h5_string(gf_h5_child(header, "Grid Type"));
    points->claim.hexagonal = gf_span_contains(gf_span_of(grid_type.text), "hex");
    points->angle_unit = GF_ANGLES_RADIANS;
    points->numbering = GF_PHASES_EDAX;
    int32_t setting = gf_h5_integer(gf_h5_child(header, "Coordinate System/ID"), 0);
    if (setting >= 1 && setting <= 4) {
        reading->scan->sample_frame = (gf_sample_frame)(GF_SAMPLE_FRAME_EDAX_1 + setting - 1);
    }
    gf_status status = gf_h5_read_phases(reading, gf_h5_child(header, "Phase"), GF_X_ALONG_A,
                                         gf_h5_read_edax_phase, error);
    report_alignment(reading, header);
    return status;
}

/* Valid is 0 for an indexed point. A writer that sets it to 1 throughout has taken it for a flag.
 */
static gf_status mark_invalid(gf_h5_reading *reading, gf_h5_node node, gf_error *error)
{
    gf_status status = GF_OK;
    gf_points *points = reading->points;
    int32_t *states = NULL;
    GF_TRY(gf_h5_read_whole_numbers(reading, node, &states, error));
    bool all_are_one = true;
    bool any_is_confident = false;
    for (int64_t i = 0; i < points->count; i++) {
        all_are_one &= states[i] == 1;
        any_is_confident |= points->ci && points->ci[i] > 0;
    }
    if (all_are_one && any_is_confident) {
        gf_scan_warn(reading->scan, "%s marks every point as unsolved and was ignored", node.path);
        goto done;
    }
    for (int64_t i = 0; i < points->count; i++) {
        if (states[i] != 0) {
            gf_h5_mark_unindexed(points, i);
        }
    }
done:
    free(states);
    return status;
}

static gf_status read_scan(gf_h5_reading *reading, gf_error *error)
{
    static const char *const positions[3] = {"X Position", "Y Position"};
    static const gf_h5_array_names names = {.phase = "Phase", .ci = "CI", .mad = "Fit"};
    gf_status status = GF_OK;
    gf_h5_node data = gf_h5_child(reading->group, "EBSD/Data");
    GF_TRY(gf_h5_read_edax_header(reading, error));
    GF_TRY(gf_h5_read_angles(reading, data, "Phi1,Phi,Phi2", false, error));
    GF_TRY(gf_h5_read_arrays(reading, data, names, error));
    if (gf_h5_has_array(reading, gf_h5_child(data, "Valid"))) {
        GF_TRY(mark_invalid(reading, gf_h5_child(data, "Valid"), error));
    }
    GF_TRY(gf_h5_read_positions(reading, data, positions, 1, error));
done:
    return status;
}

const gf_h5_layout gf_edax_layout = {"EDAX HDF5", holds_scan, read_scan};

static bool holds_apex_map(gf_h5_node group, const gf_settings *settings)
{
    (void)settings;
    return gf_h5_exists(gf_h5_child(group, "EBSD/ANG/DATA/DATA"));
}

/* A matrix read the wrong way round gives grains that look right and are not. */
static gf_status refuse_apex_map(gf_h5_reading *reading, gf_error *error)
{
    return GF_FAIL(error, GF_ERROR_INPUT,
                   "%s: the matrices of an EDAX APEX project have no published convention; export "
                   "the map as .oh5, .ang or .osc",
                   reading->group.path);
}

const gf_h5_layout gf_edax_apex_layout = {"EDAX APEX", holds_apex_map, refuse_apex_map};
