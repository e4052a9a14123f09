/* The search for the likeliest mixture, and its test against one population. */
#include "stats/membership.h"
#include "stats/moments.h"
#include "stats/p_value.h"
#include "stats/sampling.h"

enum {
    TRIAL_STEPS = 4,
    RANDOM_STARTS = 2,
    RANDOM_STARTS_FROM_POINTS = 32, /* smaller samples have few maxima, and come in thousands */
    DIFFUSE_RANDOM_STARTS = 8,
    EM_ROUNDS = 30
};

/* EM stops when a step gains less than this, plus this share of the gain over the single fit. */
#define EM_TOLERANCE 2e-3
#define EM_RELATIVE_TOLERANCE 2e-5

typedef struct search {
    const gf_fitter *fitter;
    const gf_single_fit *single;
    gf_axes axes;
    gf_random random;
} search;

/* The kappa of a cluster with the given variance along each axis of the sphere. */
static double kappa_of_variance(gf_model model, double variance)
{
    return gf_law_concentration(gf_law_of(model, 1), (model == GF_MODEL_VMF ? 1.5 : 3) * variance);
}

/* Equal clusters in a row along the longest axis, which together have the sample's variance along
 * and across it. This finds halves and bending. */
static gf_mixture start_in_a_row(const search *state, int count)
{
    const double *variances = state->axes.mean_squares;
    double across = (variances[1] + variances[2]) / 2;
    double spacing = sqrt(12 * (variances[0] - across) / (count * count - 1));
    gf_quat axis = gf_quat_between(state->fitter->origin, state->axes.directions[0]);
    axis.w = 0;
    gf_mixture mixture = {.count = count};
    for (int c = 0; c < count; c++) {
        double position = spacing * (c - (count - 1) / 2.0);
        mixture.components[c] = (gf_component){
            gf_quat_unit(gf_quat_add_scaled(GF_QUAT_IDENTITY, position, axis)),
            kappa_of_variance(state->fitter->model, fmax(across, variances[0] / 100)), 1.0 / count};
    }
    return mixture;
}

static gf_mixture with_cluster(gf_mixture mixture, gf_component added)
{
    for (int c = 0; c < mixture.count; c++) {
        mixture.components[c].weight *= 1 - added.weight;
    }
    mixture.components[mixture.count++] = added;
    return mixture;
}

static gf_quat point_at(const gf_fitter *fitter, int64_t index)
{
    return gf_quat_unit(gf_float_quats_at(fitter->points, index));
}

static bool is_diffuse(const gf_fitter *fitter, const gf_mixture *mixture)
{
    double kappa = mixture->components[gf_mixture_heaviest(mixture)].kappa;
    return gf_isolation(fitter->model, fitter->symmetry, kappa) < GF_VANISHING;
}

/* The likeliest mixture found with one cluster more than `fewer`. Every start is made from the
 * points alone, so the result follows a rotation of the sample. */
static gf_em add_cluster(search *state, const gf_mixture *fewer)
{
    const gf_fitter *fitter = state->fitter;
    double count = (double)fitter->count;
    gf_component heaviest = fewer->components[gf_mixture_heaviest(fewer)];
    /* A fit can be flatter than the aligned points are, and EM would never leave so flat a start.
     */
    const double *variances = state->axes.mean_squares;
    double kappa = fmax(heaviest.kappa, kappa_of_variance(fitter->model, variances[0]));
    gf_component halo = {heaviest.mean, heaviest.kappa / 3, 1 / sqrt(count)};
    gf_component stray = {point_at(fitter, gf_worst_explained(fitter, fewer)), kappa, 1.5 / count};
    const gf_mixture starts[] = {start_in_a_row(state, fewer->count + 1),
                                 with_cluster(*fewer, halo),   /* finds scattered outliers */
                                 with_cluster(*fewer, stray)}; /* finds a small sub-grain */
    gf_em best = {.expectation.log_likelihood = -INFINITY};
    for (size_t i = 0; i < GF_COUNT_OF(starts); i++) {
        gf_em_try(fitter, &starts[i], TRIAL_STEPS, &best);
    }
    int random_starts = fitter->count < RANDOM_STARTS_FROM_POINTS ? 0 : RANDOM_STARTS;
    for (int i = 0; i < (is_diffuse(fitter, &best.next) ? DIFFUSE_RANDOM_STARTS : random_starts);
         i++) {
        gf_component drawn = {point_at(fitter, gf_random_below(&state->random, fitter->count)),
                              2 * kappa, 0.5 / (fewer->count + 1)};
        drawn.kappa = fmin(drawn.kappa, GF_KAPPA_CAP);
        gf_mixture start = with_cluster(*fewer, drawn);
        gf_em_try(fitter, &start, TRIAL_STEPS, &best);
    }
    double gain = fmax(best.expectation.log_likelihood - state->single->log_likelihood, 0);
    gf_em_converge(fitter, EM_TOLERANCE + EM_RELATIVE_TOLERANCE * gain, EM_ROUNDS, &best);
    return best;
}

