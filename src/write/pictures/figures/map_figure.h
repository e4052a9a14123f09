/* A layer of one slice on a page, with its boundaries, a scale bar and a legend. */
#ifndef GF_WRITE_PICTURES_FIGURES_MAP_FIGURE_H
#define GF_WRITE_PICTURES_FIGURES_MAP_FIGURE_H

#include "write/pictures/figures/legend.h"
#include "write/pictures/view.h"

/* What all the map figures of a slice share. Start from {0}. */
typedef struct gf_map_plan {
    gf_view view;
    int bands;         /* into which a long strip is cut, to stand one above another */
    double resolution; /* pixels of the view per point of the page */
    gf_slice_contents contents;
    bool crowded;       /* grains are so small that lines would hide them */
    int line_thickness; /* pixels */
    uint8_t *lines;
} gf_map_plan;

gf_status gf_map_plan_make(gf_map_plan *plan, const gf_result *result, int64_t slice,
                           gf_error *error) GF_CHECKED;
void gf_map_plan_free(gf_map_plan *plan);

gf_status gf_write_map_figure(const gf_map_plan *plan, const gf_layer *layer,
                              enum gf_figure_format format, const char *folder, const char *name,
                              gf_error *error) GF_CHECKED;

#endif
