/* The command line. */
#ifndef HOPFKIT_CLI_ARGUMENTS_H
#define HOPFKIT_CLI_ARGUMENTS_H

#include "commands.h"

typedef struct {
    const cli_command *command;
    const char *model_path, *output_path, *plot_path, *script_path;
    bool has_figure;
    hk_options *options;
    hk_format format;
    bool wants_help, wants_version;
} invocation;

/* False, with the cause in `error`, if the arguments make no sense. It cuts up argv's strings. */
bool read_arguments(int argc, char **argv, invocation *invocation, hk_error *error);

#endif
