/* Repeats one experiment under one set of conditions, and prints a CSV row for each repeat. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "experiments.h"

enum { KAPPA, POINTS, COMPONENTS, CORRELATION, REPEATS, SEED, NUMBER_COUNT };

static bool parse_numbers(char **words, double *numbers)
{
    for (int i = 0; i < NUMBER_COUNT; i++) {
        char *end = NULL;
        numbers[i] = strtod(words[i], &end);
        if (end == words[i] || *end || !(fabs(numbers[i]) < 1e15)) {
            return false;
        }
    }
    return numbers[COMPONENTS] >= 2 && numbers[COMPONENTS] <= GF_MAX_COMPONENTS &&
           numbers[POINTS] >= 2 && fabs(numbers[CORRELATION]) < 1 && numbers[REPEATS] >= 1 &&
           numbers[SEED] >= 0;
}

static void print_rows(const trial *kind, const double *values, int64_t repeat_count)
{
    int value_count = trial_value_count(kind);
    puts(kind->columns);
    for (int64_t i = 0; i < repeat_count * value_count; i++) {
        printf("%.9g%c", values[i], (i + 1) % value_count ? ',' : '\n');
    }
}

int main(int argc, char **argv)
{
    const trial *kind = argc == 4 + NUMBER_COUNT ? find_trial(argv[1]) : NULL;
    gf_crystal crystal = gf_crystal_of_class(GF_LAUE_UNKNOWN);
    double numbers[NUMBER_COUNT];
    if (!kind || !gf_crystal_set_class(&crystal, argv[2]) ||
        (strcmp(argv[3], "vmf") != 0 && strcmp(argv[3], "watson") != 0) ||
        !parse_numbers(argv + 4, numbers)) {
        fputs("usage: paper-trial recovery|time|clusters|detection|null|coverage CLASS vmf|watson\n"
              "                   KAPPA POINTS COMPONENTS CORRELATION REPEATS SEED\n",
              stderr);
        return 2;
    }
    trial_conditions conditions = {.laue = crystal.laue,
                                   .model =
                                       strcmp(argv[3], "vmf") == 0 ? GF_MODEL_VMF : GF_MODEL_WATSON,
                                   .kappa = numbers[KAPPA],
                                   .point_count = (int64_t)numbers[POINTS],
                                   .component_count = (int)numbers[COMPONENTS],
                                   .correlation = numbers[CORRELATION]};
    int64_t repeat_count = (int64_t)numbers[REPEATS];
    double *values = NULL;
    gf_error error;
    gf_status status =
        repeat_trial(kind, conditions, (uint64_t)numbers[SEED], repeat_count, &values, &error);
    if (status == GF_OK) {
        print_rows(kind, values, repeat_count);
    } else {
        fprintf(stderr, "paper-trial: %s\n", error.message);
    }
    free(values);
    return status == GF_OK && fflush(stdout) == 0 ? 0 : 1;
}
