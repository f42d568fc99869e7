#include "base/filter.h"

#include <errno.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { INPUT, OUTPUT, COMPLAINTS, STREAMS };

/* The streams are socket pairs, as only a socket can be written to with no risk of SIGPIPE. */
typedef struct {
    struct pollfd ends[STREAMS]; /* -1 once closed */
    pid_t id;                    /* 0 unless it is yet to be waited for */
    int status;
} child;

static void hang_up(struct pollfd *end)
{
    if (end->fd >= 0)
        close(end->fd);
    end->fd = -1;
}

static void reap(void *data)
{
    child *child = data;
    for (int k = 0; k < STREAMS; k++)
        hang_up(&child->ends[k]);
    while (child->id && waitpid(child->id, &child->status, 0) < 0 && errno == EINTR)
        continue;
    child->id = 0;
}

/* Returns 0 or an errno value. */
static int start(child *child, char *const *arguments)
{
    int pairs[STREAMS][2] = {{-1, -1}, {-1, -1}, {-1, -1}};
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure)
        return failure;
    for (int k = 0; k < STREAMS && !failure; k++) {
        failure = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pairs[k]) != 0
                      ? errno
                      : posix_spawn_file_actions_adddup2(&actions, pairs[k][1], k);
        child->ends[k].fd = pairs[k][0];
    }
    if (!failure)
        failure = posix_spawnp(&child->id, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    for (int k = 0; k < STREAMS && pairs[k][1] >= 0; k++)
        close(pairs[k][1]);
    child->id = failure ? 0 : child->id;
    return failure;
}

static bool must_retry(ssize_t size)
{
    return size < 0 && (errno == EINTR || errno == EAGAIN);
}

/* Feeds and drains at once, so that neither side can block the other. Returns as `start` does. */
static int converse(child *child, const text *input, text *received)
{
    struct pollfd *ends = child->ends;
    for (size_t sent = 0; ends[OUTPUT].fd >= 0 || ends[COMPLAINTS].fd >= 0;) {
        if (poll(ends, STREAMS, -1) < 0) {
            if (errno != EINTR)
                return errno;
            continue;
        }
        if (ends[INPUT].revents) {
            ssize_t size = send(ends[INPUT].fd, input->bytes + sent, input->size - sent,
                                MSG_NOSIGNAL | MSG_DONTWAIT);
            sent += size > 0 ? (size_t)size : 0;
            if (sent == input->size || (size < 0 && !must_retry(size)))
                hang_up(&ends[INPUT]);
        }
        for (int k = OUTPUT; k <= COMPLAINTS; k++) {
            if (!ends[k].revents)
                continue;
            char bytes[1 << 14];
            ssize_t size = read(ends[k].fd, bytes, sizeof bytes);
            if (size > 0)
                text_append(&received[k], bytes, (size_t)size);
            else if (!must_retry(size))
                hang_up(&ends[k]);
        }
    }
    return 0;
}

filtered run_filter(arena *arena, char *const *arguments, const text *input)
{
    struct arena *scratch = arena_open(arena->job);
    child *child = NEW(scratch, __typeof__(*child), 1);
    for (int k = 0; k < STREAMS; k++)
        child->ends[k] = (struct pollfd){.fd = -1, .events = k == INPUT ? POLLOUT : POLLIN};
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
