/* A layer seen through a view. */
#ifndef GF_WRITE_PICTURES_RASTER_H
#define GF_WRITE_PICTURES_RASTER_H

#include "write/pictures/layer.h"
#include "write/pictures/view.h"

typedef struct gf_raster {
    const gf_layer *layer;
    gf_view view;
    gf_rgb outside;       /* beyond the ragged edge of a hexagonal grid */
    const uint8_t *lines; /* from gf_trace_lines for the same view, or NULL */
} gf_raster;

/* Draws it all, with its rows `stride` pixels apart. */
void gf_raster_draw(const gf_raster *raster, gf_rgb *pixels, int64_t stride);

/* Writes folder/name as a PNG of the raster alone. */
gf_status gf_raster_save(const gf_raster *raster, const char *folder, const char *name,
                         gf_error *error) GF_CHECKED;

#endif
