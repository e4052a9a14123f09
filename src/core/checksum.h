/* Checksums that tell whether an input has changed. They are not cryptographic. */
#ifndef GF_CORE_CHECKSUM_H
#define GF_CORE_CHECKSUM_H

#include <stddef.h>

#include "core/status.h"

/* XXH3-128 in hexadecimal, as `xxh128sum` prints it. */
typedef struct gf_checksum {
    char hex[33];
} gf_checksum;

gf_checksum gf_checksum_bytes(const void *bytes, size_t count);

/* For contents that arrive in pieces. NULL for want of memory; release it with free. */
typedef struct gf_checksum_stream gf_checksum_stream;
gf_checksum_stream *gf_checksum_stream_new(void);
void gf_checksum_stream_add(gf_checksum_stream *stream, const void *bytes, size_t count);
gf_checksum gf_checksum_stream_result(const gf_checksum_stream *stream);

/* Of the files' contents, one after the other. */
gf_status gf_checksum_files(const char *const *paths, int count, gf_checksum *checksum,
                            gf_error *error) GF_CHECKED;

#endif
