#include "cli/batch/batch_csv.h"

#include <string.h>

#include "cli/batch/recorded_statistics.h"
#include "core/file.h"
#include "result/registry.h"

enum { LONGEST_COLUMN_NAME = 64 };

static const char summary_columns[] =
    "input,scan,status,reason,folder,format,grid,points,indexed_share,phases,labels,regions,grains,"
    "untested,single,split,gradient,outliers,median_diameter_um,median_kappa,seconds,warnings,"
    "filled_fraction,absorbed_fraction,void_fraction,main_phase,size_basis,grain_size_um,"
    "weighted_grain_size_um,astm_g,size_caution,copy_of,input_gone";

/* G is the one number that can be negative, and its minus sign is no formula. */
static bool is_negative_number(const char *column, const char *value)
{
    return strncmp(column, "astm_g", strlen("astm_g")) == 0 && *value == '-' &&
           !value[strspn(value, "0123456789.e-")];
}

/* Several warnings share one line, so that a row is a line for `grep` and `wc` too. */
static void append_cell(gf_text *line, const char *column, const char *value)
{
    if (is_negative_number(column, value)) {
        gf_text_append(line, value);
        return;
    }
    gf_text cell = {0};
    while (*value) {
        int length = (int)strcspn(value, "\n");
        gf_text_printf(&cell, "%s%.*s", cell.length ? " | " : "", length, value);
        value += length + (value[length] == '\n');
    }
    gf_text_append_csv(line, gf_text_string(&cell));
    line->failed |= cell.failed;
    gf_text_free(&cell);
}

static void append_cells(gf_text *line, const char *columns, const gf_text *row, const char *end)
{
    while (*columns) {
        char column[LONGEST_COLUMN_NAME];
        int length = (int)strcspn(columns, ",");
        (void)snprintf(column, sizeof column, "%.*s", length, columns);
        append_cell(line, column, gf_fields_get(row, column));
        columns += length + (columns[length] == ',');
        gf_text_append(line, *columns ? "," : end);
    }
    line->failed |= row->failed;
}

static gf_status write_table(const cli_rows *rows, const char *columns, const char *folder,
                             const char *name, gf_error *error)
{
    gf_status status = GF_OK;
    gf_file file = {0};
    gf_text line = {0};
    GF_TRY(gf_file_create(&file, folder, name, error));
    gf_text_printf(&line, "%s%s\n", GF_BYTE_ORDER_MARK, columns);
    gf_file_write_text(&file, &line);
    for (int64_t i = 0; i < rows->count; i++) {
        append_cells(&line, columns, &rows->rows[i], "\n");
        gf_file_write_text(&file, &line);
    }
done:
    gf_text_free(&line);
    return gf_file_close(&file, status, error);
}

gf_status cli_write_summary_table(const cli_rows *scans, const char *folder, const char *name,
                                  gf_error *error)
{
    return write_table(scans, summary_columns, folder, name, error);
}

gf_status cli_write_statistics_table(const cli_rows *scans, const char *folder, const char *name,
                                     gf_error *error)
{
    static const char scan_columns[] = "input,scan,folder,group";
    gf_status status = GF_OK;
    gf_file file = {0};
    gf_text columns = {0};
    gf_text row = {0};
    gf_text line = {0};
    gf_table table = gf_declared_table(gf_table_kind_named("statistics"));
    gf_text_append(&columns, "phase_name");
    for (int i = 0; i < table.column_count; i++) {
        gf_text_printf(&columns, ",%s", table.columns[i]->name);
    }
    GF_TRY(gf_text_status(&columns, error));
    GF_TRY(gf_file_create(&file, folder, name, error));
    gf_text_printf(&line, "%s%s,%s\n", GF_BYTE_ORDER_MARK, scan_columns, columns.bytes);
    gf_file_write_text(&file, &line);
    for (const gf_text *scan = scans->rows; scan < scans->rows + scans->count; scan++) {
        for (gf_field at = {0}; !cli_row_failed(scan) && cli_next_statistics(scan, &at, &row);) {
            append_cells(&line, scan_columns, scan, ",");
            append_cells(&line, columns.bytes, &row, "\n");
            gf_file_write_text(&file, &line);
        }
    }
done:
    gf_text_free(&line);
    gf_text_free(&row);
    gf_text_free(&columns);
    return gf_file_close(&file, status, error);
}