/* Grows the mixture one cluster at a time, and returns its log-likelihood. Where no better one is
 * found, the heaviest cluster is cut into equal halves, so more clusters never fit worse. */
static double fit_mixture(search *state, int component_count, gf_mixture *mixture)
{
    double log_likelihood = state->single->log_likelihood;
    *mixture = (gf_mixture){1, {{GF_QUAT_IDENTITY, state->single->kappa, 1}}};
    while (mixture->count < component_count) {
        gf_em em = {.expectation.log_likelihood = -INFINITY};
        if (state->single->kappa < GF_KAPPA_CAP) {
            em = add_cluster(state, mixture);
        }
        if (em.expectation.log_likelihood > log_likelihood) {
            *mixture = em.mixture;
            log_likelihood = em.expectation.log_likelihood;
        } else {
            gf_component *heaviest = &mixture->components[gf_mixture_heaviest(mixture)];
            heaviest->weight /= 2;
            mixture->components[mixture->count++] = *heaviest;
        }
    }
    return log_likelihood;
}

static void report_heaviest_first(const gf_fitter *fitter, gf_mixture mixture, gf_glrt *glrt)
{
    for (int c = 0; c < mixture.count; c++) {
        gf_component *heaviest = &mixture.components[gf_mixture_heaviest(&mixture)];
        glrt->components[c] = *heaviest;
        glrt->components[c].mean = gf_fitter_orientation(fitter, heaviest->mean);
        heaviest->weight = -1;
    }
}

gf_status gf_fit_glrt(gf_fitter *fitter, const gf_symmetry *symmetry, const gf_sample *sample,
                      const gf_single_fit *single, int component_count, uint64_t seed,
                      gf_glrt *glrt, gf_error *error)
{
    if (component_count < 2 || component_count > GF_MAX_COMPONENTS) {
        return GF_FAIL(error, GF_ERROR_ARGUMENT, "a mixture has 2 to %d components, not %d",
                       GF_MAX_COMPONENTS, component_count);
    }
    *glrt = (gf_glrt){false, NAN, NAN, NAN, component_count};
    for (int c = 0; c < GF_MAX_COMPONENTS; c++) {
        glrt->components[c] = (gf_component){GF_QUAT_NAN, NAN, NAN};
    }
    if (sample->count < GF_POINTS_PER_COMPONENT * component_count) {
        return GF_OK;
    }
    gf_status status = GF_OK;
    GF_TRY(gf_fitter_begin(fitter, symmetry, sample->count, error));
    GF_TRY(gf_fitter_load(fitter, sample, single->mean, error));
    gf_moments moments = gf_moments_about(fitter, sample, single->mean);
    search state = {fitter, single, gf_moments_scatter_axes(&moments, sample->count),
                    gf_random_of(seed, 0)};
    gf_mixture mixture;
    glrt->tested = true;
    glrt->statistic = 2 * (fit_mixture(&state, component_count, &mixture) - single->log_likelihood);
    glrt->p_wilks = gf_p_wilks(glrt->statistic, component_count);
    glrt->p_value = glrt->p_wilks;
    report_heaviest_first(fitter, mixture, glrt);
done:
    return status;
}
