#include "read/hdf5/hdf5_reader.h"

#include <string.h>

static bool recognise(const gf_source *source)
{
    return source->head_size >= 8 && memcmp(source->head, "\x89HDF\r\n\x1a\n", 8) == 0;
}

static gf_status read_scan(const gf_source *source, int scan_index, gf_points *points,
                           gf_scan *scan, gf_error *error)
{
    (void)source, (void)scan_index, (void)points, (void)scan;
    return GF_FAIL(error, GF_ERROR_INPUT, "an HDF5 file of no known layout");
}

const gf_reader gf_hdf5_reader = {.recognise = recognise, .read = read_scan};
