#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *path;  /* with links followed */
    const char *draft; /* NULL unless one exists */
    bool exists;
    mode_t mode;
} destination;

static _Noreturn void fail_to_write(arena *arena, const char *path, int number)
{
    job_fail(arena->job, HK_IO_ERROR, "cannot write %s: %s", path, error_text(arena, number));
}

static const char *beside(arena *arena, const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    return formatted(arena, "%.*s%s", slash ? (int)(slash - path) + 1 : 0, path, name);
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static const char *behind_links(arena *arena, const char *path)
{
    enum { MOST_LINKS = 40 };
    char target[PATH_MAX];
    for (int links = 0; links < MOST_LINKS; links++) {
        ssize_t size = readlink(path, target, sizeof target);
        if (size <= 0)
            break;
        const char *name = substring(arena, target, (size_t)size);
        path = *name == '/' ? name : beside(arena, path, name);
    }
    return path;
}

static bool is_stream(const destination *to)
{
    return to->exists && !S_ISREG(to->mode);
}

static destination destination_of(arena *arena, const char *path)
{
    struct stat facts = {0};
    bool exists = stat(path, &facts) == 0;
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT || !*path)
        fail_to_write(arena, path, errno);
    if (S_ISDIR(facts.st_mode))
        fail_to_write(arena, path, EISDIR);
    destination to = {.path = path, .exists = exists, .mode = facts.st_mode};
    if (is_stream(&to))
        return to;
    to.path = behind_links(arena, path);
    if (access(beside(arena, to.path, "."), W_OK | X_OK) != 0)
        fail_to_write(arena, path, errno);
    return to;
}

void check_writable(arena *arena, const char *path)
{
    destination_of(arena, path);
}

/* Closes the file, and returns 0 or an errno value. Some disks own up to being full only at the
 * sync or the close. */
static int fill(int file, const text *content)
{
    int failure = 0;
    for (size_t done = 0; done < content->size && !failure;) {
        ssize_t written = write(file, content->bytes + done, content->size - done);
        failure = written < 0 && errno != EINTR ? errno : 0;
        done += written > 0 ? (size_t)written : 0;
    }
    if (!failure && fsync(file) != 0 && errno != EINVAL && errno != EROFS)
        failure = errno;
    return close(file) != 0 && !failure ? errno : failure;
}

static void remove_draft(void *data)
{
    const destination *to = data;
    if (to->draft)
        unlink(to->draft);
}

/* The address of `to` keeps the drafts of this process apart. */
static int open_draft(arena *arena, destination *to)
{
    const char *draft = beside(
        arena, to->path, formatted(arena, ".hopfkit-%ld-%p.part", (long)getpid(), (void *)to));
    arena_on_clear(arena, remove_draft, to);
    int file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    to->draft = file >= 0 ? draft : NULL;
    if (file >= 0 && to->exists)
        fchmod(file, to->mode & 0777); /* not every file system has permissions */
    return file;
}

void save_files(arena *arena, const file_content *files, size_t count)
{
    struct arena *scratch = arena_open(arena->job);
    destination *to = NEW(scratch, destination, count);
    for (size_t k = 0; k < count; k++) {
        to[k] = destination_of(scratch, files[k].path);
        int file = is_stream(&to[k]) ? open(to[k].path, O_WRONLY | O_CLOEXEC)
                                     : open_draft(scratch, &to[k]);
        int failure = file < 0 ? errno : fill(file, &files[k].content);
        if (failure)
            fail_to_write(arena, files[k].path, failure);
    }
    for (size_t k = 0; k < count; k++) {
        if (to[k].draft && rename(to[k].draft, to[k].path) != 0)
            fail_to_write(arena, files[k].path, errno);
        to[k].draft = NULL;
    }
    arena_close(scratch);
}

void save_file(arena *arena, const char *path, const char *bytes, size_t size)
{
    save_files(arena, &(file_content){path, {.bytes = (char *)bytes, .size = size}}, 1);
}
