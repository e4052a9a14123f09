#include "write/pictures/deflate.h"

#include <endian.h>
#include <libdeflate.h>
#include <string.h>

#include "core/memory.h"
#include "write/pictures/huffman.h"

enum {
    END_OF_BLOCK = 256,
    SHORTEST_RUN = 8, /* one comparison of words */
    LONGEST_RUN = 258,
    MAX_RUNS = 4096, /* in a block, so that their list fits on the stack */
    HEADER_ROOM = 256
};

typedef struct run {
    int32_t start, length;
} run;

/* Runs, with literals before, between and after them. */
typedef struct block {
    const uint8_t *bytes;
    int32_t length;
    int run_count;
    run runs[MAX_RUNS];
    uint32_t counts[GF_HUFFMAN_SYMBOLS];
} block;

typedef struct length_code {
    int symbol, extra_bits, extra;
} length_code;

/* RFC 1951, 3.2.5: four symbols to each doubling of the length. */
static length_code code_of_length(int length)
{
    if (length == LONGEST_RUN) {
        return (length_code){GF_HUFFMAN_SYMBOLS - 1};
    }
    int rest = length - 3;
    int extra_bits = 29 - __builtin_clz((unsigned)rest | 4);
    return (length_code){END_OF_BLOCK + 1 + 4 * extra_bits + (rest >> extra_bits), extra_bits,
                         rest & ((1 << extra_bits) - 1)};
}

static uint64_t word_at(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return le64toh(word);
}

/* How many bytes repeat those `period` before. At least SHORTEST_RUN of the `room` do. */
static int run_length(const uint8_t *bytes, int period, int32_t room)
{
    int length = SHORTEST_RUN;
    for (; length < LONGEST_RUN && length + 8 <= room; length += 8) {
        uint64_t difference = word_at(bytes + length) ^ word_at(bytes + length - period);
        if (difference) {
            length += __builtin_ctzll(difference) / 8;
            break;
        }
    }
    return length < LONGEST_RUN ? length : LONGEST_RUN;
}

/* Takes as many of `count` bytes, at least one, as the block has room for. */
static void parse_block(block *parsed, const uint8_t *bytes, int32_t count, int period)
{
    /* A table for each of four literals in a row, so that equal ones do not wait for each other. */
    uint32_t literals[4][256] = {{0}};
    int runs = 0;
    int32_t at = 0;
    memset(parsed->counts, 0, sizeof parsed->counts);
    while (at + SHORTEST_RUN <= count && runs < MAX_RUNS) {
        if (at >= period && word_at(bytes + at) == word_at(bytes + at - period)) {
            int length = run_length(bytes + at, period, count - at);
            parsed->runs[runs++] = (run){at, length};
            parsed->counts[code_of_length(length).symbol]++;
            at += length;
        } else {
            for (int i = 0; i < 4; i++) {
                literals[i][bytes[at++]]++;
            }
        }
    }
    while (at < count && runs < MAX_RUNS) {
        literals[0][bytes[at++]]++;
    }
    for (int byte = 0; byte < 256; byte++) {
        parsed->counts[byte] =
            literals[0][byte] + literals[1][byte] + literals[2][byte] + literals[3][byte];
    }
    parsed->counts[END_OF_BLOCK] = 1;
    parsed->bytes = bytes;
    parsed->length = at;
    parsed->run_count = runs;
}

typedef struct bit_writer {
    uint8_t *next; /* with 8 bytes of room */
    uint64_t bits;
    int count;
} bit_writer;

static inline void put_bits(bit_writer *out, unsigned bits, int count)
{
    out->bits |= (uint64_t)bits << out->count;
    out->count += count;
}

/* Leaves fewer than 8 bits, so that 56 more may be put. */
static inline void flush_bytes(bit_writer *out)
{
    uint64_t word = htole64(out->bits);
    memcpy(out->next, &word, sizeof word);
    out->next += out->count >> 3;
    out->bits >>= out->count & 56;
    out->count &= 7;
}

static inline void put_symbol(bit_writer *out, const gf_huffman_code *code, int symbol)
{
    put_bits(out, code->words[symbol], code->lengths[symbol]);
}

/* RFC 1951, 3.2.7. The lengths 0 to 15 are all written in four bits, without repeats. The distances
 * `period` and one more, which completes the code, take one bit each. */
