#include "write/pictures/figures/pole_density.h"

#include "core/memory.h"

/* Poles are gathered in bins of about 4 degrees, so the cost of smoothing is fixed. */
enum { BINS = 40, BIN_COUNT = BINS * BINS };

typedef struct pole_bin {
    gf_vector sum; /* of weighted poles, which places the bin better than its centre does */
    double weight;
} pole_bin;

typedef struct named_direction {
    const char *label;
    gf_vector direction; /* in the standard frame */
} named_direction;

static named_direction family_seed(const gf_crystal *crystal, int index)
{
    const named_direction cubic[] = {
        {"{100}", {1, 0, 0}}, {"{110}", {1, 1, 0}}, {"{111}", {1, 1, 1}}};
    const named_direction hexagonal[] = {
        {"{0001}", {0, 0, 1}}, {"{10-10}", {sqrt(3), 1, 0}}, {"{11-20}", {1, sqrt(3), 0}}};
    const named_direction tetragonal[] = {
        {"{001}", {0, 0, 1}}, {"{100}", {1, 0, 0}}, {"{110}", {1, 1, 0}}};
    bool oblique = crystal->laue <= GF_LAUE_2M;
    double gamma =
        oblique && crystal->angles_deg[2] > 0 ? crystal->angles_deg[2] * GF_DEGREE : M_PI_2;
    const named_direction axes[] = {{"[100]", {1, 0, 0}},
                                    {"[010]", {cos(gamma), sin(gamma), 0}},
                                    {oblique ? "(001)" : "[001]", {0, 0, 1}}};
    return gf_laue_is_cubic(crystal->laue)             ? cubic[index]
           : gf_laue_has_hexagonal_axes(crystal->laue) ? hexagonal[index]
           : crystal->laue > GF_LAUE_MMM               ? tetragonal[index]
                                                       : axes[index];
}

gf_pole_family gf_pole_family_of(const gf_crystal *crystal, int index)
{
    gf_symmetry symmetry = gf_symmetry_of(crystal);
    named_direction seed = family_seed(crystal, index);
    gf_vector first = gf_quat_rotate(symmetry.to_standard, gf_vector_unit(seed.direction));
    gf_pole_family family = {seed.label};
    for (int i = 0; i < symmetry.count; i++) {
        gf_vector pole = gf_quat_rotate(symmetry.operators[i], first);
        bool is_new = true;
        for (int j = 0; j < family.count; j++) {
            is_new &= fabs(gf_vector_dot(pole, family.poles[j])) < 1 - 1e-9;
        }
        if (is_new) {
            family.poles[family.count++] = pole;
        }
    }
    return family;
}

gf_disc_place gf_project_pole(gf_vector pole)
{
    double scale = copysign(1 / sqrt(1 + fabs(pole.z)), pole.z);
    return (gf_disc_place){scale * pole.x, scale * pole.y};
}

static gf_vector pole_of_node(int col, int row)
{
    double x = 2.0 * col / (GF_POLE_NODES - 1) - 1;
    double y = 2.0 * row / (GF_POLE_NODES - 1) - 1;
    double z = fmax(1 - x * x - y * y, 0);
    return gf_vector_unit((gf_vector){x * sqrt(1 + z), y * sqrt(1 + z), z});
}

static int bin_of(double coordinate)
{
    return (int)((coordinate + 1) * (BINS / 2.0 - 1e-3));
}

static void gather(const gf_grain *grain, const gf_pole_family *family, gf_quat turn,
                   pole_bin *bins)
{
    gf_quat orientation = gf_quat_multiply(turn, grain->mean_quaternion);
    for (int i = 0; i < family->count; i++) {
        gf_vector pole = gf_quat_rotate(orientation, family->poles[i]);
        gf_disc_place place = gf_project_pole(pole);
        if (fabs(place.x) < 1 + 1e-6 && fabs(place.y) < 1 + 1e-6) { /* false for a NaN mean */
            pole_bin *bin = &bins[bin_of(place.y) * BINS + bin_of(place.x)];
            double weight = copysign((double)grain->n_points, pole.z);
            bin->sum = (gf_vector){bin->sum.x + weight * pole.x, bin->sum.y + weight * pole.y,
                                   bin->sum.z + weight * pole.z};
            bin->weight += fabs(weight);
        }
    }
}

/* The bins that hold a pole, laid out for the vector unit. */
typedef struct pole_list {
    float x[BIN_COUNT], y[BIN_COUNT], z[BIN_COUNT], share[BIN_COUNT];
    int count;
} pole_list;

/* The kernel is cos^80, whose mean over the sphere is 1 / 81. Subnormal numbers are slow, so cos^2
 * is kept from falling below a half, where the kernel is 1e-12; and by arithmetic, which
 * vectorises. */
static float density_at(const pole_list *poles, gf_vector node)
{
    float x = (float)node.x, y = (float)node.y, z = (float)node.z;
    float sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < poles->count; i++) {
        float cosine = x * poles->x[i] + y * poles->y[i] + z * poles->z[i];
        float excess = cosine * cosine - 0.5F;
        float power2 = 0.5F + 0.5F * (excess + fabsf(excess));
        float power8 = (power2 * power2) * (power2 * power2);
        float power16 = power8 * power8;
        sum += poles->share[i] * power16 * (power16 * power16) * (power16 * power16);
    }
    return 81 * sum;
}

static void smooth(const pole_bin *bins, gf_pole_density *density)
{
    double total = 0;
    for (int i = 0; i < BIN_COUNT; i++) {
        total += bins[i].weight;
    }
    pole_list poles = {.count = 0};
    for (int i = 0; i < BIN_COUNT; i++) {
        if (bins[i].weight > 0) {
            gf_vector pole = gf_vector_unit(bins[i].sum);
            poles.x[poles.count] = (float)pole.x;
            poles.y[poles.count] = (float)pole.y;
            poles.z[poles.count] = (float)pole.z;
            poles.share[poles.count++] = (float)(bins[i].weight / total);
        }
    }
    density->highest = 0;
    for (int row = 0; row < GF_POLE_NODES; row++) {
        for (int col = 0; col < GF_POLE_NODES; col++) {
            density->nodes[row][col] = density_at(&poles, pole_of_node(col, row));
            density->highest = fmax(density->highest, density->nodes[row][col]);
        }
    }
}

gf_status gf_pole_density_of(const gf_result *result, int phase, const gf_pole_family *family,
                             gf_quat turn, gf_pole_density *density, gf_error *error)
{
    gf_status status = GF_OK;
    pole_bin *bins = NULL;
    GF_TRY(GF_NEW_ZEROED(bins, BIN_COUNT, error));
    for (int64_t i = 0; i < result->grain_count; i++) {
        if (result->grains[i].phase == phase) {
            gather(&result->grains[i], family, turn, bins);
        }
    }
    smooth(bins, density);
done:
    free(bins);
    return status;
}
