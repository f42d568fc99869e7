/* Progress on a terminal, and Ctrl-C, while a command runs. */
#ifndef HOPFKIT_CLI_PROGRESS_H
#define HOPFKIT_CLI_PROGRESS_H

#include <hopfkit/hopfkit.h>

typedef struct {
    double begun, next_display;
    bool is_shown;
} progress;

void progress_begin(progress *progress, hk_options *options);
void progress_end(const progress *progress);

#endif
