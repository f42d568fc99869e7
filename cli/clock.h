#ifndef HOPFKIT_CLI_CLOCK_H
#define HOPFKIT_CLI_CLOCK_H

#include <time.h>

/* In seconds, from no particular moment. */
static inline double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

#endif
