/* The times at which a derivative of the solution jumps, and on which steps must therefore end.
 * Each delay carries a jump forwards into the next higher derivative. */
#ifndef HOPFKIT_BREAKS_H
#define HOPFKIT_BREAKS_H

#include "integrate/switches.h"

typedef struct {
    double time;
    int echoes; /* how many more times the delays repeat it */
} break_point;

typedef struct {
    arena *arena;
    double_list delays;
    int echoes;
    LIST(break_point) ahead; /* by falling time */
    switches forcing;
    double next_forced;
    double next; /* the first break ahead, or infinity */
    double longest_delay;
} breaks;

breaks breaks_new(arena *arena, dynamics *dynamics, const double *parameters, const double *delays,
                  const expr *histories, double end);

/* Times that differ by less than this are the same but for rounding. */
static inline double blur_at(const breaks *breaks, double time)
{
    return 32 * EPSILON * (fabs(time) + breaks->longest_delay);
}

/* Moves on from the breaks up to this time. */
void breaks_pass(breaks *breaks, double time);

#endif
