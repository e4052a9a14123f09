/* Scans and labels in HDF5 files of any layout. Messages do not name the file. */
#ifndef GF_READ_HDF5_HDF5_READER_H
#define GF_READ_HDF5_HDF5_READER_H

#include "read/reader.h"

extern const gf_reader gf_hdf5_reader;

/* An empty `dataset` means the file's only dataset of labels. */
gf_status gf_hdf5_read_labels(const char *path, const char *dataset, const gf_settings *settings,
                              gf_label_image *image, gf_error *error) GF_CHECKED;

#endif
