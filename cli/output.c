#include "output.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

void output_begin(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

/* Only from the very end of a file, so that nothing of another writer's is lost. */
static void take_back_broken_line(const char *written, size_t size)
{
    off_t end = lseek(STDOUT_FILENO, 0, SEEK_CUR);
    struct stat facts;
    if (fstat(STDOUT_FILENO, &facts) != 0 || !S_ISREG(facts.st_mode) || facts.st_size != end)
        return;
    for (; size > 0 && written[size - 1] != '\n'; size--)
        end--;
    if (ftruncate(STDOUT_FILENO, end) == 0)
        lseek(STDOUT_FILENO, end, SEEK_SET);
}

bool write_out(void *data, const char *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(STDOUT_FILENO, bytes + done, size - done);
        if (written >= 0) {
            done += (size_t)written;
        } else if (errno == EAGAIN) { /* another program made the pipe non-blocking */
            poll(&(struct pollfd){.fd = STDOUT_FILENO, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            *(int *)data = errno;
            take_back_broken_line(bytes, done);
            return false;
        }
    }
    return true;
}
