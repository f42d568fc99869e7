#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static _Noreturn void fail_to_write(arena *arena, const char *path, int number)
{
    job_fail(arena->job, HK_IO_ERROR, "cannot write %s: %s", path, error_text(arena, number));
}

void check_writable(arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    if (access(slash ? substring(arena, path, (size_t)(slash - path) + 1) : ".", W_OK | X_OK) != 0)
        fail_to_write(arena, path, errno);
}

void save_file(arena *arena, const char *path, const char *bytes, size_t size)
{
    const char *draft =
        formatted(arena, "%s.%ld-%lx.part", path, (long)getpid(), (unsigned long)(uintptr_t)arena);
    int file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666),
        failure = file < 0 ? errno : 0;
    for (size_t done = 0; done < size && !failure;) {
        ssize_t written = write(file, bytes + done, size - done);
        failure = written < 0 && errno != EINTR ? errno : 0;
        done += written > 0 ? (size_t)written : 0;
    }
    if (file >= 0 && (close(file) != 0 || (!failure && rename(draft, path) != 0)) && !failure)
        failure = errno;
    if (failure && file >= 0)
        unlink(draft);
    if (failure)
        fail_to_write(arena, path, failure);
}
