/* An IPF key's sector in stereographic projection, with its corners labelled. */
#ifndef GF_WRITE_PICTURES_FIGURES_KEY_PANEL_H
#define GF_WRITE_PICTURES_FIGURES_KEY_PANEL_H

#include "write/pictures/figures/page.h"

/* In points, labels included. */
#define GF_KEY_WIDTH 116.0
double gf_key_height(const gf_ipf_key *key);

/* With its top left corner at (x, y). */
void gf_draw_key(cairo_t *cr, double x, double y, const gf_ipf_key *key);

#endif
