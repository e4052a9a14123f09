#include "write/pictures/figures/colour_bar.h"

#include "core/number.h"
#include "stats/fit.h"
#include "write/pictures/figures/pen.h"

enum { MAX_TICKS = 9 };

typedef struct ticks {
    double values[MAX_TICKS];
    int count;
} ticks;

static void add_tick(ticks *marks, double value, double low, double high)
{
    const double slack = 1 + 1e-9;
    if (value * slack >= low && value <= high * slack && marks->count < MAX_TICKS) {
        marks->values[marks->count++] = value;
    }
}

static ticks linear_ticks(double low, double high)
{
    ticks marks = {0};
    double step = gf_round_up((high - low) / 6);
    for (int i = 0; i < MAX_TICKS; i++) {
        add_tick(&marks, (floor(low / step) + i) * step, low, high);
    }
    return marks;
}

/* At 1, 2 and 5 in each decade if there is room, else at some of the powers of ten. */
static ticks logarithmic_ticks(double low, double high)
{
    ticks marks = {0};
    double decades = log10(high / low);
    int stride = (int)fmax(ceil(decades / 6), 1);
    for (int power = (int)floor(log10(low)); power <= (int)ceil(log10(high)); power += stride) {
        add_tick(&marks, pow(10, power), low, high);
        if (decades < 2.5) {
            add_tick(&marks, 2 * pow(10, power), low, high);
            add_tick(&marks, 5 * pow(10, power), low, high);
        }
    }
    return marks.count >= 2 ? marks : linear_ticks(low, high);
}

/* 0.5, 2000, 10⁴, 2×10⁴ */
static void format_value(char *label, size_t size, double value, const char *unit)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    if (value < 9999.5) {
        gf_format(label, size, "%g%s", value, unit);
        return;
    }
    int power = (int)floor(log10(value) + 1e-9);
    double digits = value / pow(10, power);
    char factor[24] = "";
    if (digits > 1 + 1e-6) {
        gf_format(factor, sizeof factor, "%g×", digits);
    }
    gf_format(label, size, "%s10%s%s%s", factor, power > 9 ? raised[power / 10 % 10] : "",
              raised[power % 10], unit);
}

static bool is_upright(gf_box bar)
{
    return bar.height > bar.width;
}

/* `leading` is the left or upper side. */
static void draw_tick(cairo_t *cr, gf_box bar, double share, bool leading, double value,
                      const char *unit)
{
    char label[48];
    format_value(label, sizeof label, value, unit);
    double length = leading ? -2.5 : 2.5;
    if (is_upright(bar)) {
        double x = leading ? bar.x : bar.x + bar.width;
        double y = bar.y + (1 - share) * bar.height;
        gf_pen_text(cr, x + 2 * length, y + 0.36 * GF_LABEL_SIZE, GF_LABEL_SIZE,
                    leading ? GF_ALIGN_RIGHT : GF_ALIGN_LEFT, label);
        cairo_move_to(cr, x, y);
        cairo_rel_line_to(cr, length, 0);
    } else {
        double x = bar.x + share * bar.width;
        double y = leading ? bar.y : bar.y + bar.height;
        gf_pen_text(cr, x, y + (leading ? -5 : GF_LINE_HEIGHT), GF_LABEL_SIZE, GF_ALIGN_CENTRE,
                    label);
        cairo_move_to(cr, x, y);
        cairo_rel_line_to(cr, 0, length);
    }
    gf_pen_stroke(cr);
}

static gf_rgb colour_along(const void *context, double across, double down)
{
    (void)down;
    const gf_scale *scale = context;
    return scale->colours[gf_scale_level_of_share(across)];
}

static gf_rgb colour_upwards(const void *context, double across, double down)
{
    return colour_along(context, 1 - down, across);
}

static void draw_scale(cairo_t *cr, gf_box bar, const gf_scale *scale, bool leading,
                       const char *unit)
{
    enum { THICKNESS = 16 };
    cairo_rectangle(cr, bar.x, bar.y, bar.width, bar.height);
    if (is_upright(bar)) {
        gf_pen_shade(cr, bar, THICKNESS, GF_SCALE_LEVELS, colour_upwards, scale);
    } else {
        gf_pen_shade(cr, bar, GF_SCALE_LEVELS, THICKNESS, colour_along, scale);
    }
    gf_pen_stroke(cr);
    ticks marks = scale->logarithmic ? logarithmic_ticks(scale->low, scale->high)
                                     : linear_ticks(scale->low, scale->high);
    for (int i = 0; i < marks.count; i++) {
        draw_tick(cr, bar, gf_scale_share(scale, marks.values[i]), leading, marks.values[i], unit);
    }
}

void gf_draw_colour_bar(cairo_t *cr, gf_box bar, const gf_scale *scale, const char *unit)
{
    draw_scale(cr, bar, scale, false, unit);
}

static double spread_deg_at(const gf_scale *scale, gf_model model, double share)
{
    return gf_spread_of_kappa(model, scale->low * pow(scale->high / scale->low, share)) / GF_DEGREE;
}

/* By bisection: the spread falls as kappa rises. */
static double share_of_spread(const gf_scale *scale, gf_model model, double spread_deg)
{
    double share = 0.5;
    for (int halving = 2; halving < 16; halving++) {
        share += ldexp(spread_deg_at(scale, model, share) > spread_deg ? 1 : -1, -halving);
    }
    return share;
}

void gf_draw_kappa_bar(cairo_t *cr, gf_box bar, const gf_scale *scale, gf_model model)
{
    draw_scale(cr, bar, scale, true, "");
    double least = spread_deg_at(scale, model, 1);
    double most = spread_deg_at(scale, model, 0);
    if (!(least < most)) {
        return;
    }
    ticks marks = most > 5 * least ? logarithmic_ticks(least, most) : linear_ticks(least, most);
    double previous = INFINITY;
    for (int i = 0; i < marks.count; i++) {
        double share = share_of_spread(scale, model, marks.values[i]);
        if (previous - share > 0.09) {
            draw_tick(cr, bar, share, false, marks.values[i], "°");
            previous = share;
        }
    }
}
