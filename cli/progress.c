#include "progress.h"

#include "clock.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static volatile sig_atomic_t is_interrupted;

static void note_interrupt(int number)
{
    is_interrupted = number;
}

static bool on_progress(void *data, double share)
{
    progress *state = data;
    double time = now();
    if (time >= state->next_display && isatty(STDERR_FILENO)) {
        if (isnan(share))
            fprintf(stderr, "working, %.0f s; Ctrl-C stops\033[K\r", time - state->begun);
        else
            fprintf(stderr, "%.0f%% in %.0f s; Ctrl-C stops\033[K\r", 100 * share,
                    time - state->begun);
        state->is_shown = true;
        state->next_display = time + 0.25;
    }
    return !is_interrupted;
}

void progress_begin(progress *state, hk_options *options)
{
    *state = (progress){.begun = now(), .next_display = now() + 1};
    /* The first Ctrl-C lets the command stop in good order; a second ends the program. */
    struct sigaction action = {.sa_handler = note_interrupt,
                               .sa_flags = (int)(SA_RESTART | SA_RESETHAND)};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL); /* as a scheduler sends when the time is up */
    hk_options_on_progress(options, on_progress, state);
}

void progress_end(const progress *state)
{
    if (state->is_shown)
        fputs("\033[K", stderr);
}
