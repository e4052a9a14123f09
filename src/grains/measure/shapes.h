/* The size and shape of whatever a map of ids divides a scan into: grains, regions or domains. */
#ifndef GF_GRAINS_MEASURE_SHAPES_H
#define GF_GRAINS_MEASURE_SHAPES_H

#include <stddef.h>

#include "grains/measure/runs.h"

typedef struct gf_shape {
    double size; /* area; in a volume, volume */
    double equivalent_diameter, aspect_ratio;
    gf_vector centroid;
    int32_t n_neighbours, touches_edge;
    float major_axis, middle_axis, minor_axis; /* whole lengths; the middle only in a volume */
    float major_angle_deg, major_tilt_deg;     /* from x towards y; and from there towards z */
    float perimeter, cut_perimeter;            /* the whole, and the part where an edge cuts it */
    float count_weight, edge_weight;           /* two corrections for what the edge cuts */
    /* These two are not stored. */
    bool is_cut;
    bool cut_by_specimen; /* its outline against voids is an edge, not a boundary */
} gf_shape;

/* Without the padding at its end. */
enum { GF_SHAPE_BYTES = offsetof(gf_shape, cut_by_specimen) + sizeof(bool) };

/* The ids that lie beside the specimen's edge, and whether that edge cuts them. */
typedef struct gf_specimen_edge {
    bool *beside;
    bool cuts;
} gf_specimen_edge;

/* All but n_neighbours and the perimeters. The runs are grouped by the id of their shape. Clean-up
 * has removed what had fewer than `min_cells`. */
gf_shape gf_measure_shape(const gf_runs *runs, int64_t id, gf_specimen_edge specimen,
                          int64_t min_cells);

#endif
