/* The two things that `simulate` makes. */
#ifndef CLI_SIMULATE_SIMULATE_H
#define CLI_SIMULATE_SIMULATE_H

#include "cli/arguments.h"
#include "simulate/simulate.h"

/* Each gets the options that both share: crystal, model, kappa and seed. */
gf_status cli_simulate_scan(const cli_arguments *arguments, gf_simulation_options options,
                            gf_error *error) GF_CHECKED;
gf_status cli_simulate_list(const cli_arguments *arguments, const gf_simulation_options *options,
                            gf_error *error) GF_CHECKED;

#endif
