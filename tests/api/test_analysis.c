#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <ftw.h>
#include <grainfit/grainfit.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { COLS = 10, ROWS = 6, LEFT_COLS = 4 };

static char scratch[] = "/tmp/grainfit-api-XXXXXX";

/* Two grains side by side, each scattered evenly about its mean, with a step of 2 micrometres. The
 * header's row count is wrong. */
static int write_scan(void **state)
{
    (void)state;
    FILE *file = mkdtemp(scratch) && chdir(scratch) == 0 ? fopen("scan.ang", "w") : NULL;
    if (!file) {
        return -1;
    }
    fprintf(file, "# Phase 1\n# MaterialName Iron\n# Symmetry 43\n# GRID: SqrGrid\n# XSTEP: 2\n"
                  "# YSTEP: 2\n# NCOLS_ODD: 10\n# NCOLS_EVEN: 10\n# NROWS: 7\n");
    for (int row = 0; row < ROWS; row++) {
        for (int col = 0; col < COLS; col++) {
            double phi1 = (col < LEFT_COLS ? 0.1 : 0.6) + ((row + col) % 2 ? 0.002 : -0.002);
            fprintf(file, "%f 0 0 %d %d 100 0.9 0 1 0.5\n", phi1, 2 * col, 2 * row);
        }
    }
    return fclose(file);
}

static int remove_entry(const char *path, const struct stat *found, int type, struct FTW *place)
{
    (void)found, (void)type, (void)place;
    return remove(path);
}

