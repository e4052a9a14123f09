#include "cli/json.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "core/settings.h"

static void begin_value(gf_text *json, const char *key)
{
    if (json->length && !strchr("{[", json->bytes[json->length - 1])) {
        gf_text_append(json, ", ");
    }
    if (key) {
        gf_text_printf(json, "\"%s\": ", key);
    }
}

void cli_json_open(gf_text *json, const char *key, char bracket)
{
    begin_value(json, key);
    gf_text_append_bytes(json, &bracket, 1);
}

void cli_json_close(gf_text *json, char bracket)
{
    gf_text_append_bytes(json, &bracket, 1);
}

void cli_json_null(gf_text *json, const char *key)
{
    begin_value(json, key);
    gf_text_append(json, "null");
}

void cli_json_string(gf_text *json, const char *key, const char *value)
{
    if (!value) {
        cli_json_null(json, key);
        return;
    }
    begin_value(json, key);
    gf_text_append_json(json, value);
}

void cli_json_integer(gf_text *json, const char *key, int64_t value)
{
    begin_value(json, key);
    gf_text_printf(json, "%" PRId64, value);
}

void cli_json_real(gf_text *json, const char *key, double value)
{
    if (!isfinite(value)) {
        cli_json_null(json, key);
        return;
    }
    begin_value(json, key);
    gf_append_exact_real(json, value);
}

void cli_json_reals(gf_text *json, const char *key, const double *values, int count)
{
    cli_json_open(json, key, '[');
    for (int i = 0; i < count; i++) {
        cli_json_real(json, NULL, values[i]);
    }
    cli_json_close(json, ']');
}
