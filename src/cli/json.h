/* Writing JSON on one line. `key` is NULL at the top and inside a list. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include "core/text.h"

/* `bracket` is '{' or '[' for the first, and its partner for the second. */
void cli_json_open(gf_text *json, const char *key, char bracket);
void cli_json_close(gf_text *json, char bracket);

/* NULL becomes null. */
void cli_json_string(gf_text *json, const char *key, const char *value);
void cli_json_integer(gf_text *json, const char *key, int64_t value);

/* With the digits that read back exactly. What is not finite becomes null. */
void cli_json_real(gf_text *json, const char *key, double value);
void cli_json_reals(gf_text *json, const char *key, const double *values, int count);

void cli_json_null(gf_text *json, const char *key);

#endif
