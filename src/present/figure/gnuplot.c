#include "present/figure/gnuplot.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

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

static void close_file(void *file)
{
    if (*(FILE **)file)
        fclose(*(FILE **)file);
}

static text content_of(arena *arena, FILE *file)
{
    text content = text_new(arena);
    char bytes[1 << 14];
    rewind(file);
    for (size_t size = 1; size > 0; text_append(&content, bytes, size))
        size = fread(bytes, 1, sizeof bytes, file);
    return content;
}

/* Its three streams are nameless files, so neither side can block the other. */
text run_gnuplot(arena *arena, const text *script)
{
    require_gnuplot(arena);
    struct arena *scratch = arena_open(arena->job);
    FILE **streams = NEW(scratch, FILE *, 3);
    bool is_ready = true;
    for (int k = 0; k < 3; k++) {
        arena_on_clear(scratch, close_file, (void *)&streams[k]);
        is_ready &= (streams[k] = tmpfile()) != NULL;
    }
    if (!is_ready || fwrite(script->bytes, 1, script->size, streams[0]) != script->size ||
        fseek(streams[0], 0, SEEK_SET) != 0)
        job_fail(arena->job, HK_IO_ERROR, "cannot write a temporary file for gnuplot: %s",
                 error_text(arena, errno));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int k = 0; k < 3; k++)
        posix_spawn_file_actions_adddup2(&actions, fileno(streams[k]), k);
    pid_t child = 0;
    int status = 0,
        failure = posix_spawnp(&child, "gnuplot", &actions, NULL,
                               (char *[]){"gnuplot", "--default-settings", NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    while (!failure && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    text drawing = content_of(arena, streams[1]);
    if (failure || status != 0 || drawing.size == 0)
        job_fail(arena->job, HK_IO_ERROR, "gnuplot could not draw the figure: %.600s",
                 failure ? error_text(arena, failure) : content_of(arena, streams[2]).bytes);
    arena_close(scratch);
    return drawing;
}
