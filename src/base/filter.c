#define _GNU_SOURCE /* NOLINT: for pipe2 and environ */
#include "base/filter.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

enum { INPUT, OUTPUT, COMPLAINTS, STREAMS };

/* A closed end is -1. */
typedef struct {
    struct pollfd ends[STREAMS];
    int far_ends[STREAMS]; /* that of the input stays open here too, so there is no SIGPIPE */
    pid_t id;              /* 0 unless it is yet to be waited for */
    int status;
} process;

static void hang_up(int *end)
{
    if (*end >= 0)
        close(*end);
    *end = -1;
}

static void reap(void *data)
{
    process *child = data;
    for (int k = 0; k < STREAMS; k++) {
        hang_up(&child->ends[k].fd);
        hang_up(&child->far_ends[k]);
    }
    while (child->id && waitpid(child->id, &child->status, 0) < 0 && errno == EINTR)
        continue;
    child->id = 0;
}

/* Returns 0 or an errno value. */
static int start(process *child, char *const *arguments)
{
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure)
        return failure;
    for (int k = 0; k < STREAMS && !failure; k++) {
        int pair[2] = {-1, -1}, near = k == INPUT;
        failure = pipe2(pair, O_CLOEXEC) != 0 || fcntl(pair[near], F_SETFL, O_NONBLOCK) != 0
                      ? errno
                      : posix_spawn_file_actions_adddup2(&actions, pair[!near], k);
        child->ends[k].fd = pair[near];
        child->far_ends[k] = pair[!near];
    }
    if (!failure)
        failure = posix_spawnp(&child->id, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    hang_up(&child->far_ends[OUTPUT]);
    hang_up(&child->far_ends[COMPLAINTS]);
    child->id = failure ? 0 : child->id;
    return failure;
}

static bool has_failed(ssize_t outcome)
{
    return outcome < 0 && errno != EINTR && errno != EAGAIN;
}

/* Feeds and drains at once, so that neither side can block the other. Returns as `start` does. */
static int converse(process *child, const text *input, text *received)
{
    struct pollfd *ends = child->ends;
    for (size_t sent = 0; ends[OUTPUT].fd >= 0 || ends[COMPLAINTS].fd >= 0;) {
        if (has_failed(poll(ends, STREAMS, -1)))
            return errno;
        for (int k = 0; k < STREAMS; k++) {
            if (ends[k].fd < 0 || !ends[k].revents)
                continue;
            char bytes[1 << 14];
            ssize_t size = k == INPUT ? write(ends[k].fd, input->bytes + sent, input->size - sent)
                                      : read(ends[k].fd, bytes, sizeof bytes);
            if (has_failed(size))
                return errno;
            if (size > 0 && k == INPUT)
                sent += (size_t)size;
            else if (size > 0)
                text_append(&received[k], bytes, (size_t)size);
            if (k == INPUT ? sent == input->size : size == 0)
                hang_up(&ends[k].fd);
        }
    }
    return 0;
}

filtered run_filter(arena *arena, char *const *arguments, const text *input)
{
    struct arena *scratch = arena_open(arena->job);
    process *child = NEW(scratch, process, 1);
    for (int k = 0; k < STREAMS; k++) {
        child->ends[k] = (struct pollfd){.fd = -1, .events = k == INPUT ? POLLOUT : POLLIN};
        child->far_ends[k] = -1;
    }
    arena_on_clear(scratch, reap, child);
    text received[STREAMS] = {[OUTPUT] = text_new(arena), [COMPLAINTS] = text_new(arena)};
    int failure = start(child, arguments);
    failure = failure ? failure : converse(child, input, received);
    reap(child);
    int status = child->status;
    arena_close(scratch);
    filtered done = {received[OUTPUT], NULL};
    if (failure)
        done.failure = error_text(arena, failure);
    else if (WIFSIGNALED(status))
        done.failure = formatted(arena, "it was ended by signal %d", WTERMSIG(status));
    else if (status != 0 || done.output.size == 0)
        done.failure = received[COMPLAINTS].size ? received[COMPLAINTS].bytes : "it gave no reason";
    return done;
}
