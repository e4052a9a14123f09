/* The lettering and strokes that all figures share. Text is black, and y is its baseline. */
#ifndef GF_WRITE_PICTURES_FIGURES_PEN_H
#define GF_WRITE_PICTURES_FIGURES_PEN_H

#include "write/pictures/figures/page.h"

/* In points. */
#define GF_HEADING_SIZE 9.0
#define GF_LABEL_SIZE 7.5
#define GF_LINE_HEIGHT 11.0
#define GF_HAIRLINE 0.5
#define GF_MARGIN 8.0

typedef enum gf_align { GF_ALIGN_LEFT, GF_ALIGN_CENTRE, GF_ALIGN_RIGHT } gf_align;

void gf_pen_colour(cairo_t *cr, gf_rgb colour);

/* Strokes the current path with a black hairline. */
void gf_pen_stroke(cairo_t *cr);

void gf_pen_text(cairo_t *cr, double x, double y, double size, gf_align align, const char *text);

/* A user's text and then `suffix`, from the left, the former shortened to fit both in `width`. */
void gf_pen_name(cairo_t *cr, double x, double y, double size, double width, const char *name,
                 const char *suffix);

/* Miller indices such as "[2-1-10]", with each minus as a bar over the next digit. */
void gf_pen_indices(cairo_t *cr, double x, double y, double size, gf_align align,
                    const char *indices);

/* Paints an image stretched over `box`, or passes its failure on to the page. */
void gf_pen_image(cairo_t *cr, cairo_surface_t *image, gf_box box, cairo_filter_t filter);

/* Fills the current path, which is kept, with a smooth picture, given as the colour at shares of
 * the box's width and height. */
typedef gf_rgb gf_shader(const void *context, double across, double down);
void gf_pen_shade(cairo_t *cr, gf_box box, int cols, int rows, gf_shader *shader,
                  const void *context);

#endif
