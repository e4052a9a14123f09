/* Deflate for arrays that are runs of equal items, as the maps of a grain's id, mean and kappa are.
 * They are most of the bytes of a result, and a general compressor spends its time hashing each of
 * those bytes; this one only looks for the end of each run. */
#ifndef GF_WRITE_HDF5_RUNS_H
#define GF_WRITE_HDF5_RUNS_H

#include <stddef.h>

/* Writes a zlib stream (RFC 1950) and returns its size, or 0 if it may not fit in `capacity` bytes
 * or the items are not of 4 or 16 bytes. `size` is in bytes, and below 2^31. */
size_t gf_deflate_runs(const void *items, size_t size, size_t item_size, void *stream,
                       size_t capacity);

#endif
