/* What the public handles hold. */
#ifndef GF_API_HANDLES_H
#define GF_API_HANDLES_H

#include <grainfit/grainfit.h>
#include <sys/stat.h>

#include "grains/result.h"

struct gf_options {
    gf_settings settings;
};

struct gf_analysis {
    gf_result result;
    struct stat inputs[2]; /* the scan's file and any label file, which writing must spare */
    int input_count;
};

/* The defaults for NULL. */
gf_settings gf_settings_of(const gf_options *options);

#endif
