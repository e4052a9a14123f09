/* The compression behind PNG files and the report's data: a zlib stream (RFC 1950 and 1951) whose
 * only matches are runs. Differences between neighbouring pixels are runs or noise, so a search for
 * other matches finds little, and in zlib or libdeflate it costs more than all the drawing. */
#ifndef GF_WRITE_PICTURES_DEFLATE_H
#define GF_WRITE_PICTURES_DEFLATE_H

#include "core/text.h"

/* Pieces of this many bytes stay in the cache, and each gets a Huffman code of its own. */
enum { GF_DEFLATE_PIECE = 1 << 18 };

typedef struct gf_deflater {
    gf_text *stream; /* the caller checks its status, and may empty it between calls */
    int period;
    uint32_t checksum;
    uint64_t bits; /* not yet a whole byte */
    int bit_count;
} gf_deflater;

/* A run repeats the last `period` bytes, 1 to 4: the size of a pixel. */
gf_deflater gf_deflate_begin(gf_text *stream, int period);
void gf_deflate(gf_deflater *deflater, const uint8_t *bytes, int64_t count);
void gf_deflate_end(gf_deflater *deflater);

#endif
