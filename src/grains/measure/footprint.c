#include "grains/measure/footprint.h"

#include <inttypes.h>
#include <math.h>
#include <omp.h>
#include <strings.h>

#include "platform/system.h"

/* Angles, phase, quaternions, three ids, three codes, KAM and GROD. */
enum { MAP_BYTES_PER_SITE = 12 + 1 + 16 + 3 * 4 + 3 + 2 * 4 };

/* Asking the system for its limit is not worth it below this. */
static const double always_fitting_bytes = 20e6;

/* The rule of docs/performance.md, for at least two threads. */
static const double bytes_per_thread = 50e6, bytes_per_point = 100, bytes_per_region = 1600;
static const double bytes_per_point_of_largest = 300;
/* What `parents` adds, and `deformation` too. */
static const double more_per_point = 30, more_per_region = 100;

gf_status gf_check_footprint(const gf_result *result, gf_error *error)
{
    double bytes = (double)gf_grid_size(&result->scan.grid) * MAP_BYTES_PER_SITE +
                   (double)result->region_count * (sizeof(gf_region) + sizeof(gf_grain)) +
                   (double)result->boundary_count * sizeof(gf_boundary);
    return bytes < always_fitting_bytes || bytes <= (double)gf_memory_limit()
               ? GF_OK
               : GF_FAIL(error, GF_ERROR_MEMORY,
                         "out of memory: the maps and tables alone need over %.0f MB", bytes / 1e6);
}

/* Until the regions are fitted, only a bound. */
static int64_t largest_region(const gf_result *result)
{
    int64_t largest =
        result->grains ? 0 : gf_grid_size(&result->scan.grid) - result->region_count + 1;
    for (int64_t i = 0; result->grains && i < result->region_count; i++) {
        largest = result->regions[i].n_points > largest ? result->regions[i].n_points : largest;
    }
    return largest;
}

void gf_explain_footprint(const gf_result *result, gf_error *error)
{
    if (error && result->region_count) {
        int extras =
            result->settings.deformation + (strcasecmp(result->settings.parents, "none") != 0);
        double bytes =
            fmax(omp_get_max_threads(), 2) * bytes_per_thread +
            (double)gf_address_space_overhead() +
            (double)gf_grid_size(&result->scan.grid) * (bytes_per_point + extras * more_per_point) +
            (double)result->region_count * (bytes_per_region + extras * more_per_region) +
            (double)largest_region(result) * bytes_per_point_of_largest;
        /* What has just failed is never enough, whatever the rule says. */
        double limit = (double)gf_memory_limit();
        bytes = bytes < limit && limit < 2 * bytes ? 1.25 * limit : bytes;
        gf_error_set(error, "%s (allow %.0f MB for this scan's %" PRId64 " regions)",
                     error->message, bytes / 1e6, result->region_count);
    }
}
