/* Whether a region's outliers share one misorientation, as pseudo-symmetric solutions do. */
#ifndef GF_GRAINS_OUTLIER_CLUSTER_H
#define GF_GRAINS_OUTLIER_CLUSTER_H

#include "grains/partition.h"

/* Sets the row's outlier_angle_deg and outlier_axis if at least three outliers, and a third of
 * them, are misoriented alike from their own part's mean, whichever symmetric variant each is. */
void gf_describe_outliers(const gf_region_view *region, const gf_partition *partition,
                          const gf_fitted_part *parts, int32_t outlier_count, gf_region *row);

#endif
