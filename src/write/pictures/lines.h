/* Boundary lines as pixels of a view: black between regions, white between sub-grains. */
#ifndef GF_WRITE_PICTURES_LINES_H
#define GF_WRITE_PICTURES_LINES_H

#include "grains/result.h"
#include "orientation/ipf/key.h"
#include "write/pictures/view.h"

/* In micrometres, of the grain in which a typical point lies; infinite if there are no grains. It
 * decides how heavy lines may be before they hide the grains. */
double gf_typical_diameter(const gf_result *result);

/* Makes a mask of one byte for each pixel, which the caller frees. Lines are `thickness` pixels
 * wide and centred on the cells' edges. An odd pixel goes to the larger grain, so that lines of one
 * pixel hide no small grain. */
gf_status gf_trace_lines(const gf_result *result, const gf_view *view, int thickness,
                         uint8_t **mask, gf_error *error) GF_CHECKED;

/* Draws part of a mask over the pixels that it belongs to. Pale colours beside a white line are
 * shaded, or it would not show. */
void gf_draw_lines(const uint8_t *mask, int64_t count, gf_rgb *pixels);

#endif
