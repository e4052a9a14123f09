#include "read/text/decode.h"

#include <stdint.h>
#include <string.h>

enum {
    DOS_END_MARK = 0x1A,
    NO_BREAK_SPACE = 0xA0,
    ZERO_WIDTH_SPACE = 0x200B,
    NARROW_NO_BREAK_SPACE = 0x202F,
    MINUS_SIGN = 0x2212,
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT = 0xFFFD
};

static uint32_t unit_at(gf_encoding encoding, const unsigned char *bytes)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit; i++) {
        unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.unit - 1 - i];
    }
    return unit;
}

/* Text in a wide encoding is mostly ASCII, whose other bytes are zero. */
static bool is_mostly_ascii(gf_encoding encoding, const unsigned char *bytes, size_t count)
{
    size_t units = (count < 256 ? count : 256) / encoding.unit;
    size_t ascii = 0;
    for (size_t i = 0; i < units; i++) {
        uint32_t unit = unit_at(encoding, bytes + i * encoding.unit);
        ascii += unit >= '\t' && unit < 0x7F;
    }
    return ascii * 4 > units * 3;
}

gf_encoding gf_detect_encoding(const unsigned char *bytes, size_t count)
{
    /* UTF-32 first: its little-endian mark starts like that of UTF-16. */
    static const gf_encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < GF_COUNT_OF(wide); i++) {
        if (count >= wide[i].unit && (unit_at(wide[i], bytes) == BYTE_ORDER_MARK ||
                                      is_mostly_ascii(wide[i], bytes, count))) {
            return wide[i];
        }
    }
    return (gf_encoding){.unit = 1};
}

static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t from_0x80[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

/* These two return the number of bytes that the character takes. */

static size_t read_narrow(const unsigned char *bytes, size_t count, uint32_t *character)
{
    char padded[5] = {0};
    memcpy(padded, bytes, count < 4 ? count : 4);
    int length = bytes[0] < 0x80 ? 0 : gf_utf8_length(padded);
    if (length == 0) {
        *character = from_windows_1252(bytes[0]);
        return 1;
    }
    *character = gf_utf8_code(padded, length);
    return (size_t)length;
}

static size_t read_wide(gf_encoding encoding, const unsigned char *bytes, size_t count,
                        uint32_t *character)
{
    uint32_t first = unit_at(encoding, bytes);
    if (encoding.unit == 2 && count >= 4 && first >> 10 == 0xD800 >> 10) {
        uint32_t second = unit_at(encoding, bytes + 2);
        if (second >> 10 == 0xDC00 >> 10) {
            *character = 0x10000 + ((first & 0x3FF) << 10 | (second & 0x3FF));
            return 4;
        }
    }
    bool is_surrogate = first >= 0xD800 && first < 0xE000;
    *character = is_surrogate || first > 0x10FFFF ? REPLACEMENT : first;
    return encoding.unit;
}

static void append_character(gf_text *text, uint32_t character)
{
    static const unsigned char leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
    if (character == BYTE_ORDER_MARK || character == DOS_END_MARK ||
        character == ZERO_WIDTH_SPACE) {
        return;
    }
    if (character == NO_BREAK_SPACE || character == NARROW_NO_BREAK_SPACE) {
        character = ' ';
    } else if (character == MINUS_SIGN) {
        character = '-';
    }
    unsigned char bytes[4];
    size_t length = 1 + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = 0x80 | (character & 0x3F);
        character >>= 6;
    }
    bytes[0] = (unsigned char)(leads[length] | character);
    gf_text_append_bytes(text, bytes, length);
}

static bool is_plain(unsigned char byte)
{
    return byte < 0x80 && byte != '\r' && byte != DOS_END_MARK;
}

bool gf_is_ascii_lines(const unsigned char *bytes, size_t count)
{
    unsigned char others = 0; /* no early exit, so that the loop is vectorised */
    for (size_t i = 0; i + 1 < count; i++) {
        others |= (unsigned char)((bytes[i] >= 0x80) | (bytes[i] == DOS_END_MARK) |
                                  ((bytes[i] == '\r') & (bytes[i + 1] != '\n')));
    }
    return !others && count > 0 && bytes[count - 1] == '\n';
}

/* The length of the run of plain bytes at the start. */
static size_t plain_run(const unsigned char *bytes, size_t count)
{
    size_t length = 0;
    while (length < count && is_plain(bytes[length])) {
        length++;
    }
    return length;
}

void gf_decode(gf_encoding encoding, const unsigned char *bytes, size_t count, gf_text *text)
{
    for (size_t at = 0; at + encoding.unit <= count;) {
        size_t run = encoding.unit == 1 ? plain_run(bytes + at, count - at) : 0;
        if (run > 0) {
            gf_text_append_bytes(text, bytes + at, run);
            at += run;
            continue;
        }
        uint32_t character = 0;
        at += encoding.unit == 1 ? read_narrow(bytes + at, count - at, &character)
                                 : read_wide(encoding, bytes + at, count - at, &character);
        if (character != '\r') {
            append_character(text, character);
        } else if (at + encoding.unit > count || unit_at(encoding, bytes + at) != '\n') {
            append_character(text, '\n');
        }
    }
}

size_t gf_find_next_line(gf_encoding encoding, const unsigned char *bytes, size_t count,
                         size_t from)
{
    size_t unit = encoding.unit;
    for (size_t at = from; at + unit <= count; at += unit) {
        uint32_t character = unit_at(encoding, bytes + at);
        if (character == '\r' && at + 2 * unit <= count &&
            unit_at(encoding, bytes + at + unit) == '\n') {
            return at + 2 * unit;
        }
        if (character == '\r' || character == '\n') {
            return at + unit;
        }
    }
    return 0;
}
