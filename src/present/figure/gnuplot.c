#include "present/figure/gnuplot.h"

#include "base/filter.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void require_gnuplot(arena *arena)
{
    const char *path = getenv("PATH");
    for (const char *folder = path ? path : "/usr/bin"; *folder; folder += *folder == ':') {
        size_t size = strcspn(folder, ":");
        if (access(formatted(arena, "%.*s/gnuplot", (int)size, folder), X_OK) == 0)
            return;
        folder += size;
    }
    job_fail(arena->job, HK_IO_ERROR,
             "figures are drawn by gnuplot, which is not on the PATH; on Debian, install it with: "
             "sudo apt-get install gnuplot-nox");
}

text run_gnuplot(arena *arena, const text *script)
{
    require_gnuplot(arena);
    /* Unless its input is named as a file, gnuplot reads it a byte at a time. */
    char *input = access("/dev/fd/.", F_OK) == 0 ? "/dev/fd/0" : NULL;
    filtered drawn =
        run_filter(arena, (char *[]){"gnuplot", "--default-settings", input, NULL}, script);
    if (drawn.failure)
        job_fail(arena->job, HK_IO_ERROR, "gnuplot could not draw the figure: %.600s",
                 drawn.failure);
    return drawn.output;
}
