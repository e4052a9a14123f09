/* Finds the grains of a scan, prints the largest, and writes the outputs if given a folder.
 *
 *     cc process_scan.c $(pkg-config --cflags --libs grainfit) -o process_scan
 *     ./process_scan SCAN [FOLDER] */
#include <stdio.h>
#include <stdlib.h>

#include <grainfit/grainfit.h>

static gf_status print_largest_grain(const gf_analysis *analysis, gf_error *error)
{
    int64_t count = gf_analysis_row_count(analysis, "grains");
    printf("%lld grains\n", (long long)count);
    if (count == 0) {
        return GF_OK;
    }
    double *points = malloc(2 * (size_t)count * sizeof *points);
    if (!points) {
        *error = (gf_error){"out of memory"};
        return GF_ERROR_MEMORY;
    }
    double *kappas = points + count;
    gf_status status = gf_analysis_numbers(analysis, "grains", "n_points", points, count, error);
    if (status == GF_OK) {
        status = gf_analysis_numbers(analysis, "grains", "kappa", kappas, count, error);
    }
    if (status == GF_OK) {
        int64_t largest = 0;
        for (int64_t row = 1; row < count; row++) {
            largest = points[row] > points[largest] ? row : largest;
        }
        printf("the largest is grain %lld: %.0f points, kappa %.3g\n", (long long)largest + 1,
               points[largest], kappas[largest]);
    }
    free(points);
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 2 && argc != 3) {
        fprintf(stderr, "usage: process_scan SCAN [FOLDER]\n");
        return 2;
    }
    gf_error error;
    gf_options *options = NULL;
    gf_analysis *analysis = NULL;
    int failed = gf_options_new(&options, &error) ||
                 gf_options_set(options, "outputs", "h5,maps", &error) ||
                 gf_analyse_file(argv[1], 0, options, &analysis, &error) ||
                 print_largest_grain(analysis, &error) ||
                 (argc == 3 && gf_analysis_write(analysis, argv[2], &error));
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    }
    gf_analysis_free(analysis);
    gf_options_free(options);
    return failed;
}
