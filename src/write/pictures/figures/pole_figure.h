/* Pole figures of the grain means: a row of three for each of the largest phases. */
#ifndef GF_WRITE_PICTURES_FIGURES_POLE_FIGURE_H
#define GF_WRITE_PICTURES_FIGURES_POLE_FIGURE_H

#include "grains/result.h"

gf_status gf_write_pole_figure(const gf_result *result, enum gf_figure_format format,
                               const char *folder, const char *name, gf_error *error) GF_CHECKED;

#endif
