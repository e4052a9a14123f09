/* The columns of the three tables, described once for everything that writes or reads them. */
#ifndef GF_GRAINS_COLUMNS_H
#define GF_GRAINS_COLUMNS_H

#include <stdbool.h>
#include <stddef.h>

#include "grains/result.h"

typedef enum gf_table_id {
    GF_TABLE_REGIONS,
    GF_TABLE_GRAINS,
    GF_TABLE_BOUNDARIES,
    GF_TABLE_COUNT
} gf_table_id;

typedef enum gf_column_type {
    GF_COLUMN_INT32,
    GF_COLUMN_INT64,
    GF_COLUMN_REAL, /* double */
    GF_COLUMN_WORD, /* an int32_t that indexes `words`; files hold the word */
    GF_COLUMN_TEXT  /* `width` chars, NUL-terminated */
} gf_column_type;

typedef enum gf_column_scope { GF_IN_ANY_SCAN, GF_IN_SECTIONS, GF_IN_VOLUMES } gf_column_scope;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order that tables are written */
typedef struct gf_column {
    const char *name;
    gf_column_type type;
    size_t offset; /* in the row */
    const char *units;
    const char *description;
    int width;                /* values per row, or per component; 0 for a scalar */
    const char *const *words; /* names of those `width` values, or the words of GF_COLUMN_WORD */
    bool per_component;       /* repeated for each of settings.components, one after the other */
    gf_column_scope scope;
} gf_column;

/* A view of a result's table. For GF_COLUMN_WORD, `width` is the number of words. */
typedef struct gf_table {
    const char *name; /* "regions", "grains" or "boundaries" */
    const gf_column *columns;
    int column_count;
    char *rows;
    size_t row_size;
    int64_t row_count;
} gf_table;

gf_table gf_result_table(const gf_result *result, gf_table_id id);

/* False for a column, such as `volume`, that this result does not have. */
bool gf_column_applies(const gf_column *column, const gf_result *result);

#endif
