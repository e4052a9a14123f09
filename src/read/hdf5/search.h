/* Looking through a file of unknown layout for datasets that could serve a purpose. */
#ifndef GF_READ_HDF5_SEARCH_H
#define GF_READ_HDF5_SEARCH_H

#include "core/hdf5/input.h"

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