static void put_header(bit_writer *out, const gf_huffman_code *code, int period)
{
    enum { DYNAMIC_AND_NOT_LAST = 4, LENGTH_SYMBOLS = 19, REPEAT_SYMBOLS = 3 };
    put_bits(out, DYNAMIC_AND_NOT_LAST, 3);
    put_bits(out, GF_HUFFMAN_SYMBOLS - 257, 5);
    put_bits(out, (unsigned)period, 5);
    put_bits(out, LENGTH_SYMBOLS - 4, 4);
    for (int i = 0; i < LENGTH_SYMBOLS; i++) {
        put_bits(out, i < REPEAT_SYMBOLS ? 0 : 4, 3);
        flush_bytes(out);
    }
    for (int i = 0; i <= GF_HUFFMAN_SYMBOLS + period; i++) {
        int distance = i - GF_HUFFMAN_SYMBOLS + 1;
        put_bits(out, gf_reverse_bits(distance < 1 ? code->lengths[i] : distance >= period, 4), 4);
        flush_bytes(out);
    }
}

static inline void put_literals(bit_writer *out, const gf_huffman_code *code, const uint8_t *bytes,
                                const uint8_t *end)
{
    for (; end - bytes >= 4; bytes += 4) {
        for (int i = 0; i < 4; i++) {
            put_symbol(out, code, bytes[i]);
        }
        flush_bytes(out);
    }
    for (; bytes < end; bytes++) {
        put_symbol(out, code, *bytes);
        flush_bytes(out);
    }
}

static void write_block(gf_deflater *deflater, const block *parsed)
{
    gf_text *stream = deflater->stream;
    int64_t room = HEADER_ROOM + 2 * (int64_t)parsed->length; /* no byte takes 16 bits */
    stream->failed |= !gf_reserve(&stream->bytes, &stream->capacity, stream->length + room, 1);
    if (stream->failed) {
        return;
    }
    gf_huffman_code code = gf_huffman_code_for(parsed->counts);
    uint8_t *start = (uint8_t *)stream->bytes + stream->length;
    bit_writer out = {start, deflater->bits, deflater->bit_count};
    put_header(&out, &code, deflater->period);
    const uint8_t *literals = parsed->bytes;
    for (const run *item = parsed->runs; item < parsed->runs + parsed->run_count; item++) {
        put_literals(&out, &code, literals, parsed->bytes + item->start);
        length_code length = code_of_length(item->length);
        put_symbol(&out, &code, length.symbol);
        put_bits(&out, (unsigned)length.extra, length.extra_bits + 1); /* and the distance's 0 */
        flush_bytes(&out);
        literals = parsed->bytes + item->start + item->length;
    }
    put_literals(&out, &code, literals, parsed->bytes + parsed->length);
    put_symbol(&out, &code, END_OF_BLOCK);
    flush_bytes(&out);
    *out.next = '\0';
    stream->length += out.next - start;
    deflater->bits = out.bits;
    deflater->bit_count = out.count;
}

gf_deflater gf_deflate_begin(gf_text *stream, int period)
{
    gf_text_append(stream, "\x78\x01");
    return (gf_deflater){stream, period, .checksum = 1};
}

void gf_deflate(gf_deflater *deflater, const uint8_t *bytes, int64_t count)
{
    block parsed;
    for (int64_t at = 0; at < count; at += parsed.length) {
        int64_t piece = count - at < GF_DEFLATE_PIECE ? count - at : GF_DEFLATE_PIECE;
        parse_block(&parsed, bytes + at, (int32_t)piece, deflater->period);
        write_block(deflater, &parsed);
        deflater->checksum =
            libdeflate_adler32(deflater->checksum, bytes + at, (size_t)parsed.length);
    }
}

void gf_deflate_end(gf_deflater *deflater)
{
    /* An empty last block in the fixed code: three bits of header and seven zeros. */
    enum { FIXED_AND_LAST = 3, BLOCK_BITS = 10 };
    uint64_t bits = htole64(deflater->bits | (uint64_t)FIXED_AND_LAST << deflater->bit_count);
    uint32_t checksum = htobe32(deflater->checksum);
    gf_text_append_bytes(deflater->stream, &bits,
                         (size_t)(deflater->bit_count + BLOCK_BITS + 7) / 8);
    gf_text_append_bytes(deflater->stream, &checksum, sizeof checksum);
}
