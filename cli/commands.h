/* The commands, and the help on them. */
#ifndef HOPFKIT_CLI_COMMANDS_H
#define HOPFKIT_CLI_COMMANDS_H

#include <hopfkit/hopfkit.h>
#include <stdio.h>

typedef struct {
    const char *name;
    hk_command_fn *run;
    const char *arguments, *question, *details, *examples;
} cli_command;

/* NULL if there is none. */
const cli_command *command_named(const char *name);

/* NULL if no command has such an option. */
const hk_option_info *option_named(const char *name);

void print_overview(FILE *out);
void print_help(FILE *out, const cli_command *command);

#endif
