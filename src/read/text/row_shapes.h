/* A shortcut for rows that differ from an earlier one only in their digits. Programs print rows
 * with one format, so a file has few such shapes. In a known shape the place, sign and scale of
 * every number are known too, and its digits are added up eight at a time without a test. */
#ifndef GF_READ_TEXT_ROW_SHAPES_H
#define GF_READ_TEXT_ROW_SHAPES_H

#include "read/text/row_block.h"

/* This many bytes must be readable from the start of a row, whatever its length. */
enum { GF_ROW_SHAPE_REACH = 160 };

/* The shapes that one thread has met in one file. NULL for want of memory; release it with free. */
gf_row_shapes *gf_row_shapes_new(void);

/* Stores the row's values by role, exactly as gf_scan_decimal gives them, if its shape is known. */
bool gf_read_known_shape(const gf_row_shapes *shapes, gf_span row, double values[GF_ROLE_COUNT]);

/* Remembers the shape of a row that was read without fault, if every value is a plain decimal. */
void gf_learn_shape(gf_row_shapes *shapes, const gf_row_plan *plan, gf_span row);

#endif
