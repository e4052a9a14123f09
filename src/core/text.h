/* A growing string, and the quoting that keeps users' text from becoming markup or a formula. */
#ifndef GF_CORE_TEXT_H
#define GF_CORE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/status.h"

/* Start from {0}. A failed append is remembered, so check once, with gf_text_status. */
typedef struct gf_text {
    char *bytes; /* NUL-terminated; NULL until the first append */
    int64_t length;
    int64_t capacity;
    bool failed;
} gf_text;

void gf_text_free(gf_text *text);
gf_status gf_text_status(const gf_text *text, gf_error *error) GF_CHECKED;

/* The contents; "" when empty. */
const char *gf_text_string(const gf_text *text);

void gf_text_append_bytes(gf_text *text, const void *bytes, size_t count);
void gf_text_append(gf_text *text, const char *string);
void gf_text_printf(gf_text *text, const char *format, ...) GF_PRINTF(2, 3);

/* Each of these three writes valid UTF-8, with U+FFFD for a stray byte. */

/* Character data or a quoted attribute value of HTML or XML. */
void gf_text_append_markup(gf_text *text, const char *string);
/* A JSON string with its quotes, also safe inside an HTML <script>. */
void gf_text_append_json(gf_text *text, const char *string);
/* Starts a CSV file in UTF-8. Without it, Excel assumes a legacy code page. */
#define GF_BYTE_ORDER_MARK "\xEF\xBB\xBF"
/* A CSV field. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
void gf_text_append_csv(gf_text *text, const char *string);

/* Copies a name into a fixed field as one line of valid UTF-8, cut between characters. */
void gf_copy_name(char *field, size_t size, const char *name);

/* The length in bytes of the valid UTF-8 character at `string`, or 0 if there is none. */
int gf_utf8_length(const char *string);

/* The code point of a valid character of that length. */
uint32_t gf_utf8_code(const char *string, int length);

#endif
