/* What an output folder says about each scan that was ever sent there. */
#ifndef CLI_BATCH_ROWS_H
#define CLI_BATCH_ROWS_H

#include "core/text.h"

/* Start from {0}. A row is fields (write/fields.h): those of the scan's record or failure note,
 * with "status", and for a result "folder" and "report". */
typedef struct cli_rows {
    gf_text *rows; /* by input and scan */
    int64_t count, capacity;
} cli_rows;

/* The caller clears the rows, after a failure too. */
gf_status cli_collect_rows(const char *output, cli_rows *rows, gf_error *error) GF_CHECKED;
void cli_rows_clear(cli_rows *rows);

bool cli_row_failed(const gf_text *row);

#endif
