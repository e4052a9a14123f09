/* Boundary lines as vector strokes along the cells' edges, for PDF and SVG. */
#ifndef GF_WRITE_PICTURES_FIGURES_OUTLINE_H
#define GF_WRITE_PICTURES_FIGURES_OUTLINE_H

#include "grains/result.h"
#include "write/pictures/figures/page.h"

/* Over a slice that fills `box`. */
void gf_stroke_boundaries(cairo_t *cr, gf_box box, const gf_result *result, int64_t slice,
                          double line_width);

#endif
