/* The distributions that the report shows, over every grain or boundary of the scan. */
#ifndef GF_WRITE_PICTURES_HTML_HISTOGRAM_H
#define GF_WRITE_PICTURES_HTML_HISTOGRAM_H

#include "grains/result.h"

enum { GF_MAX_BINS = 90 };

typedef enum gf_quantity {
    GF_QUANTITY_DIAMETER,
    GF_QUANTITY_KAPPA,
    GF_QUANTITY_MISORIENTATION
} gf_quantity;

/* What has no value is left out: a kappa that cannot be estimated, a boundary between phases. */
typedef struct gf_histogram {
    bool logarithmic;
    double first, width; /* of the bins; in decades if logarithmic */
    int bin_count;       /* 0 if there are no values */
    int64_t counts[GF_MAX_BINS], total_count;
    double sizes[GF_MAX_BINS], total_size; /* of the grains or boundaries */
} gf_histogram;

gf_histogram gf_histogram_of(const gf_result *result, gf_quantity quantity);

/* Where a bin starts, which is also where the one before ends. */
double gf_histogram_edge(const gf_histogram *histogram, int bin);

#endif
