/* The Huffman code of a deflate block's literals and lengths. */
#ifndef GF_WRITE_PICTURES_HUFFMAN_H
#define GF_WRITE_PICTURES_HUFFMAN_H

#include <stdint.h>

/* Deflate allows 15 bits. With 14, four words and a part of a byte fit in 64. */
enum { GF_HUFFMAN_SYMBOLS = 286, GF_HUFFMAN_LONGEST = 14 };

typedef struct gf_huffman_code {
    uint16_t words[GF_HUFFMAN_SYMBOLS];  /* first bit lowest, as deflate writes them */
    uint8_t lengths[GF_HUFFMAN_SYMBOLS]; /* 0 for a symbol that does not occur */
} gf_huffman_code;

/* The canonical code (RFC 1951, 3.2.2) for symbols of which at least two occur. */
gf_huffman_code gf_huffman_code_for(const uint32_t counts[GF_HUFFMAN_SYMBOLS]);

/* The lowest `length` bits in the opposite order. */
uint16_t gf_reverse_bits(unsigned word, int length);

#endif
