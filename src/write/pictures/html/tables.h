/* The parts of the report that are text. Each appends markup for its blank in assets/report.html.
 */
#ifndef GF_WRITE_PICTURES_HTML_TABLES_H
#define GF_WRITE_PICTURES_HTML_TABLES_H

#include "grains/result.h"

/* The input's name, with the scan's if the file holds several. */
void gf_append_title(const gf_result *result, gf_text *page);

/* The terms and values of a <dl>. */
void gf_append_overview(const gf_result *result, gf_text *page);

/* A whole section, or nothing if reading gave no warning. */
void gf_append_warnings(const gf_result *result, gf_text *page);

/* Rows of tables. */
void gf_append_phase_rows(const gf_result *result, gf_text *page);
void gf_append_verdict_rows(const gf_result *result, gf_text *page);

/* The terms and values of a <dl>, with those that differ from the default marked. */
void gf_append_settings(const gf_result *result, gf_text *page);

#endif
