/* Times a whole process: bench_process [-e STATUS] COMMAND [ARGUMENT...]. Prints the median seconds
 * of several runs, the peak megabytes and the least seconds. It fails unless the command exits with
 * that status, or else 0. */
#include "../cli/clock.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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
    int first = argc > 1 && strcmp(argv[1], "-e") == 0 ? 3 : 1;
    if (argc <= first) {
        fputs("usage: bench_process [-e STATUS] COMMAND [ARGUMENT...]\n", stderr);
        return 2;
    }
    long expected = first > 1 ? strtol(argv[2], NULL, 10) : 0;
    double seconds[MOST_RUNS], begun = now();
    struct rusage usage = {0};
    size_t runs = 0;
    for (; runs < MOST_RUNS && (runs == 0 || now() - begun < 1.5); runs++) {
        double start = now();
        pid_t child = fork();
        if (child == 0) {
            int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
            dup2(nowhere, STDOUT_FILENO);
            dup2(nowhere, STDERR_FILENO);
            execvp(argv[first], argv + first);
            _exit(127);
        }
        int status = 0;
        if (child < 0 || wait4(child, &status, 0, &usage) < 0 || !WIFEXITED(status) ||
            WEXITSTATUS(status) != expected) {
            for (int k = first; k < argc; k++)
                fprintf(stderr, "%s%s", argv[k], k + 1 < argc ? " " : ": this command failed\n");
            return 1;
        }
        seconds[runs] = now() - start;
    }
    qsort(seconds, runs, sizeof *seconds, ascending);
    printf("%.6g %.1f %.6g\n", seconds[runs / 2], (double)usage.ru_maxrss / 1024, seconds[0]);
    return 0;
}
