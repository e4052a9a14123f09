/* Results made by hand, and pictures read back. */
#ifndef GF_TESTS_WRITE_PICTURES_FIXTURE_H
#define GF_TESTS_WRITE_PICTURES_FIXTURE_H

#include "grains/result.h"
#include "orientation/ipf/key.h"
#include "support/support.h"

/* A grain's id, or 0 for an unindexed point. */
typedef int32_t grain_layout(gf_site site);

/* Each grain is a region of its own, of one cubic phase, with kappa 1e4. Its points and its mean
 * have [001], [101] or [111] along Z for ids 1, 2 and 3, and so on in turn. */
gf_result *make_result(gf_grid grid, grain_layout *layout, int32_t grain_count);
void free_result(gf_result *result);

/* Three upright bands of ten columns, with the rest unindexed. */
int32_t three_bands(gf_site site);

enum { RED = 0xFF0000, GREEN = 0x00FF00, BLUE = 0x0000FF };

/* The orientation that brings a crystal direction to the sample's Z. */
gf_quat with_along_z(gf_vector direction);

/* The largest difference in any channel. */
int colour_distance(gf_rgb a, gf_rgb b);

/* Free `pixels`. */
typedef struct picture {
    int width, height;
    gf_rgb *pixels;
} picture;

/* By libpng, which checks every checksum. */
picture decode_png(const gf_text *bytes);
picture read_png(const char *folder, const char *name);

static inline gf_rgb pixel_at(const picture *image, int x, int y)
{
    require(x >= 0 && x < image->width && y >= 0 && y < image->height);
    return image->pixels[y * image->width + x];
}

bool file_exists(const char *folder, const char *name);

#endif
