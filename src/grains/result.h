/* What was found in a scan. Ids count from 1, so id k is row k - 1 of its table. What cannot be
 * estimated is NaN. grains/columns.h describes each field of the tables. */
#ifndef GF_GRAINS_RESULT_H
#define GF_GRAINS_RESULT_H

#include <stdint.h>

#include "core/settings.h"
#include "orientation/euler.h"
#include "scan/scan.h"
#include "stats/kernels/kernels.h"

typedef enum gf_verdict {
    GF_VERDICT_UNTESTED,
    GF_VERDICT_SINGLE,
    GF_VERDICT_SPLIT,
    GF_VERDICT_GRADIENT,
    GF_VERDICT_OUTLIERS,
    GF_VERDICT_COUNT
} gf_verdict;

typedef enum gf_boundary_kind {
    GF_BOUNDARY_NONE,
    GF_BOUNDARY_SUBGRAIN,
    GF_BOUNDARY_REGION,
    GF_BOUNDARY_PHASE,
    GF_BOUNDARY_KIND_COUNT
} gf_boundary_kind;

extern const char *const gf_verdict_names[GF_VERDICT_COUNT];
extern const char *const gf_boundary_kind_names[GF_BOUNDARY_KIND_COUNT];

typedef struct gf_region {
    int32_t id, label, phase;
    int32_t verdict; /* a gf_verdict */
    int64_t n_points;
    int32_t n_grains;
    gf_quat mean_quaternion;
    double kappa, log_likelihood;
    double glrt_statistic, p_value, p_wilks;
    double mixture_weight[GF_MAX_COMPONENTS];
    double mixture_kappa[GF_MAX_COMPONENTS];
    gf_quat mixture_mean_quaternion[GF_MAX_COMPONENTS];
    double jump_deg, evidence;
    double outlier_share, outlier_angle_deg;
    gf_vector outlier_axis;
} gf_region;

typedef struct gf_grain {
    int32_t id, region_id, phase;
    int32_t n_neighbours, touches_edge;
    int64_t n_points, n_outliers;
    gf_quat mean_quaternion;
    gf_euler mean_euler;
    double kappa, spread_deg, confidence_deg, gos_deg;
    double size; /* area; in a volume, volume */
    double equivalent_diameter, aspect_ratio;
    gf_vector centroid;
} gf_grain;

typedef struct gf_boundary {
    int32_t grain_a, grain_b; /* grain_a < grain_b, and the table is in this order */
    int32_t kind;             /* a gf_boundary_kind */
    int32_t csl_sigma;        /* 0 if none */
    char csl[8];              /* "3", "13a", or "" */
    double size;              /* length; in a volume, area */
    double misorientation_deg;
    gf_vector axis;
    double jump_deg, evidence;
} gf_boundary;

/* Start from {0}. The result owns its scan, maps and tables. */
typedef struct gf_result {
    gf_scan scan;
    gf_settings settings; /* those it was made with */

    /* Maps, of gf_grid_size(&scan.grid) sites. */
    gf_float_quats orientations; /* scan.euler as quaternions; NaN where unindexed */
    int32_t *region_id, *grain_id;
    uint8_t *boundary; /* the highest gf_boundary_kind between the point and any neighbour */
    uint8_t *outlier;
    float *kam_deg, *grod_deg;

    gf_region *regions;
    gf_grain *grains;
    gf_boundary *boundaries;
    int64_t region_count, grain_count, boundary_count;
} gf_result;

/* Allocates `orientations` and fills it from scan.euler. */
gf_status gf_result_set_orientations(gf_result *result, const gf_kernels *kernels,
                                     gf_error *error) GF_CHECKED;

/* Frees what the result owns and zeroes it. */
void gf_result_clear(gf_result *result);

/* The kind of boundary between two grains; none if they are the same or either id is 0. */
static inline gf_boundary_kind gf_boundary_between(const gf_result *result, int32_t a, int32_t b)
{
    if (a == b || !a || !b) {
        return GF_BOUNDARY_NONE;
    }
    const gf_grain *first = &result->grains[a - 1];
    const gf_grain *second = &result->grains[b - 1];
    return first->phase != second->phase           ? GF_BOUNDARY_PHASE
           : first->region_id != second->region_id ? GF_BOUNDARY_REGION
                                                   : GF_BOUNDARY_SUBGRAIN;
}

#endif
