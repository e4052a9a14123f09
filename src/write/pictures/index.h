/* A batch's index.html: a thumbnail and a link for each scan, and the reason for each failure. */
#ifndef GF_WRITE_PICTURES_INDEX_H
#define GF_WRITE_PICTURES_INDEX_H

#include <stdbool.h>
#include <stdint.h>

#include "core/text.h"

/* The strings are borrowed, and none is NULL. */
typedef struct gf_index_row {
    const char *input;  /* the name to show */
    const char *folder; /* of its outputs, relative to index.html */
    bool failed;
    const char *reason; /* why it failed */

    /* Of a scan that did not fail. */
    bool has_report; /* report.html and thumbnail.png are in `folder` */
    const char *phases;
    int64_t points, grains, split_regions;
    double indexed_share; /* 0 to 1 */
} gf_index_row;

/* Appends the whole page. The caller checks gf_text_status. */
void gf_format_index(const gf_index_row *rows, int64_t count, gf_text *page);

#endif
