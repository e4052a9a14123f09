#include "cli/batch/meter.h"

#include <inttypes.h>
#include <math.h>
#include <omp.h>
#include <string.h>

#include "cli/console.h"

enum { BAR_WIDTH = 20, NARROW_TERMINAL = 60 };

static const double redraw_seconds = 0.1;
static const double seconds_before_estimate = 0.5;

double cli_activity_share(const cli_activity *activity)
{
    /* Where each stage begins, roughly, with the default outputs. */
    static const double starts[GF_STAGE_COUNT + 1] = {0, 0.15, 0.2, 0.45, 0.5, 1};
    double start = starts[activity->stage];
    return start + activity->share * (starts[activity->stage + 1] - start);
}

static void append_time_left(gf_text *line, double elapsed, double share)
{
    if (elapsed < seconds_before_estimate || share < 1e-4) {
        gf_text_append(line, " --:--");
        return;
    }
    int64_t left = (int64_t)ceil(elapsed * (1 - share) / share);
    if (left >= 3600) {
        gf_text_printf(line, " %" PRId64 ":%02" PRId64, left / 3600, left / 60 % 60);
    } else {
        gf_text_printf(line, " %2" PRId64, left / 60);
    }
    gf_text_printf(line, ":%02" PRId64, left % 60);
}

/* A line that wraps cannot be redrawn. No character is wider than two columns, nor wider than its
 * bytes, so counting bytes is safe. */
static void cut_to_width(gf_text *line, int width)
{
    if (line->length >= width) {
        int end = width - 1;
        while (end > 0 && (line->bytes[end] & 0xC0) == 0x80) {
            end--;
        }
        line->bytes[end] = '\0';
    }
}

void cli_draw_meter(cli_meter *meter, double work_begun, const char *name, gf_stage stage)
{
    double now = omp_get_wtime();
    int width = now - fmax(meter->began, meter->drawn) < redraw_seconds ? 0 : cli_terminal_width();
    if (!width) {
        return;
    }
    meter->drawn = now;
    double share = fmin(1, (meter->work_done + work_begun) / meter->work);
    gf_text line = {0};
    if (width >= NARROW_TERMINAL) {
        char bar[BAR_WIDTH + 1] = "";
        memset(bar, '#', (size_t)(share * BAR_WIDTH));
        gf_text_printf(&line, "[%-*s] ", BAR_WIDTH, bar);
    }
    gf_text_printf(&line, "%3d%%", (int)(100 * share));
    append_time_left(&line, now - meter->began, share);
    gf_text_append(&line, " left  ");
    if (meter->scans > 1) {
        gf_text_printf(&line, "%" PRId64 "/%" PRId64 "  ", meter->scans_done, meter->scans);
    }
    gf_text_printf(&line, "%-7s ", gf_stage_name(stage));
    cli_append_harmless(&line, name);
    cut_to_width(&line, width);
    cli_show_status(gf_text_string(&line));
    gf_text_free(&line);
}
