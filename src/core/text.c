#include "core/text.h"

#include <string.h>

#include "core/memory.h"
#include "core/number.h"

void gf_text_free(gf_text *text)
{
    free(text->bytes);
    *text = (gf_text){0};
}

gf_status gf_text_status(const gf_text *text, gf_error *error)
{
    return text->failed ? GF_OUT_OF_MEMORY(error) : GF_OK;
}

const char *gf_text_string(const gf_text *text)
{
    return text->length ? text->bytes : "";
}

static bool make_room(gf_text *text, size_t count)
{
    text->failed |=
        !gf_reserve(&text->bytes, &text->capacity, text->length + (int64_t)count + 1, 1);
    return !text->failed;
}

void gf_text_append_bytes(gf_text *text, const void *bytes, size_t count)
{
    if (make_room(text, count)) {
        memcpy(text->bytes + text->length, bytes, count);
        text->length += (int64_t)count;
        text->bytes[text->length] = '\0';
    }
}

void gf_text_append(gf_text *text, const char *string)
{
    gf_text_append_bytes(text, string, strlen(string));
}

void gf_text_printf(gf_text *text, const char *format, ...)
{
    size_t wanted = 128;
    while (make_room(text, wanted)) {
        int64_t room = text->capacity - text->length;
        va_list arguments;
        va_start(arguments, format);
        int length = gf_vformat(text->bytes + text->length, (size_t)room, format, arguments);
        va_end(arguments);
        if (length >= 0 && length < room) {
            text->length += length;
            return;
        }
        text->bytes[text->length] = '\0';
        text->failed = length < 0;
        wanted = text->failed ? 0 : (size_t)length;
    }
}

/* The well-formed sequences of the Unicode Standard, table 3-7. */
int gf_utf8_length(const char *string)
{
    const unsigned char *byte = (const unsigned char *)string;
    if (byte[0] < 0x80) {
        return 1;
    }
    if (byte[0] < 0xC2 || byte[0] > 0xF4) {
        return 0;
    }
    int length = byte[0] < 0xE0 ? 2 : byte[0] < 0xF0 ? 3 : 4;
    int low = byte[0] == 0xE0 ? 0xA0 : byte[0] == 0xF0 ? 0x90 : 0x80;
    int high = byte[0] == 0xED ? 0x9F : byte[0] == 0xF4 ? 0x8F : 0xBF;
    for (int i = 1; i < length; i++) {
        if (byte[i] < low || byte[i] > high) {
            return 0;
        }
        low = 0x80;
        high = 0xBF;
    }
    return length;
}

uint32_t gf_utf8_code(const char *string, int length)
{
    const unsigned char *byte = (const unsigned char *)string;
    uint32_t code = length == 1 ? byte[0] : byte[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        code = code << 6 | (byte[i] & 0x3FU);
    }
    return code;
}

static void append_escaped(gf_text *text, const char *string, void (*append_ascii)(gf_text *, char))
{
    while (*string) {
        int length = gf_utf8_length(string);
        if (length == 1) {
            append_ascii(text, *string);
        } else if (length) {
            gf_text_append_bytes(text, string, (size_t)length);
        } else {
            gf_text_append(text, "\xEF\xBF\xBD");
        }
        string += length ? length : 1;
    }
}

static void append_markup_ascii(gf_text *text, char character)
{
    if (strchr("<>&\"'\t\n\r", character)) {
        gf_text_printf(text, "&#%d;", character);
    } else {
        /* XML cannot hold other control characters, even escaped. */
        gf_text_append_bytes(text, character < ' ' ? " " : &character, 1);
    }
}

void gf_text_append_markup(gf_text *text, const char *string)
{
    append_escaped(text, string, append_markup_ascii);
}

static void append_json_ascii(gf_text *text, char character)
{
    if (character < ' ' || strchr("<>&\"\\", character)) {
        gf_text_printf(text, "\\u%04x", (unsigned)character);
    } else {
        gf_text_append_bytes(text, &character, 1);
    }
}

void gf_text_append_json(gf_text *text, const char *string)
{
    gf_text_append(text, "\"");
    append_escaped(text, string, append_json_ascii);
    gf_text_append(text, "\"");
}

static void append_csv_ascii(gf_text *text, char character)
{
    if (character == '"') {
        gf_text_append(text, "\"");
    }
    gf_text_append_bytes(text, &character, 1);
}

void gf_text_append_csv(gf_text *text, const char *string)
{
    char first = string[strspn(string, " ")];
    bool formula = first && strchr("=+-@\t\r\n", first);
    bool quoted = strpbrk(string, ",;\"\t\r\n") != NULL;
    gf_text_append(text, quoted ? "\"" : "");
    gf_text_append(text, formula ? "'" : "");
    append_escaped(text, string, append_csv_ascii);
    gf_text_append(text, quoted ? "\"" : "");
}

void gf_copy_name(char *field, size_t size, const char *name)
{
    size_t used = 0;
    while (*name) {
        size_t length = (size_t)gf_utf8_length(name);
        size_t step = length ? length : 1;
        if (used + step >= size) {
            break;
        }
        bool control = (unsigned char)*name < ' ' || *name == 0x7F;
        memcpy(field + used, !length ? "?" : control ? " " : name, step);
        used += step;
        name += step;
    }
    field[used] = '\0';
}
