/* Every figure of a result, in every format asked for. */
#include "core/memory.h"
#include "write/pictures/choices.h"
#include "write/pictures/figures/map_figure.h"
#include "write/pictures/figures/pole_figure.h"
#include "write/pictures/jobs.h"
#include "write/writers.h"

typedef struct figure_set {
    const gf_result *result;
    const char *folder;
    enum gf_figure_format formats[3];
    int format_count;
    gf_layers layers;
    gf_slices slices;
    int64_t place; /* of the slice being drawn */
    gf_map_plan plan;
} figure_set;

/* The pole figures cover all slices, and go with the first as one subject after its layers. */
static gf_status write_figure(void *context, int64_t index, gf_error *error)
{
    const figure_set *set = context;
    enum gf_figure_format format = set->formats[index % set->format_count];
    const char *extension = gf_figure_extension(format);
    int64_t subject = index / set->format_count;
    if (subject == set->layers.count) {
        gf_picture_name name = gf_name_picture("figure_", "poles", &(gf_slices){0}, 0, extension);
        return gf_write_pole_figure(set->result, format, set->folder, name.text, error);
    }
    const gf_layer *layer = &set->layers.items[subject];
    gf_picture_name name =
        gf_name_picture("figure_", layer->name, &set->slices, set->place, extension);
    return gf_write_map_figure(&set->plan, layer, format, set->folder, name.text, error);
}

gf_status gf_write_figures(const gf_result *result, const char *folder, gf_error *error)
{
    gf_status status = GF_OK;
    figure_set set = {result, folder};
    for (unsigned format = GF_FIGURE_PNG; format <= GF_FIGURE_SVG; format <<= 1) {
        if (result->settings.figure_formats & format) {
            set.formats[set.format_count++] = format;
        }
    }
    GF_TRY(gf_choose_slices(&result->settings, &result->scan.grid, &set.slices, error));
    GF_TRY(gf_layers_make(&set.layers, result, GF_ALL_LAYERS, error));
    for (; set.place < set.slices.count; set.place++) {
        int subjects = set.layers.count + (set.place == 0);
        gf_map_plan_free(&set.plan);
        GF_TRY(gf_map_plan_make(&set.plan, result, set.slices.numbers[set.place], error));
        GF_TRY(gf_run_jobs(write_figure, &set, subjects * set.format_count, error));
    }
done:
    gf_map_plan_free(&set.plan);
    gf_layers_free(&set.layers);
    free(set.slices.numbers);
    return status;
}
