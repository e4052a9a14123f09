#include "read/reading.h"

#include <inttypes.h>
#include <string.h>

gf_settings settings;
gf_scan scan;
gf_error error;
static const char *folder;

int begin_reading(void **state)
{
    gf_settings_init(&settings);
    int status = make_scratch(state);
    folder = *state;
    return status;
}

int end_reading(void **state)
{
    gf_scan_clear(&scan);
    free_samples();
    return remove_scratch(state);
}

void set(const char *name, const char *value)
{
    assert_ok(gf_settings_assign(&settings, name, value, &error));
}

test_path put(const char *name, sample file)
{
    return write_anew(folder, name, file);
}

gf_status read_path(const char *path)
{
    gf_scan_clear(&scan);
    return gf_read_scan(path, 0, &settings, NULL, &scan, &error);
}

gf_file_kind kind_of(const char *name, sample file)
{
    gf_file_contents contents;
    assert_ok(gf_read_contents(put(name, file).text, &settings, &contents, &error));
    gf_file_kind kind = contents.kind;
    gf_file_contents_clear(&contents);
    return kind;
}

gf_status compare_with_grid(sample_map map, int64_t indexed)
{
    const gf_grid *grid = &scan.grid;
    if (grid->cols != map.cols || grid->rows != map.rows || grid->slices != map.slices ||
        (grid->type == GF_GRID_HEXAGONAL) != map.hexagonal ||
        fabs(grid->step[0] / map.step - 1) > 0.02) {
        return GF_FAIL(&error, GF_ERROR_INPUT,
                       "the grid is %s, %" PRId64 " x %" PRId64 " x %" PRId64 ", step %g",
                       gf_grid_type_name(grid->type), grid->cols, grid->rows, grid->slices,
                       grid->step[0]);
    }
    int64_t found = 0;
    for (int64_t i = 0; i < gf_grid_size(grid); i++) {
        gf_site site = gf_grid_site(grid, i);
        found += scan.phase[i] != 0;
        for (int a = 0; a < 3; a++) {
            double angle = scan.euler[3 * i + a];
            double expected = sample_angle(a, (int)site.col, (int)site.row, (int)site.slice);
            if (scan.phase[i] ? !(fabs(angle - expected) < 1e-5) : !isnan(angle)) {
                return GF_FAIL(&error, GF_ERROR_INPUT, "site %" PRId64 " has the angle %g, not %g",
                               i, angle, expected);
            }
        }
    }
    return found == indexed
               ? GF_OK
               : GF_FAIL(&error, GF_ERROR_INPUT, "%" PRId64 " points are indexed", found);
}

void check_refused(const char *name, sample file, const char *cause, const char *source, int line)
{
    test_path path = put(name, file);
    if (read_path(path.text) == GF_OK) {
        fail_at(source, line, "accepted, with the warnings '%s'", gf_text_string(&scan.warnings));
    }
    require(strncmp(error.message, path.text, strlen(path.text)) == 0 && !scan.euler);
    check_contains(error.message, cause, source, line);
}

void check_warnings(const char *part, const char *source, int line)
{
    const char *warnings = gf_text_string(&scan.warnings);
    if (part) {
        check_contains(warnings, part, source, line);
    } else if (warnings[0]) {
        fail_at(source, line, "warned: %s", warnings);
    }
}
