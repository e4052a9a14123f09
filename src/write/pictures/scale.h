/* Colour scales for numbers. */
#ifndef GF_WRITE_PICTURES_SCALE_H
#define GF_WRITE_PICTURES_SCALE_H

#include "grains/result.h"
#include "orientation/ipf/key.h"

enum { GF_SCALE_LEVELS = 256 };

typedef struct gf_scale {
    double low, high;
    bool logarithmic;
    gf_rgb colours[GF_SCALE_LEVELS]; /* perceptually uniform, from low to high */
} gf_scale;

/* Both follow the result's settings, or else span all but the extreme points of the whole scan, so
 * that every slice has the same scale. */
gf_scale gf_kappa_scale(const gf_result *result);
gf_scale gf_grod_scale(const gf_result *result);

/* Linear from 0, pale to dark. */
gf_scale gf_scale_up_to(double high);

/* Where a value lies: 0 at `low` and 1 at `high`, and beyond these for values outside. */
double gf_scale_share(const gf_scale *scale, double value);

/* Values outside take the nearer end's level, and NaN the lowest. */
static inline int gf_scale_level_of_share(double share)
{
    return share >= 1 ? GF_SCALE_LEVELS - 1 : share > 0 ? (int)(share * GF_SCALE_LEVELS) : 0;
}

gf_rgb gf_scale_colour(const gf_scale *scale, double value);

#endif
