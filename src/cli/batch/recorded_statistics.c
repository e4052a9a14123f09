/* A row is its columns' names and values in turn, each followed by a tab, which none can hold. */
#include "cli/batch/recorded_statistics.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "result/registry.h"

static void append_real(gf_text *text, double value)
{
    if (!isnan(value)) {
        gf_text_printf(text, "%.9g", value);
    }
}

static void append_value(gf_text *text, const gf_column *column, const void *value)
{
    switch (column->type) {
    case GF_COLUMN_INT32:
        gf_text_printf(text, "%" PRId32, *(const int32_t *)value);
        break;
    case GF_COLUMN_INT64:
        gf_text_printf(text, "%" PRId64, *(const int64_t *)value);
        break;
    case GF_COLUMN_REAL:
        append_real(text, *(const double *)value);
        break;
    case GF_COLUMN_FLOAT:
        append_real(text, *(const float *)value);
        break;
    case GF_COLUMN_WORD:
        gf_text_append(text, column->words[*(const int32_t *)value]);
        break;
    case GF_COLUMN_TEXT:
        gf_text_append(text, value);
        break;
    }
}

void cli_add_statistics(const gf_result *result, gf_text *fields)
{
    gf_table table = gf_result_table(result, gf_table_kind_named("statistics"));
    for (int64_t i = 0; i < table.row_count; i++) {
        const gf_statistics_row *row = &result->statistics[i];
        const gf_phase_row *phase = &result->phases[row->phase - 1];
        if (!phase->n_points) {
            continue;
        }
        gf_text text = {0};
        gf_text_printf(&text, "phase_name\t%s\t", phase->name);
        for (int column = 0; column < table.column_count; column++) {
            gf_text_printf(&text, "%s\t", table.columns[column]->name);
            append_value(&text, table.columns[column], gf_column_field(table.columns[column], row));
            gf_text_append(&text, "\t");
        }
        gf_fields_move(fields, "statistics", &text);
    }
}

bool cli_next_statistics(const gf_text *fields, gf_field *field, gf_text *row)
{
    do {
        if (!gf_fields_next(fields, field)) {
            return false;
        }
    } while (strcmp(field->key, "statistics") != 0);
    row->length = 0;
    for (const char *rest = field->value; *rest;) {
        for (int half = 0; half < 2; half++) { /* whole pairs, even of a damaged record */
            size_t length = strcspn(rest, "\t");
            gf_text_append_bytes(row, rest, length);
            gf_text_append_bytes(row, "", 1);
            rest += length + (rest[length] != '\0');
        }
    }
    return true;
}

static bool parse_value(const char *text, const gf_column *column, void *value)
{
    switch (column->type) {
    case GF_COLUMN_INT32:
        *(int32_t *)value = (int32_t)strtoll(text, NULL, 10);
        break;
    case GF_COLUMN_INT64:
        *(int64_t *)value = strtoll(text, NULL, 10);
        break;
    case GF_COLUMN_REAL:
        *(double *)value = gf_strtod(text, NULL);
        break;
    case GF_COLUMN_FLOAT:
        *(float *)value = (float)gf_strtod(text, NULL);
        break;
    case GF_COLUMN_WORD:
        for (int32_t i = 0; i < column->width; i++) {
            if (strcmp(text, column->words[i]) == 0) {
                *(int32_t *)value = i;
                return true;
            }
        }
        return false;
    case GF_COLUMN_TEXT:
        gf_copy_name(value, (size_t)column->width, text);
        break;
    }
    return true;
}

bool cli_parse_statistics(const gf_text *row, gf_statistics_row *values)
{
    const gf_table_kind *kind = gf_table_kind_named("statistics");
    gf_table table = gf_declared_table(kind);
    gf_blank_row(kind, values);
    bool known = true;
    int place = 0; /* the fields come in the columns' order, so each search goes on from the last */
    for (gf_field field = {0}; gf_fields_next(row, &field);) {
        for (int tried = 0; *field.value && tried < table.column_count; tried++) {
            const gf_column *column = table.columns[place];
            place = (place + 1) % table.column_count;
            if (strcmp(column->name, field.key) == 0) {
                known &= parse_value(field.value, column, (char *)values + column->offset);
                break;
            }
        }
    }
    return known;
}
