#include "write/pictures/ticks.h"

#include <math.h>

#include "core/number.h"

/* Lets a value that is round but for its last bits count as round. */
static const double slack = 1 + 1e-9;

double gf_round_down(double value)
{
    double power = pow(10, floor(log10(value * slack)));
    double digits = value * slack / power;
    return power * (digits >= 5 ? 5 : digits >= 2 ? 2 : 1);
}

double gf_round_up(double value)
{
    double power = pow(10, floor(log10(value / slack)));
    double digits = value / slack / power;
    return power * (digits > 5 ? 10 : digits > 2 ? 5 : 2);
}

static void add_tick(gf_ticks *ticks, double value, double low, double high)
{
    if (value * slack >= low && value <= high * slack && ticks->count < GF_MAX_TICKS) {
        ticks->values[ticks->count++] = value;
    }
}

gf_ticks gf_linear_ticks(double low, double high)
{
    gf_ticks ticks = {0};
    double step = gf_round_up((high - low) / 7);
    for (int i = 0; i < GF_MAX_TICKS; i++) {
        add_tick(&ticks, (floor(low / step) + i) * step, low, high);
    }
    return ticks;
}

gf_ticks gf_logarithmic_ticks(double low, double high)
{
    gf_ticks ticks = {0};
    double decades = log10(high / low);
    const char *digits = decades < 1.15 ? "12357" : decades < 2.5 ? "125" : "1";
    int stride = (int)fmax(ceil(decades / 6), 1);
    for (int power = (int)floor(log10(low)); power <= (int)ceil(log10(high)); power += stride) {
        for (const char *digit = digits; *digit; digit++) {
            add_tick(&ticks, (*digit - '0') * pow(10, power), low, high);
        }
    }
    return ticks.count >= 2 ? ticks : gf_linear_ticks(low, high);
}

gf_label gf_tick_label(double value, const char *unit)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    gf_label label;
    if (value < 9999.5) {
        gf_format(label.text, sizeof label.text, "%g%s", value, unit);
        return label;
    }
    int power = (int)floor(log10(value * slack));
    double digits = value / pow(10, power);
    char factor[24] = "";
    if (digits > 1 + 1e-6) {
        gf_format(factor, sizeof factor, "%g×", digits);
    }
    gf_format(label.text, sizeof label.text, "%s10%s%s%s", factor,
              power > 9 ? raised[power / 10 % 10] : "", raised[power % 10], unit);
    return label;
}
