#include "read/assemble/lattice.h"

#include <float.h>

#include "core/memory.h"
#include "scan/capacity.h"

enum {
    SAMPLED_POINTS = 1 << 12, /* from the list's start, and as many again from all of it */
    /* Scattered points lie on the grid of their last decimal, but fill next to none of it. */
    MOST_SITES_PER_POINT = 50,
    MOST_SITES_PER_POINT_AT_CLAIMED_STEP = 2000,
    POINTS_PER_REPEAT = 100,
    PARALLEL_POINTS = 1 << 16
};

/* How far from its site rounding or stage error may put a point, in steps. */
static const double tolerance = 0.3;

/* The lattice lines across one axis: line i lies at first + i * step. */
typedef struct axis {
    const float *values; /* NULL for an axis without coordinates */
    double least, most;
    double first, step, lines_per_unit;
    int64_t line_count;
} axis;

/* Sorted, distinct values of one coordinate, and the sorted gaps between them. */
typedef struct sample {
    double values[2 * SAMPLED_POINTS + 2], gaps[2 * SAMPLED_POINTS + 2];
    int count;
} sample;

static int compare_doubles(const void *a, const void *b)
{
    double first = *(const double *)a;
    double second = *(const double *)b;
    return (first > second) - (first < second);
}

static void measure_range(axis *along, int64_t count)
{
    const float *values = along->values;
    float least = INFINITY;
    float most = -INFINITY;
#pragma omp parallel for simd reduction(min                                                        \
                                        : least) reduction(max                                     \
                                                           : most) if (count > PARALLEL_POINTS)
    for (int64_t i = 0; i < count; i++) {
        least = values[i] < least ? values[i] : least;
        most = values[i] > most ? values[i] : most;
    }
    along->least = least;
    along->most = most;
}

static void take_sample(const axis *along, int64_t count, sample *taken)
{
    double *values = taken->values;
    int filled = 0;
    values[filled++] = along->least;
    values[filled++] = along->most;
    for (int64_t i = 0; i < 2 * SAMPLED_POINTS && i < count; i++) {
        /* Multiples of the golden ratio fall in step with no row length. */
        double share = fmod((double)i * 0.6180339887498949, 1);
        bool in_turn = i < SAMPLED_POINTS || count <= 2 * SAMPLED_POINTS;
        double value = along->values[in_turn ? i : (int64_t)(share * (double)count)];
        if (isfinite(value) && value != values[filled - 1]) {
            values[filled++] = value;
        }
    }
    qsort(values, (size_t)filled, sizeof *values, compare_doubles);
    double noise = 4 * FLT_EPSILON * fmax(fabs(along->least), fabs(along->most));
    taken->count = 1;
    for (int i = 1; i < filled; i++) {
        double gap = values[i] - values[taken->count - 1];
        if (gap > noise) {
            taken->gaps[taken->count - 1] = gap;
            values[taken->count++] = values[i];
        }
    }
    qsort(taken->gaps, (size_t)taken->count - 1, sizeof *taken->gaps, compare_doubles);
}

/* The mean of the gaps that are about the smallest: right where every line has one value. */
static double smallest_gap(const sample *taken)
{
    double sum = 0;
    int count = 0;
    while (count < taken->count - 1 && taken->gaps[count] < 1.6 * taken->gaps[0]) {
        sum += taken->gaps[count++];
    }
    return sum / count;
}

/* The gap in which half of the range lies: right where values scatter about each line. */
static double typical_gap(const sample *taken)
{
    double half = (taken->values[taken->count - 1] - taken->values[0]) / 2;
    int i = 0;
    for (double sum = taken->gaps[0]; sum < half && i + 2 < taken->count;) {
        sum += taken->gaps[++i];
    }
    return taken->gaps[i];
}

/* Numbers the sampled values by line, refining the step on the way so that its error does not add
 * up across a wide gap, and fits a straight line through them by least squares. */
static void fit_lines(const sample *taken, double step, axis *along)
{
    double line = 0;
    double sum_line = 0, sum_value = 0, sum_squares = 0, sum_products = 0;
    for (int i = 1; i < taken->count; i++) {
        double value = taken->values[i] - taken->values[0];
        line += round((taken->values[i] - taken->values[i - 1]) / step);
        step = line >= 4 ? value / line : step;
        sum_line += line;
        sum_value += value;
        sum_squares += line * line;
        sum_products += line * value;
    }
    double count = taken->count;
    along->step =
        (count * sum_products - sum_line * sum_value) / (count * sum_squares - sum_line * sum_line);
    along->first = taken->values[0] + (sum_value - along->step * sum_line) / count;
    along->lines_per_unit = 1 / along->step;
    along->line_count = along->step > 0 && line < GF_MAX_POINTS ? (int64_t)line + 1 : 0;
}

/* The line of point i; negative if it is on none. */
static inline int64_t line_of(const axis *along, int64_t i)
{
    if (!along->values) {
        return 0;
    }
    double exact = (along->values[i] - along->first) * along->lines_per_unit;
    if (!(exact > -tolerance && exact < (double)along->line_count - 1 + tolerance)) {
        return -1;
    }
    int64_t line = (int64_t)(exact + 0.5);
    return fabs(exact - (double)line) < tolerance ? line : -1;
}

static bool is_located(const axis axes[3], int64_t i)
{
    bool located = true;
    for (int a = 0; a < 3; a++) {
        located &= !axes[a].values || isfinite(axes[a].values[i]);
    }
    return located;
}

/* A hexagonal grid is every second site of a square one with half its step along x. Returns the
 * parity that x line + y line has for all points, or -1. */
