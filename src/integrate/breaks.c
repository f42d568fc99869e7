#include "integrate/breaks.h"

#include "integrate/radau.h"

/* With many delays the higher echoes are too many to track; error control deals with them. */
static int affordable_echoes(size_t delay_count)
{
    enum { MOST_BREAKS = 500 };
    int echoes = 1;
    for (double count = (double)delay_count + 1; echoes < STAGES; echoes++) {
        count *= ((double)delay_count + echoes + 1) / (echoes + 1);
        if (count > MOST_BREAKS)
            break;
    }
    return echoes;
}

static void add_break(breaks *b, break_point added)
{
    size_t at = b->ahead.count;
    while (at > 0 && b->ahead.items[at - 1].time < added.time - blur_at(b, added.time))
        at--;
    break_point *later = at ? &b->ahead.items[at - 1] : NULL;
    if (later && later->time <= added.time + blur_at(b, added.time)) {
        later->echoes = added.echoes > later->echoes ? added.echoes : later->echoes;
        return;
    }
    PUSH(b->arena, b->ahead, added);
    for (size_t k = b->ahead.count - 1; k > at; k--)
        b->ahead.items[k] = b->ahead.items[k - 1];
    b->ahead.items[at] = added;
}

static void echo(breaks *b, break_point passed)
{
    FOR_EACH (delay, b->delays)
        if (passed.echoes > 0 && passed.time + *delay > 0)
            add_break(b, (break_point){passed.time + *delay, passed.echoes - 1});
}

breaks breaks_new(arena *arena, dynamics *d, const double *parameters, const double *delays,
                  const expr *histories, double end)
{
    breaks b = {.arena = arena};
    for (size_t k = 0; k < d->delays.count; k++) {
        b.longest_delay = larger(b.longest_delay, delays[k]);
        if (delays[k] > 0)
            PUSH(arena, b.delays, delays[k]);
    }
    b.echoes = affordable_echoes(b.delays.count);
    switches past =
        switches_in(arena, d, parameters, histories, d->n, (hk_interval){-b.longest_delay, 0});
    for (double time = next_switch(&past); time < 0;) {
        echo(&b, (break_point){time, b.echoes});
        time = next_switch(&past);
    }
    echo(&b, (break_point){0, b.echoes});
    b.forcing = switches_in(arena, d, parameters, d->reactions, d->n, (hk_interval){0, end});
    b.next_forced = next_switch(&b.forcing);
    breaks_pass(&b, 0);
    return b;
}

void breaks_pass(breaks *b, double time)
{
    double reached = time + 2 * blur_at(b, time);
    while (b->next_forced <= reached) {
        echo(b, (break_point){b->next_forced, b->echoes});
        b->next_forced = next_switch(&b->forcing);
    }
    while (b->ahead.count && b->ahead.items[b->ahead.count - 1].time <= reached)
        echo(b, b->ahead.items[--b->ahead.count]);
    b->next =
        lesser(b->next_forced, b->ahead.count ? b->ahead.items[b->ahead.count - 1].time : INFINITY);
}