static int remove_scan(void **state)
{
    (void)state;
    return nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

/* With at most one option besides the outputs h5 and csv, and no split. */
static gf_analysis *analyse(const char *path, const char *name, const char *value)
{
    gf_options *options = NULL;
    gf_analysis *analysis = NULL;
    assert_int_equal(gf_options_new(&options, NULL), GF_OK);
    assert_int_equal(gf_options_set(options, "outputs", "h5,csv", NULL), GF_OK);
    assert_int_equal(gf_options_set(options, "split", "none", NULL), GF_OK);
    assert_int_equal(name ? gf_options_set(options, name, value, NULL) : GF_OK, GF_OK);
    assert_int_equal(gf_analyse_file(path, 0, options, &analysis, NULL), GF_OK);
    gf_options_free(options);
    return analysis;
}

static void the_grains_are_those_of_the_scan(void **state)
{
    (void)state;
    gf_analysis *analysis = analyse("scan.ang", NULL, NULL);
    int64_t shape[3];
    gf_analysis_shape(analysis, shape);
    assert_memory_equal(shape, ((int64_t[]){1, ROWS, COLS}), sizeof shape);
    for (int i = 0; i < ROWS * COLS; i++) {
        assert_int_equal(gf_analysis_grain_ids(analysis)[i], i % COLS < LEFT_COLS ? 1 : 2);
    }
    assert_non_null(strstr(gf_analysis_warnings(analysis), "10 x 7"));
    assert_int_equal(gf_analysis_row_count(analysis, "grains"), 2);
    assert_int_equal(gf_analysis_row_count(analysis, "boundaries"), 1);

    double values[16];
    assert_int_equal(gf_analysis_numbers(analysis, "grains", "n_points", values, 2, NULL), GF_OK);
    assert_memory_equal(values, ((double[]){24, 36}), 2 * sizeof(double));
    assert_int_equal(gf_analysis_numbers(analysis, "regions", "id", values, 2, NULL), GF_OK);
    assert_memory_equal(values, ((double[]){1, 2}), 2 * sizeof(double));
    assert_int_equal(gf_analysis_numbers(analysis, "grains", "mean_quaternion", values, 8, NULL),
                     GF_OK);
    assert_float_equal(values[3], 0.0499792F, 1e-6F); /* sin(0.1 / 2) */
    assert_float_equal(values[7], 0.2955202F, 1e-6F); /* sin(0.6 / 2) */
    assert_int_equal(gf_analysis_numbers(analysis, "boundaries", "length", values, 1, NULL), GF_OK);
    assert_float_equal(values[0], 2 * ROWS, 1e-6F);
    assert_int_equal(
        gf_analysis_numbers(analysis, "regions", "mixture_mean_quaternion", values, 16, NULL),
        GF_OK);
    assert_string_equal(gf_analysis_word(analysis, "regions", "verdict", 1), "untested");
    assert_string_equal(gf_analysis_word(analysis, "boundaries", "kind", 0), "region");
    /* 28.65 degrees about [001] is within Brandon's 3.64 of Sigma 17a, at 28.07. */
    assert_string_equal(gf_analysis_word(analysis, "boundaries", "csl", 0), "17a");
    gf_analysis_free(analysis);
}

static void what_is_not_there_is_refused(void **state)
{
    (void)state;
    gf_error error;
    gf_analysis *analysis = analyse("scan.ang", NULL, NULL);
    double values[2];
    const char *const absent[][2] = {
        {"twins", "id"}, {"grains", "colour"}, {"grains", "volume"}, {"regions", "verdict"}};
    for (size_t i = 0; i < sizeof absent / sizeof *absent; i++) {
        assert_int_equal(gf_analysis_numbers(analysis, absent[i][0], absent[i][1], values, 2, NULL),
                         GF_ERROR_ARGUMENT);
    }
    assert_int_equal(gf_analysis_numbers(analysis, "grains", "mean_quaternion", values, 2, &error),
                     GF_ERROR_ARGUMENT);
    assert_string_equal(error.message, "grains/mean_quaternion has 2 x 4 values, not 2");
    assert_int_equal(gf_analysis_row_count(analysis, "twins"), -1);
    assert_null(gf_analysis_word(analysis, "regions", "verdict", 2));
    assert_null(gf_analysis_word(analysis, "regions", "verdict", -1));
    assert_null(gf_analysis_word(analysis, "regions", "kappa", 0));
    gf_analysis_free(analysis);

    int count = 0;
    assert_int_equal(gf_count_scans("scan.ang", NULL, &count, NULL), GF_OK);
    assert_int_equal(count, 1);
    assert_int_equal(gf_analyse_file("scan.ang", 1, NULL, &analysis, NULL), GF_ERROR_ARGUMENT);
    assert_int_equal(gf_analyse_file("absent.ang", 0, NULL, &analysis, &error), GF_ERROR_INPUT);
    assert_null(analysis);
    assert_non_null(strstr(error.message, "absent.ang"));
}

static void options_count_and_bad_ones_do_not(void **state)
{
    (void)state;
    gf_options *options = NULL;
    gf_analysis *analysis = NULL;
    assert_int_equal(gf_options_new(&options, NULL), GF_OK);
    assert_int_equal(gf_options_set(options, "segment-angle", "40", NULL), GF_OK);
    assert_int_equal(gf_options_set(options, "segment-angle", "wide", NULL), GF_ERROR_ARGUMENT);
    assert_int_equal(gf_options_set(options, "symmetry", "spherical", NULL), GF_ERROR_ARGUMENT);
    assert_int_equal(gf_options_set(options, "slices", "top", NULL), GF_ERROR_ARGUMENT);
    assert_int_equal(gf_options_set(options, "force", "yes", NULL), GF_ERROR_ARGUMENT);
    assert_int_equal(gf_analyse_file("scan.ang", 0, options, &analysis, NULL), GF_OK);
    assert_int_equal(gf_analysis_row_count(analysis, "regions"), 1);
    gf_analysis_free(analysis);
    gf_options_free(options);
}

static void a_written_result_reads_back_and_is_then_an_input(void **state)
{
    (void)state;
    gf_error error;
    gf_analysis *first = analyse("scan.ang", NULL, NULL);
    assert_int_equal(gf_analysis_write(first, "out/scan", NULL), GF_OK);
    assert_int_equal(gf_analysis_write(first, "out/scan", NULL), GF_OK);
    assert_int_equal(gf_analysis_write(first, "scan.ang", NULL), GF_ERROR_OUTPUT);
    assert_int_equal(access("out/scan/grains.csv", R_OK), 0);
    gf_analysis *again[] = {analyse("out/scan/result.h5", NULL, NULL),
                            analyse("scan.ang", "labels", "out/scan/result.h5:/maps/grain_id")};
    for (int i = 0; i < 2; i++) {
        assert_memory_equal(gf_analysis_grain_ids(first), gf_analysis_grain_ids(again[i]),
                            sizeof(int32_t) * ROWS * COLS);
        assert_int_equal(gf_analysis_write(again[i], "out/scan", &error), GF_ERROR_OUTPUT);
        assert_non_null(strstr(error.message, "is an input"));
        gf_analysis_free(again[i]);
    }
    gf_analysis_free(first);
}

/* Returns the folder if all went well. */
static void *process_into(void *folder)
{
    gf_options *options = NULL;
    gf_analysis *analysis = NULL;
    int failed = gf_options_new(&options, NULL) ||
                 gf_options_set(options, "outputs", "h5,maps", NULL) ||
                 gf_analyse_file("scan.ang", 0, options, &analysis, NULL) ||
                 gf_analysis_row_count(analysis, "regions") != 2 ||
                 gf_analysis_write(analysis, folder, NULL);
    gf_analysis_free(analysis);
    gf_options_free(options);
    return failed ? NULL : folder;
}

static void threads_work_at_once_even_on_one_folder(void **state)
{
    (void)state;
    static char folders[4][4] = {"one", "two", "two", "two"};
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, process_into, folders[i]), 0);
    }
    for (int i = 0; i < 4; i++) {
        void *outcome = NULL;
        assert_int_equal(pthread_join(threads[i], &outcome), 0);
        assert_ptr_equal(outcome, folders[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_grains_are_those_of_the_scan),
        cmocka_unit_test(what_is_not_there_is_refused),
        cmocka_unit_test(options_count_and_bad_ones_do_not),
        cmocka_unit_test(a_written_result_reads_back_and_is_then_an_input),
        cmocka_unit_test(threads_work_at_once_even_on_one_folder),
    };
    return cmocka_run_group_tests(tests, write_scan, remove_scan);
}
