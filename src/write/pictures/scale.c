#include "write/pictures/scale.h"

#include "stats/fit.h"
#include "write/pictures/ticks.h"

enum { RAMP_STOPS = 17 };

typedef struct colour_ramp {
    gf_rgb stops[RAMP_STOPS];
} colour_ramp;

/* Samples of the viridis and magma colour maps of van der Walt and Smith (CC0). Magma runs from its
 * pale end and stops short of black, which marks unindexed points. */
static const colour_ramp viridis = {{0x440154, 0x48186A, 0x472D7B, 0x424086, 0x3B528B, 0x33638D,
                                     0x2C728E, 0x26828E, 0x21918C, 0x1FA088, 0x28AE80, 0x3FBC73,
                                     0x5EC962, 0x84D44B, 0xADDC30, 0xD8E219, 0xFDE725}};
static const colour_ramp light_magma = {{0xFCFDBF, 0xFDE7A9, 0xFECF92, 0xFEB77E, 0xFE9F6D, 0xFC8961,
                                         0xF7705C, 0xED5A5F, 0xDE4968, 0xCA3E72, 0xB73779, 0xA1307E,
                                         0x8C2981, 0x782281, 0x641A80, 0x51127C, 0x3B0F70}};

/* Weights of positive values by their logarithm, from 1e-6 to 1e10. */
enum { BINS_PER_DECADE = 50, FIRST_DECADE = -6, BIN_COUNT = 16 * BINS_PER_DECADE };

typedef struct distribution {
    double weights[BIN_COUNT];
    double total;
} distribution;

static void add_value(distribution *values, double value, double weight)
{
    double bin = (log10(value) - FIRST_DECADE) * BINS_PER_DECADE;
    if (bin >= 0 && bin < BIN_COUNT) {
        values->weights[(int)bin] += weight;
        values->total += weight;
    }
}

static double quantile(const distribution *values, double share)
{
    int bin = 0;
    double sum = values->weights[0];
    while (sum < share * values->total && bin < BIN_COUNT - 1) {
        sum += values->weights[++bin];
    }
    return pow(10, FIRST_DECADE + (bin + 0.5) / BINS_PER_DECADE);
}

static gf_scale make_scale(const colour_ramp *ramp, double low, double high, bool logarithmic)
{
    gf_scale scale = {low, high, logarithmic};
    for (int level = 0; level < GF_SCALE_LEVELS; level++) {
        double place = (double)level * (RAMP_STOPS - 1) / (GF_SCALE_LEVELS - 1);
        int stop = (int)fmin(place, RAMP_STOPS - 2);
        int mixed[3];
        for (int channel = 0; channel < 3; channel++) {
            int from = gf_rgb_channel(ramp->stops[stop], channel);
            int to = gf_rgb_channel(ramp->stops[stop + 1], channel);
            mixed[channel] = (int)lround(from + (place - stop) * (to - from));
        }
        scale.colours[level] = gf_rgb_of(mixed[0], mixed[1], mixed[2]);
    }
    return scale;
}

gf_scale gf_kappa_scale(const gf_result *result)
{
    const double *range = result->settings.kappa_range;
    if (range[0] < range[1]) {
        return make_scale(&viridis, range[0], range[1], true);
    }
    distribution kappas = {0};
    for (int64_t i = 0; i < result->grain_count; i++) {
        const gf_grain *grain = &result->grains[i];
        if (grain->kappa < GF_KAPPA_CAP) {
            add_value(&kappas, grain->kappa, (double)grain->n_points);
        }
    }
    if (kappas.total == 0) {
        return make_scale(&viridis, 1e2, 1e6, true);
    }
    return make_scale(&viridis, gf_round_down(quantile(&kappas, 0.02)),
                      gf_round_up(quantile(&kappas, 0.98)), true);
}

gf_scale gf_grod_scale(const gf_result *result)
{
    if (result->settings.grod_max_deg > 0) {
        return gf_scale_up_to(result->settings.grod_max_deg);
    }
    /* Steps of the golden ratio sample the map evenly, whatever its width. */
    enum { SAMPLES = 20000 };
    const double golden_ratio = 1.618033988749895;
    int64_t size = gf_grid_size(&result->scan.grid);
    distribution angles = {0};
    for (int64_t i = 0; i < size && i < SAMPLES; i++) {
        double turns = (double)i * golden_ratio;
        int64_t site = size <= SAMPLES ? i : (int64_t)((turns - floor(turns)) * (double)size);
        if (!result->outlier[site]) {
            add_value(&angles, result->grod_deg[site], 1);
        }
    }
    return gf_scale_up_to(angles.total > 0 ? gf_round_up(fmax(quantile(&angles, 0.98), 0.1)) : 1);
}

gf_scale gf_scale_up_to(double high)
{
    return make_scale(&light_magma, 0, high, false);
}

double gf_scale_share(const gf_scale *scale, double value)
{
    if (!scale->logarithmic) {
        return (value - scale->low) / (scale->high - scale->low);
    }
    return value > 0 ? log(value / scale->low) / log(scale->high / scale->low) : -INFINITY;
}

gf_rgb gf_scale_colour(const gf_scale *scale, double value)
{
    return scale->colours[gf_scale_level_of_share(gf_scale_share(scale, value))];
}
