/* A white page to draw one figure on, in any of the formats. Lengths are points, 72 to the inch. */
#ifndef GF_WRITE_PICTURES_FIGURES_PAGE_H
#define GF_WRITE_PICTURES_FIGURES_PAGE_H

#include <cairo.h>

#include "core/settings.h"
#include "orientation/ipf/key.h"

typedef struct gf_box {
    double x, y, width, height;
} gf_box;

/* Start from {0}, and do not move it while it is open. */
typedef struct gf_page {
    enum gf_figure_format format;
    double resolution; /* pixels per point of a PNG */
    cairo_t *cr;
    gf_text bytes;
} gf_page;

/* "png", "pdf" or "svg". */
const char *gf_figure_extension(enum gf_figure_format format);

/* Failures of this and of all drawing are kept by cairo, and reported when the page ends. */
void gf_page_open(gf_page *page, enum gf_figure_format format, double width, double height,
                  double resolution);

/* Ends the drawing and leaves the file in `bytes`, which the caller frees, after a failure too. */
gf_status gf_page_finish(gf_page *page, const char *name, gf_error *error) GF_CHECKED;

/* Writes the page as folder/name, and releases it even if that fails. */
gf_status gf_page_save(gf_page *page, const char *folder, const char *name,
                       gf_error *error) GF_CHECKED;

/* Row y of an RGB24 image surface. */
gf_rgb *gf_image_row(cairo_surface_t *image, int64_t y);

#endif
