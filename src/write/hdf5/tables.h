/* The tables of result.h5: a group each, with one dataset per column of grains/columns.h. */
#ifndef GF_WRITE_HDF5_TABLES_H
#define GF_WRITE_HDF5_TABLES_H

#include "core/hdf5/input.h"
#include "grains/columns.h"
#include "write/hdf5/output.h"

void gf_h5_put_table(gf_h5_output *output, const gf_result *result, gf_table_id id);

/* Fills the rows of a table whose count is set and whose rows are allocated and zeroed. A column
 * that the file lacks becomes NaN, or stays 0. */
gf_status gf_h5_load_table(gf_h5_node root, gf_result *result, gf_table_id id,
                           gf_error *error) GF_CHECKED;

#endif
