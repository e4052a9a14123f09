/* A CSV file for each table of the registry, with one value a field. */
#include <string.h>

#include "core/assertion.h"
#include "core/memory.h"
#include "core/number.h"
#include "export/digits.h"
#include "export/text_lines.h"
#include "result/registry.h"
#include "result/writers.h"

typedef struct csv_field {
    const gf_column *column;
    size_t offset; /* from the column's first value */
} csv_field;

typedef struct csv_table {
    gf_table table;
    csv_field *fields;
    int64_t field_count, field_capacity;
    const gf_column *phase;   /* NULL unless the rows have one, whose name is then given too */
    int64_t phase_name_place; /* the number of fields before it */
    const gf_phase *phases;
    int phase_count;
    gf_text header;
    size_t longest_line;
} csv_table;

/* Quoting at most triples a text's bytes, and adds three. */
static size_t longest_field(size_t bytes)
{
    return 3 * bytes + 3;
}

static size_t longest_value(const gf_column *column)
{
    size_t longest = GF_NUMBER_BYTES;
    for (int i = 0; column->type == GF_COLUMN_WORD && i < column->width; i++) {
        longest += strlen(column->words[i]);
    }
    return longest + (column->type == GF_COLUMN_TEXT ? longest_field((size_t)column->width) : 0);
}

/* A column of several values becomes name_part, or name_component_part, for each. */
static gf_status add_column(csv_table *csv, const gf_column *column, int components,
                            gf_error *error)
{
    gf_status status = GF_OK;
    bool numeric = column->type != GF_COLUMN_WORD && column->type != GF_COLUMN_TEXT;
    bool has_parts = numeric && column->width > 0;
    int parts = has_parts ? column->width : 1;
    int count = parts * (column->per_component ? components : 1);
    size_t value_size = gf_column_item_size(column) / (size_t)parts;
    GF_TRY(GF_RESERVE(csv->fields, csv->field_capacity, csv->field_count + count, error));
    for (int i = 0; i < count; i++) {
        gf_text_printf(&csv->header, "%s%s", csv->field_count ? "," : "", column->name);
        if (column->per_component) {
            gf_text_printf(&csv->header, "_%d", i / parts + 1);
        }
        if (has_parts) {
            gf_text_printf(&csv->header, "_%s", column->words[i % parts]);
        }
        csv->fields[csv->field_count++] = (csv_field){column, i * value_size};
        csv->longest_line += longest_value(column) + 1;
    }
    if (!csv->phase && strcmp(column->name, "phase") == 0) {
        csv->phase = column;
    }
done:
    return status;
}

static char *put_text(char *end, const char *text)
{
    if (!*text) {
        return end;
    }
    /* The line has room for the longest field, so this text never grows, and owns nothing. */
    gf_text field = {.bytes = end, .capacity = INT64_MAX};
    gf_text_append_csv(&field, text);
    return end + field.length;
}

static char *put_value(char *end, const gf_column *column, const void *value)
{
    switch (column->type) {
    case GF_COLUMN_INT32:
        return gf_put_integer(end, *(const int32_t *)value);
    case GF_COLUMN_INT64:
        return gf_put_integer(end, *(const int64_t *)value);
    case GF_COLUMN_REAL: /* an empty field is the one missing value that Excel and pandas share */
        return isnan(*(const double *)value) ? end : gf_put_real(end, *(const double *)value);
    case GF_COLUMN_FLOAT:
        return isnan(*(const float *)value) ? end : gf_put_real(end, *(const float *)value);
    case GF_COLUMN_WORD:
        return put_text(end, column->words[*(const int32_t *)value]);
    case GF_COLUMN_TEXT:
        return put_text(end, value);
    }
    return end;
}

static char *put_row(char *end, const void *context, int64_t index)
{
    const csv_table *csv = context;
    const char *row = csv->table.rows + (size_t)index * csv->table.row_size;
    for (int64_t i = 0; i < csv->field_count; i++) {
        const gf_column *column = csv->fields[i].column;
        end = put_value(end, column, gf_column_field(column, row) + csv->fields[i].offset);
        *end++ = ',';
        if (i + 1 == csv->phase_name_place) {
            int32_t phase = *(const int32_t *)(row + csv->phase->offset);
            GF_ASSERT(phase >= 1 && phase <= csv->phase_count);
            end = put_text(end, csv->phases[phase - 1].name);
            *end++ = ',';
        }
    }
    end[-1] = '\n';
    return end;
}

/* Excel reads UTF-8 only after a byte-order mark, which trips some other readers: so the mark is
 * written only where it is needed. */
static bool needs_byte_order_mark(const gf_scan *scan)
{
    for (int i = 0; i < scan->phase_count; i++) {
        for (const char *byte = scan->phases[i].name; *byte; byte++) {
            if ((unsigned char)*byte >= 0x80) {
                return true;
            }
        }
    }
    return false;
}

static gf_status write_table(const gf_result *result, const gf_table_kind *kind, const char *folder,
                             gf_error *error)
{
    gf_status status = GF_OK;
    csv_table csv = {.table = gf_result_table(result, kind),
                     .phases = result->scan.phases,
                     .phase_count = result->scan.phase_count};
    gf_text_append(&csv.header, needs_byte_order_mark(&result->scan) ? GF_BYTE_ORDER_MARK : "");
    for (int i = 0; i < csv.table.column_count; i++) {
        GF_TRY(add_column(&csv, csv.table.columns[i], (int)result->settings.components, error));
        if (csv.phase && i + 1 == csv.table.first_added) {
            gf_text_append(&csv.header, ",phase_name");
            csv.phase_name_place = csv.field_count;
        }
    }
    gf_text_append(&csv.header, "\n");

    gf_text_lines lines = {csv.table.row_count, csv.longest_line + longest_field(GF_NAME_SIZE),
                           put_row, &csv};
    char name[64];
    gf_format(name, sizeof name, "%s.csv", csv.table.name);
    GF_TRY(gf_write_lines(folder, name, &csv.header, &lines, error));
done:
    free(csv.fields);
    gf_text_free(&csv.header);
    return status;
}

gf_status gf_write_csv(const gf_result *result, const char *folder, gf_error *error)
{
    gf_status status = GF_OK;
    for (int i = 0; gf_table_kind_at(i) && status == GF_OK; i++) {
        const gf_table_kind *kind = gf_table_kind_at(i);
        if (gf_result_table(result, kind).rows && !kind->not_in_csv) {
            status = write_table(result, kind, folder, error);
        }
    }
    return status;
}
