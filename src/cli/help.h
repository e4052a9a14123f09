/* The text of --help. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

/* `commands` ends with NULL. */
void cli_describe_program(const cli_command *const *commands, gf_text *text);

void cli_describe_command(const cli_command *command, gf_text *text);

#endif
