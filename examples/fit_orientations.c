/* Draws two sub-grains 1 degree apart, and finds them again.
 *
 *     cc fit_orientations.c $(pkg-config --cflags --libs grainfit) -o fit_orientations */
#include <stdio.h>

#include <grainfit/fit.h>

#define DEGREE (3.14159265358979323846 / 180)

enum { FIRST_COUNT = 300, SECOND_COUNT = 100, COUNT = FIRST_COUNT + SECOND_COUNT };

static gf_status draw(double phi1_deg, int count, double *quaternions, gf_error *error)
{
    double mean[4];
    gf_euler_to_quaternion((double[]){phi1_deg * DEGREE, 40 * DEGREE, 20 * DEGREE}, mean);
    return gf_draw_orientations("m-3m", GF_FIT_VMF, mean, 2e5, (uint64_t)count, count, quaternions,
                                error);
}

static void print_mean(const double mean[4])
{
    double euler[3];
    gf_quaternion_to_euler(mean, euler);
    printf("mean (%.1f, %.1f, %.1f) degrees\n", euler[0] / DEGREE, euler[1] / DEGREE,
           euler[2] / DEGREE);
}

int main(void)
{
    static double quaternions[4 * COUNT];
    gf_error error;
    gf_fit *fit = NULL;
    if (draw(350, FIRST_COUNT, quaternions, &error) != GF_OK ||
        draw(351, SECOND_COUNT, quaternions + 4 * FIRST_COUNT, &error) != GF_OK ||
        gf_fit_orientations(quaternions, COUNT, "m-3m", GF_FIT_VMF, 2, 1, &fit, &error) != GF_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }

    double mean[4];
    gf_fit_mean(fit, mean);
    printf("one population: p = %.2g, kappa %.3g, ", gf_fit_p_value(fit), gf_fit_kappa(fit));
    print_mean(mean);
    for (int c = 0; c < gf_fit_cluster_count(fit); c++) {
        gf_fit_cluster_mean(fit, c, mean);
        printf("cluster %d: weight %.2f, kappa %.3g, ", c + 1, gf_fit_cluster_weight(fit, c),
               gf_fit_cluster_kappa(fit, c));
        print_mean(mean);
    }
    int found = gf_fit_p_value(fit) < 0.05;
    gf_fit_free(fit);
    return found ? 0 : 1;
}
