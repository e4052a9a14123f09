/* One repeat of each experiment. Errors are misorientations from the truth, in radians. */
#ifndef BENCH_PAPER_EXPERIMENTS_H
#define BENCH_PAPER_EXPERIMENTS_H

#include "trial.h"

/* NULL if there is none of that name. */
const trial *find_trial(const char *name);

#endif
