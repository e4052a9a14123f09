/* Finding the evenly spaced lines on which the values of one coordinate lie. */
#ifndef GF_READ_ASSEMBLE_AXIS_H
#define GF_READ_ASSEMBLE_AXIS_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "core/status.h"

/* Line i lies at first + i * step. Start from {.values, .count}. */
typedef struct gf_axis {
    const float *values; /* borrowed; NULL for an axis without coordinates, which has one line */
    int64_t count;
    double first, step;
    int64_t line_count; /* 0 if no lines fit */

    /* The values are first taken to ticks. Each tick is a line, unless the ticks turn out to be a
     * last decimal that is finer than the step: then `line_of_tick` is not NULL. */
    double first_tick, ticks_per_unit;
    int64_t tick_count;
    int32_t *line_of_tick;
} gf_axis;

typedef enum gf_spacing {
    GF_SPACING_EXACT,    /* every line has one value */
    GF_SPACING_SCATTERED /* values scatter about each line, as a stage's do */
} gf_spacing;

/* Fits the lines to a sample of the values, so any value may still lie between them.
 * `claimed_step` is the header's, or 0. Clear the axis also on failure. */
gf_status gf_axis_fit(gf_axis *axis, gf_spacing spacing, double claimed_step,
                      gf_error *error) GF_CHECKED;
void gf_axis_clear(gf_axis *axis);

/* The line of point i; negative if it is on none. */
static inline int64_t gf_axis_line(const gf_axis *axis, int64_t i)
{
    /* How far from its tick rounding or stage error may put a point, in ticks. */
    const double tolerance = 0.3;
    if (!axis->values) {
        return 0;
    }
    double exact = (axis->values[i] - axis->first_tick) * axis->ticks_per_unit;
    if (!(exact > -tolerance && exact < (double)axis->tick_count - 1 + tolerance)) {
        return -1;
    }
    int64_t tick = (int64_t)(exact + 0.5);
    if (fabs(exact - (double)tick) >= tolerance) {
        return -1;
    }
    return axis->line_of_tick ? axis->line_of_tick[tick] : tick;
}

#endif
