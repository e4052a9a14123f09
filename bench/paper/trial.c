#include "trial.h"

#include "core/memory.h"

int trial_value_count(const trial *kind)
{
    int count = 1;
    for (const char *c = kind->columns; *c; c++) {
        count += *c == ',';
    }
    return count;
}

static gf_status open_state(trial_conditions conditions, trial_state *state, gf_error *error)
{
    gf_status status = GF_OK;
    gf_crystal crystal = gf_crystal_of_class(conditions.laue);
    *state = (trial_state){.conditions = conditions, .symmetry = gf_symmetry_of(&crystal)};
    const gf_kernels *kernels = NULL;
    GF_TRY(gf_kernels_select(GF_ISA_AUTO, &kernels, error));
    GF_TRY(gf_fitter_new(GF_MODEL_VMF, kernels, &state->fitters[GF_MODEL_VMF], error));
    GF_TRY(gf_fitter_new(GF_MODEL_WATSON, kernels, &state->fitters[GF_MODEL_WATSON], error));
    GF_TRY(gf_sample_resize(&state->sample, conditions.point_count, error));
    GF_TRY(gf_sample_resize(&state->scratch, conditions.point_count, error));
done:
    return status;
}

static void close_state(trial_state *state)
{
    gf_fitter_free(state->fitters[GF_MODEL_VMF]);
    gf_fitter_free(state->fitters[GF_MODEL_WATSON]);
    gf_sample_free(&state->sample);
    gf_sample_free(&state->scratch);
}

gf_status repeat_trial(const trial *kind, trial_conditions conditions, uint64_t seed,
                       int64_t repeat_count, double **values, gf_error *error)
{
    int value_count = trial_value_count(kind);
    *values = gf_allocate(repeat_count, value_count * sizeof **values);
    if (!*values) {
        return GF_OUT_OF_MEMORY(error);
    }
    gf_status status = GF_OK;
#pragma omp parallel
    {
        trial_state state;
        gf_error own_error;
        gf_status own_status = open_state(conditions, &state, &own_error);
#pragma omp for schedule(dynamic)
        for (int64_t repeat = 0; repeat < repeat_count; repeat++) {
            if (own_status == GF_OK) {
                state.random = gf_random_of(seed, (uint64_t)repeat);
                own_status = kind->run(&state, *values + repeat * value_count, &own_error);
            }
        }
        if (own_status != GF_OK) {
#pragma omp critical
            status = GF_FAIL(error, own_status, "%s", own_error.message);
        }
        close_state(&state);
    }
    return status;
}

void draw_populations(trial_state *state, int mean_count, gf_quat *means)
{
    const trial_conditions *conditions = &state->conditions;
    for (int i = 0; i < mean_count; i++) {
        means[i] = gf_random_orientation(&state->random);
    }
    for (int64_t i = 0; i < state->sample.count; i++) {
        gf_quat mean = means[mean_count > 1 ? gf_random_below(&state->random, mean_count) : 0];
        gf_quat q = gf_random_draw(&state->random, conditions->model, mean, conditions->kappa);
        gf_sample_set(&state->sample, i, gf_symmetry_reduce(&state->symmetry, q));
    }
}

gf_status test_sample(trial_state *state, gf_model model, gf_glrt *glrt, gf_error *error)
{
    gf_status status = GF_OK;
    gf_fitter *fitter = state->fitters[model];
    gf_single_fit single;
    GF_TRY(gf_fit_single(fitter, &state->symmetry, &state->sample, &single, error));
    GF_TRY(gf_fit_glrt(fitter, &state->symmetry, &state->sample, &single,
                       state->conditions.component_count, gf_random_bits(&state->random), glrt,
                       error));
done:
    return status;
}

static gf_status run_null(trial_state *state, double *values, gf_error *error)
{
    gf_quat mean;
    gf_glrt glrt;
    draw_populations(state, 1, &mean);
    gf_status status = test_sample(state, state->conditions.model, &glrt, error);
    if (status == GF_OK) {
        values[NULL_STATISTIC] = glrt.statistic;
        values[NULL_P_VALUE] = glrt.p_value;
        values[NULL_P_WILKS] = glrt.p_wilks;
    }
    return status;
}

const trial null_trial = {"null", "statistic,p_value,p_wilks", run_null};

/* Tight samples of either model, in any class, are the same normal cloud but for its scale. */
gf_status simulate_null_row(int component_count, int64_t point_count, int64_t repeat_count,
                            double **values, gf_error *error)
{
    trial_conditions conditions = {GF_LAUE_1, GF_MODEL_VMF, 1e5, point_count, component_count};
    uint64_t seed = (uint64_t)point_count << 32 | (uint64_t)component_count;
    return repeat_trial(&null_trial, conditions, seed, repeat_count, values, error);
}

double null_fingerprint(const double *values)
{
    double sum = 0;
    for (int repeat = 0; repeat < FINGERPRINT_REPEATS; repeat++) {
        sum += values[repeat * NULL_VALUE_COUNT + NULL_STATISTIC];
    }
    return sum / FINGERPRINT_REPEATS;
}
