/* From the bytes of a text file to UTF-8 with \n line ends. */
#ifndef GF_READ_TEXT_DECODE_H
#define GF_READ_TEXT_DECODE_H

#include <stdbool.h>
#include <stddef.h>

#include "core/text.h"

typedef struct gf_encoding {
    /* Bytes per code unit: 2 for UTF-16, 4 for UTF-32, and 1 for UTF-8, in which a byte that is
     * not valid counts as Windows-1252. */
    size_t unit;
    bool big_endian;
} gf_encoding;

/* From a file's first bytes: by the byte-order mark, else by where the zero bytes lie. */
gf_encoding gf_detect_encoding(const unsigned char *bytes, size_t count);

/* Appends the text. Byte-order marks and DOS end marks are dropped; no-break spaces and the minus
 * sign become their ASCII forms. */
void gf_decode(gf_encoding encoding, const unsigned char *bytes, size_t count, gf_text *text);

/* Whether these are whole lines in which gf_decode would change nothing but \r\n. */
bool gf_is_ascii_lines(const unsigned char *bytes, size_t count);

/* The offset just past the first line end (\n, \r\n or \r) at or after `from`; 0 if there is none.
 */
size_t gf_find_next_line(gf_encoding encoding, const unsigned char *bytes, size_t count,
                         size_t from);

#endif
