#ifndef HOPFKIT_CLI_RUN_H
#define HOPFKIT_CLI_RUN_H

#include <hopfkit/hopfkit.h>

/* OpenBLAS's threads only slow matrices of these sizes, and idle ones spin on every core for 0.1 s.
 */
void stop_blas_threads(void);

/* Does what the arguments say, adding them to `options`, and returns the exit status. */
int run_command_line(int argc, char **argv, hk_options *options);

#endif
