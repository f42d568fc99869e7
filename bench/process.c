/* Times a whole process: bench_process LABEL COMMAND [ARGUMENT...]. Prints the median of several
 * runs and the peak memory, and fails if the command does. */
#include "../cli/clock.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <unistd.h>

enum { MOST_RUNS = 21 };

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("usage: bench_process LABEL COMMAND [ARGUMENT...]\n", stderr);
        return 2;
    }
    double seconds[MOST_RUNS], begun = now();
    struct rusage usage = {0};
    size_t runs = 0;
    for (; runs < MOST_RUNS && (runs == 0 || now() - begun < 3); runs++) {
        double start = now();
        pid_t child = fork();
        if (child == 0) {
            int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
            dup2(nowhere, STDOUT_FILENO);
            dup2(nowhere, STDERR_FILENO);
            execvp(argv[2], argv + 2);
            _exit(127);
        }
        int status = 0;
        if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
            fprintf(stderr, "%s: the command failed\n", argv[1]);
            return 1;
        }
        seconds[runs] = now() - start;
    }
    qsort(seconds, runs, sizeof *seconds, ascending);
    printf("%-44s %9.1f ms %7.1f MB\n", argv[1], 1e3 * seconds[runs / 2],
           (double)usage.ru_maxrss / 1024);
    return 0;
}
