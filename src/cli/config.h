/* The INI file of --config. */
#ifndef CLI_CONFIG_H
#define CLI_CONFIG_H

#include "cli/arguments.h"

/* Adds the file's keys to the arguments. Keys that only `run` takes are passed over by the other
 * subcommands, so that one file serves them all. */
gf_status cli_read_config(cli_arguments *arguments, const char *path, gf_error *error) GF_CHECKED;

#endif
