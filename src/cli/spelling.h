/* Matching the names that people type. Letter case is ignored, and an underscore counts as a
 * dash. */
#ifndef CLI_SPELLING_H
#define CLI_SPELLING_H

#include <stdbool.h>

bool cli_same_name(const char *a, const char *b);

/* Start from {.typed = ...}. `best` stays NULL unless a candidate comes close. */
typedef struct cli_guess {
    const char *typed;
    const char *best;
    int distance;
} cli_guess;

void cli_guess_consider(cli_guess *guess, const char *candidate);

#endif
