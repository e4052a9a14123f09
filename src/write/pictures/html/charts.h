/* The report's histograms as inline SVG. */
#ifndef GF_WRITE_PICTURES_HTML_CHARTS_H
#define GF_WRITE_PICTURES_HTML_CHARTS_H

#include "grains/result.h"

/* A <figure> each for grain size, kappa and misorientation. */
void gf_append_charts(const gf_result *result, gf_text *page);

#endif
