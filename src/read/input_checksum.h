/* Taking the checksum of a scan's files, as gf_read_checksum does, while the scan is read. */
#ifndef GF_READ_INPUT_CHECKSUM_H
#define GF_READ_INPUT_CHECKSUM_H

#include "read/reader.h"

/* Calls the reader on this thread while a second one adds the files to source->checksum. */
gf_status gf_read_beside_checksum(const gf_reader *reader, const gf_source *source, int scan_index,
                                  gf_points *points, gf_scan *scan, gf_error *error) GF_CHECKED;

#endif
