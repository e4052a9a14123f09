/* Looking through a file of unknown layout. */
#ifndef GF_READ_HDF5_SEARCH_H
#define GF_READ_HDF5_SEARCH_H

#include "core/hdf5/input.h"

/* Returns whether the node was one that is looked for. A group that was is not entered. */
typedef bool gf_h5_visitor(void *context, gf_h5_node node, gf_h5_kind kind);

/* Visits `group` and what lies below it, soft links aside, but gives up after some thousands of
 * nodes in a row that were not looked for. */
void gf_h5_walk(gf_h5_node group, gf_h5_visitor *visitor, void *context);

/* `name` is the last part of the dataset's path. */
typedef bool gf_dataset_test(const char *name, const gf_h5_shape *shape);

typedef struct gf_found_datasets {
    int count;
    gf_h5_node first;
    char listing[400]; /* "/a (20 x 30), /b (600)", as far as it fits */
} gf_found_datasets;

/* Datasets in other files are passed over. */
gf_found_datasets gf_find_datasets(gf_h5_node group, gf_dataset_test *test);

/* Numbers that are named as labels usually are. */
gf_dataset_test gf_is_named_like_labels;

#endif
