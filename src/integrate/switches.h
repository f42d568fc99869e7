/* The times at which heav, abs, min, max or floor switch, where their arguments depend on t alone.
 */
#ifndef HOPFKIT_SWITCHES_H
#define HOPFKIT_SWITCHES_H

#include "system/dynamics.h"

typedef struct {
    tape *argument; /* and its derivative by t */
    double scanned, step;
    double next; /* the switch found and not yet taken, or NaN */
} toggle;

typedef struct {
    job *job;
    LIST(toggle) toggles;
    double inputs[MOST_FREE + 1];
    hk_interval span;
} switches;

switches switches_in(arena *arena, dynamics *dynamics, const double *parameters, const expr *roots,
                     size_t count, hk_interval span);

/* Takes the next switch, in order of time; infinity once the span holds no more. */
double next_switch(switches *switches);

#endif
