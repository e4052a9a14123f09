#include "core/number.h"

#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The C library returns its built-in object for "C", so this neither allocates nor fails. Were it
 * to fail, uselocale(0) changes nothing. */
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous)
{
    locale_t own = uselocale(previous);
    if (own != previous) {
        freelocale(own);
    }
}

double gf_strtod(const char *text, char **end)
{
    locale_t previous = enter_c_locale();
    double value = strtod(text, end);
    leave_c_locale(previous);
    return value;
}

static bool only_blanks(const char *text)
{
    return text[strspn(text, " \t\r\n")] == '\0';
}

bool gf_parse_real(const char *text, double *value)
{
    char copy[128];
    size_t length = strlen(text);
    if (length >= sizeof copy) {
        return false;
    }
    memcpy(copy, text, length + 1);
    char *comma = strchr(copy, ',');
    if (comma) {
        *comma = '.';
    }
    char *end = NULL;
    *value = gf_strtod(copy, &end);
    return end != copy && only_blanks(end) && isfinite(*value);
}

bool gf_parse_integer(const char *text, int64_t *value)
{
    char *end = NULL;
    errno = 0;
    *value = strtoll(text, &end, 10);
    return end != text && only_blanks(end) && errno == 0;
}

int gf_vformat(char *buffer, size_t size, const char *format, va_list arguments)
{
    locale_t previous = enter_c_locale();
    int length = vsnprintf(buffer, size, format, arguments);
    leave_c_locale(previous);
    return length;
}

int gf_format(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = gf_vformat(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}
