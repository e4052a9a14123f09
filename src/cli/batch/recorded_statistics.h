/* A result's table of statistics among the fields of its record (output/fields.h), so that a study
 * is rebuilt without opening any result, whichever outputs were asked for. */
#ifndef CLI_BATCH_RECORDED_STATISTICS_H
#define CLI_BATCH_RECORDED_STATISTICS_H

#include "output/fields.h"
#include "result/result.h"

/* Adds a field "statistics" for each row of a phase that has points. */
void cli_add_statistics(const gf_result *result, gf_text *fields);

/* Steps through those rows, starting from a `field` of {0}. `row` is replaced by fields named as
 * the columns, with "phase_name". The caller frees it, and checks its status. */
bool cli_next_statistics(const gf_text *fields, gf_field *field, gf_text *row);

/* Such a row as values. What it lacks is NaN or 0. False for a level that this version lacks. */
bool cli_parse_statistics(const gf_text *row, gf_statistics_row *values);

#endif
