#ifndef HOPFKIT_CLI_RUN_H
#define HOPFKIT_CLI_RUN_H

#include <hopfkit/hopfkit.h>

/* Does what the arguments say, adding them to `options`, and returns the exit status. */
int run_command_line(int argc, char **argv, hk_options *options);

#endif
