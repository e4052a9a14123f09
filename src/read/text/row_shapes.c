#include "read/text/row_shapes.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_BYTES = 16, MOST_CHUNKS = 8, SLOT_BITS = 9, WORD_DIGITS = 8 };
_Static_assert(GF_ROW_SHAPE_REACH >= (MOST_CHUNKS + 2) * CHUNK_BYTES, "loads stay within reach");

typedef uint8_t byte_chunk __attribute__((vector_size(CHUNK_BYTES)));
typedef uint64_t word_chunk __attribute__((vector_size(CHUNK_BYTES)));

/* The start of a row with '0' for every digit, and zero bytes to the end of its last chunk. */
typedef struct outline {
    word_chunk chunks[MOST_CHUNKS];
    size_t length;
} outline;

/* A number's first eight digits are its head, and any others its tail. */
typedef struct number_place {
    uint64_t whole_part; /* a mask of the bytes before the decimal mark */
    double divisor;      /* a power of ten, with the number's sign */
    uint32_t tail_scale; /* 10 to the number of digits in the tail */
    uint8_t offset;      /* of the first digit */
    uint8_t head_shift, tail_shift;
    uint8_t role;
} number_place;

typedef struct shape {
    outline outline;
    int count;
    number_place numbers[GF_ROLE_COUNT];
} shape;

struct gf_row_shapes {
    size_t reach; /* the most bytes that any row has needed, up to the end of its last value */
    shape slots[1 << SLOT_BITS];
};

gf_row_shapes *gf_row_shapes_new(void)
{
    _Static_assert(_Alignof(gf_row_shapes) <= _Alignof(max_align_t), "calloc aligns it");
    return calloc(1, sizeof(gf_row_shapes));
}

/* Returns the slot in which that outline belongs. The row's line end is part of it. */
static inline size_t take_outline(gf_span row, size_t reach, outline *taken)
{
    static const byte_chunk places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    size_t length = gf_span_length(row) < reach ? gf_span_length(row) + 1 : reach;
    word_chunk hash = {0};
    taken->length = length;
    for (size_t i = 0; i * CHUNK_BYTES < length; i++) {
        byte_chunk bytes;
        memcpy(&bytes, row.begin + i * CHUNK_BYTES, sizeof bytes);
        byte_chunk digits = bytes - '0';
        bytes -= digits & (byte_chunk)(digits < 10);
        if (length - i * CHUNK_BYTES < CHUNK_BYTES) {
            bytes &= (byte_chunk)(places < (uint8_t)(length % CHUNK_BYTES));
        }
        taken->chunks[i] = (word_chunk)bytes;
        hash += (hash << 3) + (word_chunk)bytes;
    }
    uint64_t mixed = (hash[0] + (hash[1] >> 3) + (hash[1] << 5)) * 0x9E3779B97F4A7C15;
    return (mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15 >> (64 - SLOT_BITS);
}

static inline bool outlines_are_equal(const outline *a, const outline *b)
{
    word_chunk difference = {a->length ^ b->length};
    for (size_t i = 0; i * CHUNK_BYTES < a->length; i++) {
        difference |= a->chunks[i] ^ b->chunks[i];
    }
    return (difference[0] | difference[1]) == 0;
}

static inline uint64_t load_word(const char *at)
{
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    return le64toh(word);
}

/* Of eight digits, the first in the lowest byte: neighbours are joined into pairs, then into fours,
 * then into one. A zero byte counts as the digit 0. */
static inline uint64_t add_up_digits(uint64_t word)
{
    word = (word & 0x0F0F0F0F0F0F0F0F) * (10 << 8 | 1) >> 8;
    word = (word & 0x00FF00FF00FF00FF) * (100 << 16 | 1) >> 16;
    return (word & 0x0000FFFF0000FFFF) * (UINT64_C(10000) << 32 | 1) >> 32;
}

static inline double read_number(const number_place *place, const char *row)
{
    const char *at = row + place->offset;
    /* The second load starts a byte later, which drops the decimal mark. */
    uint64_t head = (load_word(at) & place->whole_part) | (load_word(at + 1) & ~place->whole_part);
    uint64_t digits = add_up_digits(head << place->head_shift);
    if (place->tail_scale > 1) {
        digits = digits * place->tail_scale +
                 add_up_digits(load_word(at + WORD_DIGITS + 1) << place->tail_shift);
    }
    return (double)(int64_t)digits / place->divisor;
}

bool gf_read_known_shape(const gf_row_shapes *shapes, gf_span row, double values[GF_ROLE_COUNT])
{
    outline seen;
    const shape *known = &shapes->slots[take_outline(row, shapes->reach, &seen)];
    if (known->count == 0 || !outlines_are_equal(&seen, &known->outline)) {
        return false;
    }
    for (int i = 0; i < known->count; i++) {
        values[known->numbers[i].role] = read_number(&known->numbers[i], row.begin);
    }
    return true;
}

/* False unless the field is a plain decimal with at most eight digits before its mark. */
static bool place_number(gf_span row, gf_span field, char decimal_mark, number_place *place)
{
    double value = 0;
    if (gf_scan_decimal(field.begin, decimal_mark, &value) != field.end) {
        return false;
    }
    bool negative = *field.begin == '-';
    field.begin += negative;
    const char *mark = memchr(field.begin, decimal_mark, gf_span_length(field));
    int whole = (int)((mark ? mark : field.end) - field.begin);
    int count = (int)gf_span_length(field) - (mark != NULL);
    int tail = count > WORD_DIGITS ? count - WORD_DIGITS : 0;
    *place = (number_place){
        .whole_part = whole < WORD_DIGITS ? (UINT64_C(1) << 8 * whole) - 1 : UINT64_MAX,
        .divisor = gf_power_of_ten(count - whole) * (negative ? -1 : 1),
        .tail_scale = (uint32_t)gf_power_of_ten(tail),
        .offset = (uint8_t)(field.begin - row.begin),
        .head_shift = (uint8_t)(8 * (WORD_DIGITS - count + tail)),
        .tail_shift = (uint8_t)(8 * (WORD_DIGITS - tail)),
    };
    return whole <= WORD_DIGITS;
}

void gf_learn_shape(gf_row_shapes *shapes, const gf_row_plan *plan, gf_span row)
{
    char decimal_mark = plan->dialect.decimal_mark == ',' ? ',' : '.';
    shape learnt = {0};
    gf_fields fields = gf_fields_of(row, plan->dialect.separator);
    for (int column = 0; column < plan->column_count; column++) {
        gf_span field;
        if (!gf_next_field(&fields, &field)) {
            return;
        }
        if (plan->roles[column] != GF_ROLE_COUNT) {
            number_place *place = &learnt.numbers[learnt.count++];
            if (!place_number(row, field, decimal_mark, place)) {
                return;
            }
            place->role = plan->roles[column];
        }
    }
    /* Where the number of fields is checked, it too must follow from the outline. */
    size_t needed = (size_t)((plan->most_fields ? row.end + 1 : fields.at) - row.begin);
    if (needed <= sizeof learnt.outline.chunks) {
        shapes->reach = needed > shapes->reach ? needed : shapes->reach;
        size_t slot = take_outline(row, shapes->reach, &learnt.outline);
        shapes->slots[slot] = learnt;
    }
}
