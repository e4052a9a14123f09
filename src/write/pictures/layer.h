/* A layer gives every point of a result a colour. Maps, figures and the report all draw layers. */
#ifndef GF_WRITE_PICTURES_LAYER_H
#define GF_WRITE_PICTURES_LAYER_H

#include "grains/result.h"
#include "write/pictures/scale.h"

enum {
    GF_BLACK = 0x000000,
    GF_WHITE = 0xFFFFFF,
    GF_NO_VALUE_COLOUR = 0x9A9A9A, /* a grain whose kappa cannot be estimated */
    GF_OUTLIER_COLOUR = 0xD4001A
};

extern const gf_rgb gf_verdict_colours[GF_VERDICT_COUNT];
extern const gf_verdict gf_verdicts_in_order[GF_VERDICT_COUNT]; /* of legends and tables */

typedef struct gf_phase_label {
    char text[GF_NAME_SIZE];
} gf_phase_label;

/* Its name, or "phase 2" if the file gives none. */
gf_phase_label gf_label_phase(const gf_scan *scan, int phase);

/* Phases that have grains take these in their order, and all further ones share the last. */
enum { GF_PHASE_COLOUR_COUNT = 10 };
extern const gf_rgb gf_phase_colours[GF_PHASE_COLOUR_COUNT];

/* Gives each phase from 1 its place in gf_phase_colours, or -1 if it has no grains. Returns how
 * many have grains. */
int gf_place_phases(const gf_result *result, int places[GF_MAX_PHASES + 1]);

typedef enum gf_layer_kind {
    GF_LAYER_IPF,
    GF_LAYER_GROD,
    GF_LAYER_BOUNDARIES, /* mean IPF colours, to be drawn with lines */
    GF_LAYER_MEAN_IPF,
    GF_LAYER_KAPPA,
    GF_LAYER_VERDICTS,
    GF_LAYER_PHASES, /* left out unless there are grains of several */
    GF_LAYER_KIND_COUNT
} gf_layer_kind;

typedef struct gf_layer {
    gf_layer_kind kind;
    char name[16]; /* in file names: "mean_ipf_z" */
    const gf_result *result;
    const gf_ipf_key *keys; /* of phase p at p - 1 */
    gf_ipf_kernel *colour_many;
    char axis;             /* of the IPF direction: 'X', 'Y' or 'Z' */
    gf_vector direction;   /* that axis in the frame of the orientations */
    gf_scale scale;        /* of kappa or GROD */
    gf_rgb *grain_colours; /* by grain id, black for 0; NULL if points have their own colours */
} gf_layer;

/* The two IPF kinds may each come three times. */
enum { GF_MAX_LAYERS = GF_LAYER_KIND_COUNT + 4 };

/* Start from {0}. Layers are in the order of their kinds, which has the slowest to draw first. */
typedef struct gf_layers {
    gf_layer items[GF_MAX_LAYERS];
    int count;
    gf_ipf_key *keys;
    gf_ipf_kernel *colour_many;
} gf_layers;

#define GF_ALL_LAYERS ((1U << GF_LAYER_KIND_COUNT) - 1)

/* `kinds` has a bit for each gf_layer_kind. The two IPF kinds come once for each direction of the
 * settings; boundaries use the last of these, so Z if it is chosen. */
gf_status gf_layers_make(gf_layers *layers, const gf_result *result, unsigned kinds,
                         gf_error *error) GF_CHECKED;
void gf_layers_free(gf_layers *layers);

/* The last layer of a kind that was asked for. */
const gf_layer *gf_layers_find(const gf_layers *layers, gf_layer_kind kind);

/* The colours of `count` sites. A site of -1 gets `outside`. */
void gf_layer_paint(const gf_layer *layer, const int32_t *sites, int count, gf_rgb outside,
                    gf_rgb *colours);

#endif
