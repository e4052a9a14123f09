/* The scan inside a result.h5, which is both read as a scan and loaded with its result. */
#ifndef GF_SCAN_STORED_H
#define GF_SCAN_STORED_H

#include "core/hdf5/input.h"
#include "scan/scan.h"

/* Raised only for a change that an older reader would misread. Additions leave it as it is. */
enum { GF_STORED_FORMAT_VERSION = 1 };

#define GF_STORED_PROGRAM "grainfit"

bool gf_is_stored_result(gf_h5_node root);

/* Checks the format version, and sets the scan's grid, phases and sample frame. */
gf_status gf_stored_scan_header(gf_h5_node root, gf_scan *scan, gf_error *error) GF_CHECKED;

#endif
