/* Finding the scans of an HDF5 file. */
#ifndef GF_READ_HDF5_CATALOGUE_H
#define GF_READ_HDF5_CATALOGUE_H

#include "read/hdf5/layout.h"

typedef struct gf_h5_entry {
    const gf_h5_layout *layout;
    gf_h5_node group;
} gf_h5_entry;

/* Start from {0}, and free `entries`. */
typedef struct gf_h5_catalogue {
    gf_h5_entry *entries;
    int64_t count, capacity;
} gf_h5_catalogue;

/* In the order of their names. A dataset that the settings name by its full path selects the scan
 * that holds it. Named angles that belong to no scan make the file a plain one. */
gf_status gf_h5_find_scans(gf_h5 *file, const gf_settings *settings, gf_h5_catalogue *catalogue,
                           gf_error *error) GF_CHECKED;

/* Tells the scan from the others of its file. */
void gf_h5_name_scan(const gf_h5_entry *entry, char name[GF_NAME_SIZE]);

#endif
