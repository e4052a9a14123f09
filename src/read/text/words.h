/* Pieces of a text, and comparing them with keywords whatever their case and punctuation. */
#ifndef GF_READ_TEXT_WORDS_H
#define GF_READ_TEXT_WORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Borrows its characters, which need not end in NUL. */
typedef struct gf_span {
    const char *begin, *end;
} gf_span;

gf_span gf_span_of(const char *string);

static inline size_t gf_span_length(gf_span span)
{
    return (size_t)(span.end - span.begin);
}

static inline bool gf_span_is_empty(gf_span span)
{
    return span.begin == span.end;
}

static inline bool gf_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

bool gf_span_equals(gf_span a, gf_span b);

/* Without any of the characters of `set` at either end, except for a quotation mark whose partner
 * lies within, as in: Ni "gamma". */
gf_span gf_span_strip(gf_span span, const char *set);

/* Without blanks and quotation marks at either end. */
gf_span gf_span_trim(gf_span span);

/* Takes from `rest` what precedes the first of the `separators`, and that separator. */
gf_span gf_span_cut(gf_span *rest, const char *separators);

/* As gf_span_cut, after passing over leading separators. */
gf_span gf_span_word(gf_span *rest, const char *separators);

/* Takes the next line from `rest`, or returns false at its end. */
bool gf_span_line(gf_span *rest, gf_span *line);

/* Trimmed, as one line of valid UTF-8. */
void gf_span_copy(gf_span span, char *field, size_t size);

/* Takes the first of the space-separated `keys`. */
gf_span gf_next_key(const char **keys);

/* Whether the span's letters and digits, in lower case, spell one of the space-separated `keys`:
 * "NCOLS_ODD:" is "ncolsodd". Bytes beyond ASCII count as letters. */
bool gf_span_is(gf_span span, const char *keys);

/* If the span's letters and digits start with `key` and no letter follows, drops them. */
bool gf_span_take_key(gf_span *span, const char *key);
bool gf_span_take_key_span(gf_span *span, gf_span key);

/* Whether `part`, given in lower case, occurs in any case. */
bool gf_span_contains(gf_span span, const char *part);

/* The trimmed span as one finite number, with a decimal point or comma. */
bool gf_span_real(gf_span span, double *value);

/* The same for a whole number, also one written as "3.0". */
bool gf_span_integer(gf_span span, int64_t *value);

#endif
