#include "cli/command.h"

#include "cli/spelling.h"

/* A command may describe a setting in its own words. */
static bool has_own_option(const cli_command *command, const char *name)
{
    const cli_option *own = command->options;
    while (own->name && !cli_same_name(own->name, name)) {
        own++;
    }
    return own->name;
}

bool cli_option_at(const cli_command *command, int index, cli_option *option)
{
    for (const cli_option *own = command->options; own->name; own++) {
        if (index-- == 0) {
            *option = *own;
            return true;
        }
    }
    const gf_setting *setting = NULL;
    for (int i = 0; command->takes_setting && (setting = gf_setting_at(i)); i++) {
        if (command->takes_setting(setting) && !has_own_option(command, setting->name) &&
            index-- == 0) {
            const char *value_name = setting->value_name ? setting->value_name : "WORD";
            *option =
                (cli_option){setting->name, setting->kind == GF_SETTING_SWITCH ? NULL : value_name,
                             setting->help};
            return true;
        }
    }
    return false;
}

bool cli_option_named(const cli_command *command, const char *name, cli_option *option)
{
    for (int i = 0; cli_option_at(command, i, option); i++) {
        if (cli_same_name(name, option->name)) {
            return true;
        }
    }
    return false;
}

const char *cli_option_resembling(const cli_command *command, const char *name)
{
    cli_guess guess = {.typed = name};
    cli_option option;
    for (int i = 0; cli_option_at(command, i, &option); i++) {
        cli_guess_consider(&guess, option.name);
    }
    return guess.best;
}