static int checkerboard_parity(const axis axes[3], int64_t count)
{
    int parity = -1;
    if (axes[0].line_count < 2 || axes[1].line_count < 2) {
        return -1;
    }
    for (int64_t i = 0; i < count; i++) {
        int64_t x = line_of(&axes[0], i);
        int64_t y = line_of(&axes[1], i);
        if (x >= 0 && y >= 0) {
            if (parity >= 0 && parity != ((x + y) & 1)) {
                return -1;
            }
            parity = (int)((x + y) & 1);
        }
    }
    return parity;
}

static gf_grid grid_of(const axis axes[3], const gf_points *points)
{
    gf_grid grid = gf_grid_square(axes[0].line_count, axes[1].line_count, axes[2].line_count);
    for (int a = 0; a < 3; a++) {
        grid.step[a] = axes[a].step;
        grid.origin[a] = axes[a].first + points->position_offset[a];
    }
    int parity = checkerboard_parity(axes, points->count);
    if (parity >= 0) {
        grid.type = GF_GRID_HEXAGONAL;
        grid.shifted_parity = 1 - parity;
        grid.short_rows[grid.shifted_parity] = grid.cols & 1;
        grid.cols = (grid.cols + 1) / 2;
        grid.step[0] *= 2;
    }
    return grid;
}

static bool is_dense_enough(const gf_grid *grid, const gf_points *points)
{
    bool at_claimed_step = fabs(grid->step[0] - points->claim.step[0]) < 0.01 * grid->step[0];
    double sites = (double)grid->cols * (double)grid->rows * (double)grid->slices;
    return sites >= 1 &&
           sites <= (double)points->count * (at_claimed_step ? MOST_SITES_PER_POINT_AT_CLAIMED_STEP
                                                             : MOST_SITES_PER_POINT);
}

/* Stores the sites unless `sites` is NULL. Returns how many points are not at their own index, or
 * -1 if any lies between the lines. */
static int64_t find_sites(const axis axes[3], const gf_grid *grid, int64_t count, int32_t *sites)
{
    int shift = grid->type == GF_GRID_HEXAGONAL;
    int64_t displaced = 0;
    int64_t astray = 0;
#pragma omp parallel for reduction(+ : displaced, astray) if (count > PARALLEL_POINTS)
    for (int64_t i = 0; i < count; i++) {
        int64_t x = line_of(&axes[0], i);
        int64_t y = line_of(&axes[1], i);
        int64_t z = line_of(&axes[2], i);
        int64_t site = (x | y | z) < 0 ? -1 : gf_grid_index(grid, (gf_site){x >> shift, y, z});
        astray += site < 0 && is_located(axes, i);
        displaced += site != i;
        if (sites) {
            sites[i] = (int32_t)site;
        }
    }
    return astray ? -1 : displaced;
}

/* Of points on one site, keeps the first. */
static gf_status drop_repeats(int64_t count, gf_placement *placement, gf_error *error)
{
    uint8_t *taken = gf_allocate_zeroed(gf_grid_size(&placement->grid), 1);
    if (!taken) {
        return GF_OUT_OF_MEMORY(error);
    }
    int32_t previous = -1;
    for (int64_t i = 0; i < count; i++) {
        int32_t site = placement->sites[i];
        if (site >= 0 && taken[site]) {
            placement->sites[i] = -1;
            placement->repeated++;
        } else if (site >= 0) {
            taken[site] = true;
            placement->placed++;
            placement->reordered |= site < previous;
            previous = site;
        }
    }
    free(taken);
    return GF_OK;
}

static gf_status place_on_lines(const axis axes[3], const gf_points *points,
                                gf_placement *placement, gf_error *error)
{
    gf_status status = GF_OK;
    int64_t count = points->count;
    gf_placement tried = {.grid = grid_of(axes, points)};
    const gf_grid *grid = &tried.grid;
    if (!is_dense_enough(grid, points)) {
        return GF_OK;
    }
    GF_TRY(gf_check_capacity("the range of the coordinates", grid->cols, grid->rows, grid->slices,
                             NULL, error));
    /* A full square grid is most likely in raster order, and then needs no list of sites. */
    if (gf_grid_size(grid) == count && find_sites(axes, grid, count, NULL) == 0) {
        *placement = (gf_placement){.grid = *grid, .placed = count};
        return GF_OK;
    }
    GF_TRY(GF_NEW(tried.sites, count, error));
    if (find_sites(axes, grid, count, tried.sites) >= 0) {
        GF_TRY(drop_repeats(count, &tried, error));
        if (tried.placed > 0 && tried.repeated <= 1 + count / POINTS_PER_REPEAT) {
            *placement = tried;
            tried.sites = NULL;
        }
    }
done:
    free(tried.sites);
    return status;
}

gf_status gf_fit_lattice(const gf_points *points, gf_placement *placement, gf_error *error)
{
    static double (*const step_guesses[])(const sample *) = {smallest_gap, typical_gap};
    gf_status status = GF_OK;
    sample *samples = NULL;
    axis axes[3] = {0};
    GF_TRY(GF_NEW_ZEROED(samples, 3, error));
    for (int a = 0; a < 3; a++) {
        axes[a] = (axis){.values = points->position[a], .line_count = 1};
        if (axes[a].values) {
            measure_range(&axes[a], points->count);
            if (!isfinite(axes[a].least) || !isfinite(axes[a].most)) {
                goto done;
            }
            take_sample(&axes[a], points->count, &samples[a]);
            axes[a].first = axes[a].least;
        }
    }
    for (size_t i = 0; i < GF_COUNT_OF(step_guesses) && placement->placed == 0; i++) {
        for (int a = 0; a < 3; a++) {
            if (samples[a].count > 1) {
                fit_lines(&samples[a], step_guesses[i](&samples[a]), &axes[a]);
            }
        }
        GF_TRY(place_on_lines(axes, points, placement, error));
    }
done:
    free(samples);
    return status;
}
