/* Numbers to and from text, whatever the process's locale. */
#ifndef GF_CORE_NUMBER_H
#define GF_CORE_NUMBER_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/status.h"

/* strtod in the C locale. */
double gf_strtod(const char *text, char **end);

/* The whole of `text`, less surrounding blanks, as one finite number. The decimal mark may be a
 * point or a comma. */
bool gf_parse_real(const char *text, double *value) GF_CHECKED;
bool gf_parse_integer(const char *text, int64_t *value) GF_CHECKED;

/* vsnprintf and snprintf in the C locale. */
int gf_vformat(char *buffer, size_t size, const char *format, va_list arguments) GF_PRINTF(3, 0);
int gf_format(char *buffer, size_t size, const char *format, ...) GF_PRINTF(3, 4);

#endif
