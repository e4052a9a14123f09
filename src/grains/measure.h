/* Measurements of grains and points, once every point has its grain and every grain its mean. */
#ifndef GF_GRAINS_MEASURE_H
#define GF_GRAINS_MEASURE_H

#include "grains/angles.h"

/* Each grain's size, equivalent diameter, centroid, aspect ratio and touches_edge. */
gf_status gf_measure_shapes(gf_result *result, gf_error *error) GF_CHECKED;

/* The KAM and GROD maps, and each grain's GOS. */
gf_status gf_measure_deviations(const gf_scan_context *context, gf_error *error) GF_CHECKED;

/* The boundary map and table, but for jumps and their evidence, and each grain's n_neighbours. */
gf_status gf_measure_boundaries(const gf_scan_context *context, gf_error *error) GF_CHECKED;

#endif
