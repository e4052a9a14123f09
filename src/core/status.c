#include "core/status.h"

#include <stdarg.h>
#include <stdio.h>

const char *gf_status_text(gf_status status)
{
    switch (status) {
    case GF_OK:
        return "success";
    case GF_ERROR_ARGUMENT:
        return "invalid argument";
    case GF_ERROR_INPUT:
        return "unreadable input";
    case GF_ERROR_OUTPUT:
        return "unwritable output";
    case GF_ERROR_MEMORY:
        return "out of memory";
    case GF_ERROR_NUMERIC:
        return "numerical failure";
    case GF_ERROR_CANCELLED:
        return "cancelled";
    }
    return "unknown status";
}

const char *gf_version(void)
{
    return GF_VERSION;
}

void gf_error_set(gf_error *error, const char *format, ...)
{
    if (!error) {
        return;
    }
    gf_error fresh; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

void gf_error_prefix(gf_error *error, const char *format, ...)
{
    if (!error) {
        return;
    }
    char place[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    gf_error_set(error, "%s: %s", place, error->message);
}
