#include "write/pictures/html/charts.h"

#include "core/number.h"
#include "write/pictures/html/histogram.h"
#include "write/pictures/html/markup.h"

/* In the units of the SVG's view box. */
enum { WIDTH = 380, HEIGHT = 220, LEFT = 40, RIGHT = 362, TOP = 8, BOTTOM = 180 };

typedef struct chart {
    const char *id, *title, *axis, *unit;
    const char *items, *size_name;
    gf_histogram histogram;
    double highest_share; /* at the top of the plot */
} chart;

static double x_of_bin(const chart *plot, double bin)
{
    return LEFT + (RIGHT - LEFT) * bin / plot->histogram.bin_count;
}

static double y_of_share(const chart *plot, double share)
{
    return BOTTOM - (BOTTOM - TOP) * share / plot->highest_share;
}

static double count_share(const gf_histogram *histogram, int bin)
{
    return (double)histogram->counts[bin] / (double)histogram->total_count;
}

static double size_share(const gf_histogram *histogram, int bin)
{
    return histogram->total_size > 0 ? histogram->sizes[bin] / histogram->total_size : 0;
}

static void append_axes(const chart *plot, gf_text *page)
{
    const gf_histogram *histogram = &plot->histogram;
    gf_ticks percents = gf_linear_ticks(0, 100 * plot->highest_share);
    for (int i = 0; i < percents.count; i++) {
        double y = y_of_share(plot, percents.values[i] / 100);
        gf_text_printf(page,
                       "<path class=\"rule\" d=\"M%d %.1fH%d\"/>"
                       "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%g%%</text>",
                       LEFT, y, RIGHT, LEFT - 5, y + 4, percents.values[i]);
    }
    double low = gf_histogram_edge(histogram, 0);
    double high = gf_histogram_edge(histogram, histogram->bin_count);
    gf_ticks ticks =
        histogram->logarithmic ? gf_logarithmic_ticks(low, high) : gf_linear_ticks(low, high);
    for (int i = 0; i < ticks.count; i++) {
        double place = histogram->logarithmic ? log10(ticks.values[i]) : ticks.values[i];
        double x = x_of_bin(plot, (place - histogram->first) / histogram->width);
        gf_text_printf(page,
                       "<path class=\"axis\" d=\"M%.1f %dv4\"/><text x=\"%.1f\" y=\"%d\" "
                       "text-anchor=\"middle\">%s</text>",
                       x, BOTTOM, x, BOTTOM + 17, gf_tick_label(ticks.values[i], "").text);
    }
    gf_text_printf(page,
                   "<path class=\"axis\" d=\"M%d %dH%d\"/>"
                   "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%s</text>\n",
                   LEFT, BOTTOM, RIGHT, (LEFT + RIGHT) / 2, HEIGHT - 4, plot->axis);
}

/* To three significant digits, without the exponent that %.3g would give 1000. */
static gf_label edge_label(const gf_histogram *histogram, int bin, const char *unit)
{
    char digits[32];
    gf_format(digits, sizeof digits, "%.3g", gf_histogram_edge(histogram, bin));
    return gf_tick_label(gf_strtod(digits, NULL), unit);
}

static void append_bars(const chart *plot, gf_text *page)
{
    const gf_histogram *histogram = &plot->histogram;
    for (int bin = 0; bin < histogram->bin_count; bin++) {
        if (!histogram->counts[bin]) {
            continue;
        }
        double top = fmin(y_of_share(plot, count_share(histogram, bin)), BOTTOM - 1);
        gf_text_printf(page, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\">",
                       x_of_bin(plot, bin) + 0.4, top, x_of_bin(plot, 1) - LEFT - 0.8,
                       BOTTOM - top);
        gf_text_printf(page, "<title>%s to %s: %s, with %s of the %s</title></rect>\n",
                       edge_label(histogram, bin, "").text,
                       edge_label(histogram, bin + 1, plot->unit).text,
                       gf_count_label(histogram->counts[bin]).text,
                       gf_share_label(size_share(histogram, bin)).text, plot->size_name);
    }
    gf_text_printf(page, "<path class=\"steps\" d=\"M%d %d", LEFT, BOTTOM);
    for (int bin = 0; bin < histogram->bin_count; bin++) {
        gf_text_printf(page, "V%.1fH%.1f", y_of_share(plot, size_share(histogram, bin)),
                       x_of_bin(plot, bin + 1));
    }
    gf_text_printf(page, "V%d\"/>", BOTTOM);
}

static void append_chart(chart *plot, gf_text *page)
{
    const gf_histogram *histogram = &plot->histogram;
    gf_text_printf(page, "<figure id=\"%s\"><h2>%s</h2>\n", plot->id, plot->title);
    if (!histogram->bin_count) {
        gf_text_printf(page, "<p class=\"note\">No %s to show.</p></figure>\n", plot->items);
        return;
    }
    for (int bin = 0; bin < histogram->bin_count; bin++) {
        double share = fmax(count_share(histogram, bin), size_share(histogram, bin));
        plot->highest_share = fmax(plot->highest_share, 1.05 * share);
    }
    gf_text_printf(page, "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">\n", WIDTH,
                   HEIGHT, plot->title);
    append_axes(plot, page);
    append_bars(plot, page);
    gf_text_printf(page,
                   "</svg>\n<figcaption><span class=\"bars\">by number (%s: %s)</span> "
                   "<span class=\"steps\">by %s</span></figcaption></figure>\n",
                   plot->items, gf_count_label(histogram->total_count).text, plot->size_name);
}

void gf_append_charts(const gf_result *result, gf_text *page)
{
    bool is_volume = result->scan.grid.slices > 1;
    const char *grain_size = is_volume ? "volume" : "area";
    append_chart(&(chart){"size-chart", "Grain size", "equivalent diameter (µm)", " µm", "grains",
                          grain_size, gf_histogram_of(result, GF_QUANTITY_DIAMETER)},
                 page);
    append_chart(&(chart){"kappa-chart", "Concentration", "κ", "", "grains with a κ", grain_size,
                          gf_histogram_of(result, GF_QUANTITY_KAPPA)},
                 page);
    append_chart(&(chart){"misorientation-chart", "Misorientation",
                          "angle between neighbouring grains of one phase (°)", "°", "boundaries",
                          is_volume ? "area" : "length",
                          gf_histogram_of(result, GF_QUANTITY_MISORIENTATION)},
                 page);
}
