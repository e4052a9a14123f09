/* One block with the fixed Huffman codes of RFC 1951, section 3.2.6. The first item of a run is
 * copied from an earlier run of that value, usually in the row above, or else spelt out. The rest
 * is a copy that overlaps itself. */
#include "write/hdf5/runs.h"

#include <endian.h>
#include <libdeflate.h>
#include <stdint.h>
#include <string.h>

#define INLINED static inline __attribute__((always_inline))

enum {
    WINDOW = 32768,
    LEAST_COPY = 3,
    MOST_COPY = 258,
    END_OF_BLOCK = 256,
    SYMBOL_COUNT = 286,
    DISTANCE_SYMBOL_COUNT = 30,
    HASH_BITS = 11,
    /* For the header, the end of the block, the checksum and the word that put_bits stores. */
    SLACK = 24
};

/* Bits in the order of the stream, the first being the lowest. */
typedef struct code {
    uint32_t bits;
    int count;
} code;

typedef struct tables {
    code symbols[SYMBOL_COUNT], distance_symbols[DISTANCE_SYMBOL_COUNT];
    uint32_t run_ends[1 << HASH_BITS]; /* of the latest run of each hash; 0 for none */
} tables;

/* Without arrays of its own, so that it can stay in registers. */
typedef struct encoder {
    unsigned char *next;
    code pending;
    tables *tables;
} encoder;

/* Huffman codes are sent with their highest bit first. */
static code huffman_code(int value, int count)
{
    code result = {0, count};
    for (int i = 0; i < count; i++) {
        result.bits |= (uint32_t)(value >> i & 1) << (count - 1 - i);
    }
    return result;
}

static void make_fixed_codes(tables *self)
{
    for (int s = 0; s < SYMBOL_COUNT; s++) {
        self->symbols[s] = s < 144   ? huffman_code(0x30 + s, 8)
                           : s < 256 ? huffman_code(0x190 + s - 144, 9)
                           : s < 280 ? huffman_code(s - 256, 7)
                                     : huffman_code(0xC0 + s - 280, 8);
    }
    for (int s = 0; s < DISTANCE_SYMBOL_COUNT; s++) {
        self->distance_symbols[s] = huffman_code(s, 5);
    }
}

static inline code join(code first, code second)
{
    return (code){first.bits | second.bits << first.count, first.count + second.count};
}

static inline void put_bits(encoder *self, code added)
{
    uint64_t bits = self->pending.bits | (uint64_t)added.bits << self->pending.count;
    int count = self->pending.count + added.count;
    memcpy(self->next, &(uint64_t){htole64(bits)}, sizeof bits);
    self->next += count / 8;
    self->pending = (code){(uint32_t)(bits >> (count & ~7)), count & 7};
}

/* Lengths and distances are both sent as a symbol for their `leading` highest bits, and the rest of
 * their bits as they are. */
static inline code range_code(const code *symbols, uint32_t value, int leading)
{
    int extra = 32 - __builtin_clz(value | 1U << (leading - 1)) - leading;
    return join(symbols[((uint32_t)extra << (leading - 1)) + (value >> extra)],
                (code){value & ((1U << extra) - 1), extra});
}

INLINED void put_copy(encoder *self, size_t length, size_t distance)
{
    code from = range_code(self->tables->distance_symbols, (uint32_t)distance - 1, 2);
    while (length) {
        size_t part = length <= MOST_COPY               ? length
                      : length < MOST_COPY + LEAST_COPY ? length - LEAST_COPY
                                                        : MOST_COPY;
        code size = part == MOST_COPY ? self->tables->symbols[SYMBOL_COUNT - 1]
                                      : range_code(self->tables->symbols + END_OF_BLOCK + 1,
                                                   (uint32_t)part - LEAST_COPY, 3);
        put_bits(self, join(size, from));
        length -= part;
    }
}

/* The bytes of the whole items from `item` on that equal it. */
static inline size_t run_size(const unsigned char *item, size_t available, size_t item_size)
{
    size_t same = item_size;
    for (; same + sizeof(uint64_t) <= available; same += sizeof(uint64_t)) {
        uint64_t now = 0;
        uint64_t before = 0;
        memcpy(&now, item + same, sizeof now);
        memcpy(&before, item + same - item_size, sizeof before);
        if (now != before) {
            same += (size_t)__builtin_ctzll(le64toh(now ^ before)) / 8;
            break;
        }
    }
    while (same < available && item[same] == item[same - item_size]) {
        same++;
    }
    return same - same % item_size;
}

INLINED void put_run(encoder *self, const unsigned char *bytes, size_t start, size_t end,
                     size_t item_size)
{
    uint32_t word = 0;
    memcpy(&word, bytes + start, sizeof word);
    uint32_t *known_end = &self->tables->run_ends[word * 0x9E3779B1U >> (32 - HASH_BITS)];
    size_t distance = start + item_size - *known_end;
    if (*known_end && distance <= WINDOW &&
        memcmp(bytes + start - distance, bytes + start, item_size) == 0) {
        put_copy(self, item_size, distance);
    } else {
        for (size_t i = 0; i < item_size; i++) {
            put_bits(self, self->tables->symbols[bytes[start + i]]);
        }
    }
    put_copy(self, end - start - item_size, item_size);
    *known_end = (uint32_t)end;
}

INLINED size_t encode(const void *items, size_t size, size_t item_size, void *stream,
                      size_t capacity)
{
    const unsigned char *bytes = items;
    unsigned char *first = stream;
    tables known = {0};
    make_fixed_codes(&known);
    encoder self = {first, .tables = &known};
    put_bits(&self, (code){0x0178, 16}); /* deflate with a 32 KiB window, at its fastest */
    put_bits(&self, (code){3, 3});       /* the last block, with fixed codes */
    for (size_t start = 0; start < size;) {
        size_t run = run_size(bytes + start, size - start, item_size);
        /* A byte that is spelt out takes at most 9 bits, and a copy 4 bytes. */
        size_t most = 2 * item_size + 4 * (run / MOST_COPY + 2);
        if ((size_t)(self.next - first) + most + SLACK > capacity) {
            return 0;
        }
        put_run(&self, bytes, start, start + run, item_size);
        start += run;
    }
    put_bits(&self, known.symbols[END_OF_BLOCK]);
    put_bits(&self, (code){0, -self.pending.count & 7});
    put_bits(&self, (code){__builtin_bswap32(libdeflate_adler32(1, items, size)), 32});
    return (size_t)(self.next - first);
}

size_t gf_deflate_runs(const void *items, size_t size, size_t item_size, void *stream,
                       size_t capacity)
{
    if (capacity < SLACK) {
        return 0;
    }
    /* A constant size turns each division and comparison into an instruction or two. */
    return item_size == 4    ? encode(items, size, 4, stream, capacity)
           : item_size == 16 ? encode(items, size, 16, stream, capacity)
                             : 0;
}
