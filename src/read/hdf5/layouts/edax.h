/* What EDAX's layout shares with those that imitate it. */
#ifndef GF_READ_HDF5_LAYOUTS_EDAX_H
#define GF_READ_HDF5_LAYOUTS_EDAX_H

#include "read/hdf5/layout.h"

/* The claimed grid, the phases and their numbering, the angles' unit and the sample frame. */
gf_status gf_h5_read_edax_header(gf_h5_reading *reading, gf_error *error) GF_CHECKED;

#endif
